/* --log: the instructions and bus cycles of a run, as text. */
#ifndef Z8WAVE_SIM_TRACE_LISTING_H
#define Z8WAVE_SIM_TRACE_LISTING_H

#include <stdio.h>

#include "sim/trace/instruction_text.h"
#include "timing/schedule.h"

typedef struct {
    FILE *log;
    timing_corner corner;
    time_ps begin;
    bus_watcher cycles;
    instruction_texts instructions;
} cycle_listing;

/* Lists the cycles that start at `begin` or later. */
void listing_begin(cycle_listing *listing, machine *host, const label_table *labels, FILE *log,
                   timing_corner corner, time_ps begin);

#endif
