/* Simulated time, and a clock whose edges never drift. */
#ifndef Z8WAVE_PINS_TIME_H
#define Z8WAVE_PINS_TIME_H

#include <stdint.h>

typedef int64_t time_ps;

#define PS_PER_NS INT64_C(1000)
#define PS_PER_US INT64_C(1000000)
#define PS_PER_MS INT64_C(1000000000)
#define PS_PER_S INT64_C(1000000000000)

/* The longest time that input may name; a few of them add up without overflow. */
#define TIME_MAX (1000000 * PS_PER_S)
#define TIME_NEVER INT64_MAX

enum { CLOCK_MIN_HZ = 1000, CLOCK_MAX_HZ = 1000000000 };

typedef struct {
    uint32_t hz;
    uint64_t whole_ps; /* the period is whole_ps + rest / hz */
    uint64_t rest;
} crystal;

crystal crystal_at(uint32_t hz);

/* The length of `periods` periods, to the nearest picosecond. */
static inline time_ps crystal_time(const crystal *xtal, uint64_t periods)
{
    uint64_t time = periods * xtal->whole_ps;
    if (xtal->rest != 0) {
        time += periods / xtal->hz * xtal->rest +
                (periods % xtal->hz * xtal->rest + xtal->hz / 2) / xtal->hz;
    }
    return (time_ps)time;
}

/* The first period that begins at or after `time`. */
uint64_t crystal_period_from(const crystal *xtal, time_ps time);

static inline time_ps time_min(time_ps a, time_ps b)
{
    return a < b ? a : b;
}

static inline time_ps time_max(time_ps a, time_ps b)
{
    return a > b ? a : b;
}

#endif
