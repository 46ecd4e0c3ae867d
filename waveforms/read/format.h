/* What a file format does for the reader of recordings. */
#ifndef Z8WAVE_WAVEFORMS_READ_FORMAT_H
#define Z8WAVE_WAVEFORMS_READ_FORMAT_H

#include "waveforms/read/routes.h"
#include "waveforms/read/sample_grid.h"

/* What the format and the reader share. */
typedef struct {
    const char *path;
    text_reader *text;
    text_line line; /* the latest; when a text format opens, the first that is not blank */

    /* From the header. */
    signal_table signals;
    int64_t sample_rate_hz; /* 0 if the file does not say */
    time_ps coarsest_unit;  /* that any timestamp is known to have been rounded to */
    char version[128];

    route_table routes;

    /* From the values. */
    pin_levels levels;
    bool has_values;     /* of any signal, since the latest timestamp */
    uint64_t value_line; /* of the latest value that reached a pin */
    bool cut_short;
} recording_state;

typedef struct {
    /* Reads the header. */
    bool (*open)(void **state, recording_state *file, failure *why);
    /* Applies values up to the next timestamp, and gives that. The routes are known by now. */
    read_result (*advance)(void *state, timestamp *next, failure *why);
    void (*close)(void *state);
} capture_format;

extern const capture_format vcd_capture, csv_capture, fst_capture;

/* A file's time unit, which need not be whole picoseconds. */
typedef struct {
    int64_t femtoseconds;
    time_ps whole; /* at least 1 */
    bool is_whole;
} tick_length;

static inline tick_length tick_length_of(int64_t femtoseconds)
{
    return (tick_length){femtoseconds, (femtoseconds + 999) / 1000, femtoseconds % 1000 == 0};
}

/* False beyond TIME_MAX either way. */
static inline bool stamp_at_tick(tick_length tick, int64_t count, timestamp *stamp)
{
    stamp->unit = tick.whole;
    if (LIKELY(tick.is_whole)) {
        if (__builtin_mul_overflow(count, tick.whole, &stamp->time))
            return false;
    } else {
        const long double time = (long double)count * tick.femtoseconds / 1000;
        if (time > TIME_MAX || time < -TIME_MAX)
            return false;
        stamp->time = (time_ps)(time + (time < 0 ? -0.5L : 0.5L));
    }
    return stamp->time <= TIME_MAX && stamp->time >= -TIME_MAX;
}

#define TIME_TOO_LARGE "the time is beyond the limit of 1000000 s"

#endif
