#include "waveforms/capture.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pins/support/paths.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "waveforms/libfst/blocks.h"
#include "waveforms/provenance.h"
#include "waveforms/read/decimal.h"
#include "waveforms/read/format.h"

enum { SIGNAL_LIST_SIZE = 600 };

struct capture {
    recording_state file;
    const capture_format *format;
    void *format_state;
    bool has_time, opened, ended;
    timestamp now; /* whose values are being read */
    time_ps opening;
    pin_levels given;
    uint64_t line;
    resolution_source source;
    time_ps stated_period;
    sample_grid grid;
    failure warning;
    char signal_list[SIGNAL_LIST_SIZE];
};

/* What to do about a kind of file that people will bring and we do not read; else NULL. */
static const char *advice_on(const uint8_t *bytes, size_t size)
{
    if (size >= 2 && memcmp(bytes, "\x1F\x8B", 2) == 0)
        return "the file is compressed; pipe it through zcat";
    if ((size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0) ||
        (size >= 8 && memcmp(bytes, "<SALEAE>", 8) == 0))
        return "this is another program's own format; export the recording as VCD or CSV";
    return NULL;
}

/* When sigrok-cli converts a file, it puts the sample rate before either format. */
static bool read_first_line(recording_state *file, failure *why)
{
    read_result result;
    while ((result = text_reader_next(file->text, &file->line, why)) == READ_OK) {
        const char *const text = file->line.text + strspn(file->line.text, BLANKS);
        if (strncasecmp(text, "META samplerate", strlen("META samplerate")) == 0)
            file->sample_rate_hz = sample_rate_in(text);
        else if (*text != '\0')
            return true;
    }
    return result == READ_END && FAIL_AT(why, file->path, 0, "the file is empty");
}

/* By content, and by name only where that says nothing. */
static const capture_format *choose_format(recording_state *file, failure *why)
{
    size_t size;
    const uint8_t *const bytes = text_reader_peek(file->text, &size);
    if (fst_is_recognised(bytes, size))
        return &fst_capture;
    if (advice_on(bytes, size)) {
        failure_set_at(why, file->path, 0, "%s", advice_on(bytes, size));
        return NULL;
    }
    const bool has_keyword = memmem(bytes, size, "$timescale", strlen("$timescale")) != NULL;
    if (!has_keyword && path_has_extension(file->path, ".fst"))
        return &fst_capture;
    if (!read_first_line(file, why))
        return NULL;
    const bool is_vcd = has_keyword || file->line.text[strspn(file->line.text, BLANKS)] == '$' ||
                        path_has_extension(file->path, ".vcd");
    return is_vcd ? &vcd_capture : &csv_capture;
}

static bool find_pins(capture *recording, const capture_settings *settings, failure *why)
{
    recording_state *const file = &recording->file;
    signal_table_list(&file->signals, recording->signal_list, sizeof recording->signal_list);
    probe_set probes = {0};
    bool found = true;
    for (size_t i = 0; found && i < settings->map_count; i++)
        found = probes_map(&probes, &file->signals, settings, settings->maps[i], why);
    if (!found || !probes_find(&probes, &file->signals, settings, why))
        return FAIL_AT(why, file->path, 0, "%s. The file has: %s", why->text,
                       recording->signal_list);
    if (!routes_build(&file->routes, &file->signals, &probes))
        return FAIL_NO_MEMORY(why);
    file->levels = recording->given = levels_all(file->routes.pins, LEVEL_UNKNOWN);
    return true;
}

static void take_stated_resolution(capture *recording)
{
    const recording_state *const file = &recording->file;
    const size_t length = strlen(PROVENANCE_WITHIN);
    const char *const version = file->version + strspn(file->version, BLANKS);
    failure ignored;
    recording->source = RESOLUTION_STATED;
    if (strncasecmp(version, PROVENANCE_EXACT, strlen(PROVENANCE_EXACT)) == 0) {
        if (file->coarsest_unit == 1)
            recording->source = RESOLUTION_EXACT;
    } else if (file->sample_rate_hz != 0) {
        recording->stated_period = (PS_PER_S + file->sample_rate_hz - 1) / file->sample_rate_hz;
    } else if (strncasecmp(version, PROVENANCE_WITHIN, length) != 0 ||
               !parse_time(version + length, &recording->stated_period, &ignored)) {
        recording->source = RESOLUTION_INFERRED;
    }
}

capture *capture_open_reader(text_reader *text, const capture_settings *settings, failure *why)
{
    capture *const recording = calloc(1, sizeof *recording);
    if (!recording) {
        text_reader_close(text);
        failure_set_no_memory(why);
        return NULL;
    }
    recording_state *const file = &recording->file;
    const char *const path = text_reader_path(text);
    file->text = text;
    file->path = strcmp(path, "-") == 0 ? "standard input" : path;
    recording->format = choose_format(file, why);
    if (!recording->format || !recording->format->open(&recording->format_state, file, why) ||
        !find_pins(recording, settings, why)) {
        capture_close(recording);
        return NULL;
    }
    take_stated_resolution(recording);
    return recording;
}

capture *capture_open(const capture_settings *settings, failure *why)
{
    text_reader *const text = text_reader_open(settings->path, why);
    return text ? capture_open_reader(text, settings, why) : NULL;
}

void capture_close(capture *recording)
{
    if (!recording)
        return;
    if (recording->format)
        recording->format->close(recording->format_state);
    routes_free(&recording->file.routes);
    signal_table_free(&recording->file.signals);
    text_reader_close(recording->file.text);
    free(recording);
}

pin_mask capture_pins(const capture *recording)
{
    return recording->file.routes.pins;
}

const char *capture_signal_list(const capture *recording)
{
    return recording->signal_list;
}

/* Half a timestamp at the very end of a file is an earlier time. */
static NEVER_INLINE read_result run_backwards(capture *recording, time_ps time, failure *why)
{
    recording_state *const file = &recording->file;
    if (file->line.unfinished && recording->format == &vcd_capture && file->line.text[0] == '#' &&
        strlen(file->line.text) == file->line.length) {
        file->cut_short = true;
        return READ_END;
    }
    failure_set_at(why, file->path, file->line.number, "time runs backwards, from %s to %s",
                   format_time(recording->now.time).text, format_time(time).text);
    return READ_FAILED;
}

/* Reads all the values of `now`. Those before the first timestamp are at zero, or else at it. */
static read_result read_instant(capture *recording, timestamp *next, failure *why)
{
    for (;;) {
        const read_result result = recording->format->advance(recording->format_state, next, why);
        if (result != READ_OK)
            return result;
        if (UNLIKELY(!recording->has_time)) {
            recording->has_time = true;
            recording->now = *next;
            if (recording->file.has_values)
                recording->now.time = time_min(next->time, 0);
        }
        if (LIKELY(next->time > recording->now.time))
            return READ_OK;
        if (next->time < recording->now.time)
            return run_backwards(recording, next->time, why);
    }
}

static bool reach_end(capture *recording, failure *why)
{
    const recording_state *const file = &recording->file;
    recording->ended = true;
    if (!recording->opened && !file->has_values)
        return FAIL_AT(why, file->path, file->line.number, "the recording has no values");
    if (file->cut_short)
        failure_set_at(&recording->warning, file->path, file->line.number,
                       "the file is cut short; it was read up to %s",
                       format_time(recording->now.time).text);
    return true;
}

read_result capture_next(capture *recording, time_ps *time, pin_levels *levels, failure *why)
{
    recording_state *const file = &recording->file;
    while (!recording->ended) {
        timestamp next = {0};
        const read_result result = read_instant(recording, &next, why);
        if (UNLIKELY(result == READ_FAILED || (result == READ_END && !reach_end(recording, why))))
            return READ_FAILED;
        const timestamp instant = recording->now;
        if (result == READ_OK)
            recording->now = next;
        if (!file->has_values)
            continue;
        file->has_values = false;

        /* The opening may be off the grid of the samples, and so may a closing timestamp. */
        if (!recording->opened)
            recording->opening = instant.time;
        else if (recording->source == RESOLUTION_INFERRED)
            sample_grid_add(&recording->grid, instant);
        if (!recording->opened || levels_changed(recording->given, file->levels)) {
            recording->opened = true;
            recording->line = file->value_line;
            *levels = recording->given = file->levels;
            *time = instant.time;
            return READ_OK;
        }
    }
    return READ_END;
}

uint64_t capture_line(const capture *recording)
{
    return recording->line;
}

time_ps capture_resolution(const capture *recording, resolution_source *source)
{
    *source = recording->source;
    if (recording->source == RESOLUTION_EXACT)
        return 0;
    time_ps period = recording->stated_period;
    if (recording->source == RESOLUTION_INFERRED)
        period = sample_grid_period(&recording->grid);
    if (recording->source == RESOLUTION_INFERRED && period == 0)
        period = recording->now.time - recording->opening;
    return time_max(time_max(period, recording->file.coarsest_unit), 1);
}

time_ps capture_end(const capture *recording)
{
    return recording->now.time;
}

const char *capture_warning(const capture *recording)
{
    return recording->warning.text[0] ? recording->warning.text : NULL;
}
