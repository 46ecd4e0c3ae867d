/* Infers the sample period of a recording from its timestamps: the longest that fits them all.
 *
 * Their greatest common divisor will not do. Samples at 24 MHz, rounded to 100 ps, have a divisor
 * of 100 ps, and would seem to decide what they cannot. Any doubt here errs on the long side. */
#ifndef Z8WAVE_WAVEFORMS_READ_SAMPLE_GRID_H
#define Z8WAVE_WAVEFORMS_READ_SAMPLE_GRID_H

#include <stdbool.h>
#include <stddef.h>

#include "pins/time.h"

enum { GRID_BLOCK_STAMPS = 1024 };

typedef struct {
    time_ps time;
    time_ps unit; /* what it was rounded to */
} timestamp;

typedef struct {
    size_t count;
    timestamp stamps[GRID_BLOCK_STAMPS];
} stamp_block;

/* That the shortest gap in the first block is so many periods, which then lie in this range. */
typedef struct {
    int64_t periods;
    double shortest, longest;
    bool is_final; /* the search gave up here */
} grid_guess;

/* Starts as {0}. */
typedef struct {
    time_ps divisor, finest_unit;
    time_ps latest;
    grid_guess guess;
    stamp_block first, recent;
} sample_grid;

/* Each is later than the one before. */
void sample_grid_add(sample_grid *grid, timestamp stamp);

/* 0 until there have been two timestamps. */
time_ps sample_grid_period(const sample_grid *grid);

#endif
