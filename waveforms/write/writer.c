#include "waveforms/writer.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "pins/support/paths.h"
#include "waveforms/write/format.h"
#include "waveforms/write/ring.h"
#include "waveforms/write/rounding.h"
#include "waveforms/write/save_file.h"

struct wave_writer {
    char *path, *save_path;
    output_file waveform, save_file;
    int descriptor; /* the waveform's, until it is finished */
    uint64_t final_size;
    bool kept_save_file;
    wave_layout *layout;
    const wave_format *format;
    batch_ring *ring;
    atomic_int error;

    /* These belong to the ring's thread while it runs. */
    void *format_state;
    bool begun;
    int64_t origin;
    rounding *rounding; /* NULL when times are ticks already */
    uint64_t merged;
};

static void write_ticks(void *context, const change_batch *batch)
{
    wave_writer *const writer = context;
    if (writer->error == 0)
        writer->error = writer->format->write(writer->format_state, batch);
}

/* Neither format has negative times, but both can say what their zero stands for. */
static int begin_at(wave_writer *writer, time_ps first)
{
    writer->begun = true;
    writer->origin = time_min(ticks_in(first, writer->layout->timescale), 0);
    if (writer->layout->timescale > 1 || writer->origin != 0) {
        writer->rounding = rounding_create(writer->layout, writer->origin, write_ticks, writer);
        if (!writer->rounding)
            return ENOMEM;
    }
    return writer->format->begin(writer->format_state, writer->origin);
}

static void write_batch(void *context, const change_batch *batch)
{
    wave_writer *const writer = context;
    if (!writer->begun && writer->error == 0)
        writer->error = begin_at(writer, batch->changes[0].time);
    if (writer->rounding)
        rounding_take(writer->rounding, batch);
    else
        write_ticks(writer, batch);
}

/* A pipe's reader may leave when it likes. */
static bool succeeded(const wave_writer *writer, failure *why)
{
    return writer->error == 0 || writer->error == EPIPE ||
           FAIL_AT(why, writer->path, 0, "cannot write: %s", strerror(writer->error));
}

static bool start(wave_writer *writer, const wave_settings *settings, failure *why)
{
    const char *const path = settings->path;
    writer->format = path_has_extension(path, vcd_format.extension) ? &vcd_format : &fst_format;
    if (!path_has_extension(path, writer->format->extension))
        return FAIL_AT(why, path, 0, "a waveform's name must end in .fst or .vcd");
    if (settings->signal_count == 0 || settings->signal_count > SIGNAL_MAX)
        return FAIL_AT(why, path, 0, "a waveform holds 1 to %d signals, not %zu", SIGNAL_MAX,
                       settings->signal_count);

    writer->path = strdup(path);
    writer->save_path = path_with_extension(path, SAVE_FILE_EXTENSION);
    writer->layout = wave_layout_create(settings);
    if (!writer->path || !writer->save_path || !writer->layout)
        return FAIL_NO_MEMORY(why);
    if (!output_open(&writer->waveform, path, why))
        return false;
    if (writer->format->needs_seeking && !writer->waveform.temporary)
        return FAIL_AT(why, path, 0, "an FST cannot be written to a pipe or device; use a VCD");

    writer->descriptor = fileno(writer->waveform.stream);
    writer->error =
        writer->format->create(&writer->format_state, writer->layout, &writer->waveform);
    if (!succeeded(writer, why))
        return false;
    writer->ring = batch_ring_start(write_batch, writer, why);
    return writer->ring != NULL;
}

wave_writer *wave_writer_open(const wave_settings *settings, failure *why)
{
    wave_writer *const writer = calloc(1, sizeof *writer);
    if (writer ? start(writer, settings, why) : FAIL_NO_MEMORY(why))
        return writer;
    wave_writer_close(writer);
    return NULL;
}

change_stream *wave_writer_stream(wave_writer *writer)
{
    return batch_ring_stream(writer->ring);
}

bool wave_writer_failed(const wave_writer *writer)
{
    return writer->error != 0;
}

uint64_t wave_writer_size(const wave_writer *writer)
{
    struct stat status;
    if (writer->descriptor < 0 || fstat(writer->descriptor, &status) != 0)
        return writer->final_size;
    return (uint64_t)status.st_size;
}

/* No viewer opens a file without values, so a waveform that never began gets unknown ones. */
static int write_unknown_values(wave_writer *writer, time_ps time)
{
    change_batch *const batch = calloc(1, sizeof *batch);
    if (!batch)
        return ENOMEM;
    for (; batch->count < writer->layout->count; batch->count++) {
        const declaration *const declared = &writer->layout->declarations[batch->count];
        const uint16_t bits = declared->info->width ? UINT16_MAX : 0;
        batch->changes[batch->count] =
            (signal_change){.time = time, .signal = declared->id, .high = bits, .low = bits};
    }
    write_batch(writer, batch);
    free(batch);
    return writer->error;
}

static int64_t tick_at(const wave_writer *writer, time_ps time)
{
    if (time == TIME_NEVER)
        return TIME_NEVER;
    return time_max(ticks_in(time, writer->layout->timescale) - writer->origin, 0);
}

static bool finish_waveform(wave_writer *writer, time_ps end, failure *why)
{
    batch_ring_stop(writer->ring);
    writer->ring = NULL;
    if (!writer->begun && writer->error == 0)
        writer->error = write_unknown_values(writer, end);
    if (writer->rounding)
        writer->merged = rounding_finish(writer->rounding);
    if (writer->error == 0)
        writer->error = writer->format->finish(writer->format_state, tick_at(writer, end));
    writer->final_size = wave_writer_size(writer);
    writer->descriptor = -1;
    return succeeded(writer, why) && output_finish(&writer->waveform, why);
}

static bool finish_save_file(wave_writer *writer, const wave_view *view, failure *why)
{
    writer->kept_save_file = save_file_is_users(writer->save_path);
    if (writer->kept_save_file)
        return true;
    wave_view in_ticks = *view;
    in_ticks.from = tick_at(writer, view->from);
    in_ticks.to = tick_at(writer, view->to);
    in_ticks.marker = tick_at(writer, view->marker);
    if (!output_open(&writer->save_file, writer->save_path, why))
        return false;
    if (!save_file_write(writer->save_file.stream, writer->path, writer->layout, &in_ticks))
        return FAIL_NO_MEMORY(why);
    return output_finish(&writer->save_file, why);
}

bool wave_writer_finish(wave_writer *writer, time_ps end, const wave_view *view, failure *why)
{
    return finish_waveform(writer, end, why) && finish_save_file(writer, view, why);
}

uint64_t wave_writer_merged(const wave_writer *writer)
{
    return writer->merged;
}

bool wave_writer_kept_save_file(const wave_writer *writer)
{
    return writer->kept_save_file;
}

bool wave_writer_commit(wave_writer *writer, failure *why)
{
    return output_commit(&writer->waveform, why) && output_commit(&writer->save_file, why);
}

void wave_writer_close(wave_writer *writer)
{
    if (!writer)
        return;
    batch_ring_stop(writer->ring);
    if (writer->format)
        writer->format->destroy(writer->format_state);
    output_discard(&writer->waveform);
    output_discard(&writer->save_file);
    free(writer->rounding);
    free(writer->layout);
    free(writer->save_path);
    free(writer->path);
    free(writer);
}
