/* What a run says of itself, around the report that every command has. */
#include <sys/stat.h>

#include "pins/support/units.h"
#include "sim/cli/run.h"
#include "sim/cli/verdict.h"
#include "timing/report_output.h"

static const struct {
    const char *key, *words;
} endings[] = {
    [STOP_TIME] = {"time", "its time was up"},
    [STOP_BREAKPOINT] = {"until-pc", "it reached --until-pc"},
    [STOP_SCRIPT] = {"stimulus", "the stimulus said stop"},
    [STOP_VIOLATION] = {"violation", "the first violation"},
    [STOP_PROMPT] = {"prompt", "the prompt returned"},
    [STOP_IDLE] = {"idle", "nothing more was awaited"},
    [STOP_OUTPUT] = {"pipe", "the reader of its output left"},
    [STOP_USER] = {"user", "the terminal was closed"},
    [STOP_SIGNAL] = {"signal", "it was interrupted"},
};

static uint64_t clocks_run(const machine *host)
{
    return host->reset.started ? host->clock - host->reset.first_start : 0;
}

static bool same_destination(FILE *a, FILE *b)
{
    struct stat first, second;
    return fstat(fileno(a), &first) == 0 && fstat(fileno(b), &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

void run_print_report(const simulation *run, FILE *stream)
{
    const machine *const host = run->host;
    const chip_speed *const speed = &run->layout->speed;
    const char *const label = labels_at(run->labels, host->pc);
    if (run->mid_line && !run->given->serial_out && same_destination(run->printed, stream))
        putc('\n', stream);
    fprintf(stream, "%s at %s, grade %u: ran for %s, to PC %04Xh%s%s%s; %s\n", host->chip->name,
            format_frequency(speed->clock_hz).text, speed->grade, format_time(run->end).text,
            host->pc, label ? " (" : "", label ? label : "", label ? ")" : "",
            endings[host->stop].words);
    if (run->files.waveform)
        fprintf(stream, "wrote %s%s\n", run->given->output,
                wave_writer_kept_save_file(run->files.waveform) ? ", and kept your save file"
                                                                : " and its save file");
    report_print(&run->findings, stream, wants_colour(stream));
}

static json_t *registers_json(const machine *host, register_set set)
{
    json_t *const values = json_array();
    for (uint32_t address = 0; values && address <= UINT8_MAX; address++) {
        uint8_t value;
        const bool exists = host->type->peek(host->core, set, (uint8_t)address, &value);
        if (json_array_append_new(values, exists ? json_integer(value) : json_null()) != 0) {
            json_decref(values);
            return NULL;
        }
    }
    return values;
}

bool run_write_json(const simulation *run, FILE *stream)
{
    const machine *const host = run->host;
    json_t *const root = report_json(&run->findings, host->chip->name, &run->layout->speed);
    int failed = json_object_set_new(root, "stop", json_string(endings[host->stop].key));
    failed |= json_object_set_new(root, "time_ns", json_time(run->end));
    failed |= json_object_set_new(root, "pc", json_integer(host->pc));
    failed |= json_object_set_new(root, "clocks", json_integer((json_int_t)clocks_run(host)));
    failed |= json_object_set_new(root, "registers", registers_json(host, REGISTERS_MAIN));
    if (host->chip->family == FAMILY_SUPER8) {
        failed |= json_object_set_new(root, "set2", registers_json(host, REGISTERS_SET2));
        failed |= json_object_set_new(root, "bank1", registers_json(host, REGISTERS_BANK1));
    }
    const bool written = !failed && report_json_write(root, stream);
    json_decref(root);
    return written;
}
