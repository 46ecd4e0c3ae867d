/* The files that a run writes. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pins/support/units.h"
#include "sim/board/loader.h"
#include "sim/cli/run.h"

enum { FIXED_FILES = 3 + BOARD_PEER_MAX };

static output_file *file_at(run_files *files, size_t index)
{
    output_file *const named[] = {&files->json, &files->log, &files->serial};
    if (index < COUNT_OF(named))
        return named[index];
    return index < FIXED_FILES ? &files->taken[index - COUNT_OF(named)]
                               : &files->dumps[index - FIXED_FILES].file;
}

/* The name for file_at(index), or NULL if it is not wanted. */
static const char *path_at(const simulation *run, size_t index)
{
    const options *const given = run->given;
    const char *const named[] = {given->json, given->log, given->serial_out};
    if (index < COUNT_OF(named))
        return named[index];
    if (index >= FIXED_FILES)
        return strchr(given->dumps.items[index - FIXED_FILES], '=') + 1;
    const board_peer *const device = &run->layout->peers[index - COUNT_OF(named)];
    return device->source ? NULL : device->file;
}

static bool parse_dump(const char *text, memory_dump *dump, failure *why)
{
    static const char data_prefix[] = "data:";
    dump->data = strncasecmp(text, data_prefix, strlen(data_prefix)) == 0;
    const char *const range = text + (dump->data ? strlen(data_prefix) : 0), *const equals =
                                                                                 strchr(range, '=');
    if (!equals || equals[1] == '\0')
        return FAIL(why, "--dump: '%s' names no file; write it as E000-FFFF=screen.bin", text);
    char *const copy = strndup(range, (size_t)(equals - range));
    const bool sound =
        copy ? parse_range(copy, &dump->first, &dump->last, why) : FAIL_NO_MEMORY(why);
    free(copy);
    return sound || FAIL_AT(why, "--dump", 0, "%s", why->text);
}

static bool list_inputs(simulation *run, failure *why)
{
    const board *const layout = run->layout;
    path_list *const inputs = &run->inputs;
    bool sound = path_list_add(inputs, run->given->stimulus, why) &&
                 path_list_add(inputs, run->given->serial_in, why) &&
                 path_list_add(inputs, run->basic_program, why);
    for (size_t i = 0; sound && i < layout->inputs.count; i++)
        sound = path_list_add(inputs, layout->inputs.paths[i], why);
    for (size_t i = 0; sound && i < layout->peer_count; i++)
        sound = !layout->peers[i].source || path_list_add(inputs, layout->peers[i].file, why);
    return sound;
}

static bool keep_apart(simulation *run, failure *why)
{
    path_list outputs = {0};
    size_t on_standard_output = 0;
    bool sound = list_inputs(run, why) && path_list_add(&outputs, run->given->output, why);
    for (size_t i = 0; sound && i < FIXED_FILES + run->files.dump_count; i++) {
        const char *const path = path_at(run, i);
        sound = path_list_add(&outputs, path, why);
        on_standard_output += path && strcmp(path, "-") == 0;
    }
    sound = sound && paths_keep_apart(&outputs, &run->inputs, why);
    path_list_free(&outputs);
    return sound && (on_standard_output <= 1 ||
                     FAIL(why, "two outputs are '-', standard output; name a file for one"));
}

bool run_files_open(simulation *run, failure *why)
{
    const options *const given = run->given;
    run_files *const files = &run->files;
    files->dumps = calloc(given->dumps.count + 1, sizeof *files->dumps);
    if (!files->dumps)
        return FAIL_NO_MEMORY(why);
    for (; files->dump_count < given->dumps.count; files->dump_count++) {
        if (!parse_dump(given->dumps.items[files->dump_count], &files->dumps[files->dump_count],
                        why))
            return false;
    }
    if (!keep_apart(run, why))
        return false;
    for (size_t i = 0; i < FIXED_FILES + files->dump_count; i++) {
        if (path_at(run, i) && !output_open(file_at(files, i), path_at(run, i), why))
            return false;
    }
    if (!given->output)
        return true;
    const wave_settings settings = {.path = given->output,
                                    .signals = run->signals->infos,
                                    .signal_count = run->signals->count,
                                    .timescale = given->timescale};
    files->waveform = wave_writer_open(&settings, why);
    return files->waveform != NULL;
}

bool run_files_broken(const simulation *run)
{
    const run_files *const files = &run->files;
    if (run->printed && (fflush(run->printed) != 0 || ferror(run->printed)))
        return true;
    return (files->log.stream && ferror(files->log.stream)) ||
           (files->waveform && wave_writer_failed(files->waveform));
}

static bool finish_waveform(simulation *run, failure *why)
{
    /* The last instruction's result lands after the next would have begun. */
    const time_ps end =
        run->host->stop == STOP_BREAKPOINT ? time_max(run->end, run->host->wiring.now) : run->end;
    wave_view view;
    if (!tracer_finish(run->trace, end, &view, why) ||
        !wave_writer_finish(run->files.waveform, end, &view, why))
        return false;
    if (run->from.awaited || run->begin > end)
        report_note(&run->findings, "waveform", "empty", (occasion){0},
                    "it is empty, since the run ended before %s",
                    run->from.awaited ? "--from-pc" : "--from")
            ->count = 1;
    const uint64_t merged = wave_writer_merged(run->files.waveform);
    if (merged > 0)
        report_note(&run->findings, "waveform", "timescale", (occasion){0},
                    "changes less than %s apart were merged; a finer --timescale keeps them",
                    format_time(run->given->timescale).text)
            ->count = merged;
    return true;
}

static bool write_dump(const simulation *run, memory_dump *dump, failure *why)
{
    image *const contents =
        memory_image(bus_memories(&run->host->bus), dump->data, dump->first, dump->last);
    if (!contents)
        return FAIL_NO_MEMORY(why);
    image_write(contents, &dump->file);
    image_destroy(contents);
    return true;
}

bool run_files_commit(simulation *run, failure *why)
{
    run_files *const files = &run->files;
    const size_t count = FIXED_FILES + files->dump_count;
    bool sound = !files->waveform || finish_waveform(run, why);
    for (size_t i = 0; sound && i < files->dump_count; i++)
        sound = write_dump(run, &files->dumps[i], why);
    if (sound && files->json.stream && !run_write_json(run, files->json.stream) &&
        !ferror(files->json.stream))
        sound = FAIL_NO_MEMORY(why);
    for (size_t i = 0; sound && i < count; i++)
        sound = output_finish(file_at(files, i), why);
    sound = sound && stream_flush(stdout, "-", why) &&
            (!files->waveform || wave_writer_commit(files->waveform, why));
    for (size_t i = 0; sound && i < count; i++)
        sound = output_commit(file_at(files, i), why);
    return sound;
}

void run_files_close(run_files *files)
{
    for (size_t i = 0; i < FIXED_FILES + files->dump_count; i++)
        output_discard(file_at(files, i));
    free(files->dumps);
    wave_writer_close(files->waveform);
}
