/* What the chip guarantees, less the glue's delay, less what the part needs. */
#ifndef Z8WAVE_TIMING_MARGINS_H
#define Z8WAVE_TIMING_MARGINS_H

#include <stddef.h>

#include "timing/figures.h"
#include "timing/report.h"
#include "timing/tables.h"

enum { MARGINS_MAX = 20 };

/* The transfers that depend on a margin. */
typedef enum { ON_READS = 1, ON_WRITES = 2, ON_BOTH = 3 } margin_use;

typedef struct {
    const char *symbol;
    margin_use use;
    bool checked; /* false if a figure is missing; `sum` then says which */
    time_ps needs, gives, margin;
    char sum[CHECK_DETAIL_SIZE]; /* "TdA(DR) 410 − latch 18" */
} margin_row;

/* Each returns how many rows it filled. The mode has the automatic waits only; `wait_pin` says
 * whether the chip heeds a memory that holds WAIT low. */
size_t memory_margins(const chip_speed *speed, bus_mode mode, bool wait_pin,
                      const latch_timing *latch, const memory_timing *memory,
                      margin_row rows[MARGINS_MAX]);
size_t latch_margins(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                     margin_row rows[MARGINS_MAX]);

/* Adds `count` uses of a margin to the device's row in the report. `first` is the first of them. */
void report_margin(report *findings, const char *device, const margin_row *row, uint64_t count,
                   occasion first);

/* Notes what the verdict on these rows rests on: ideal or second-hand figures, a generic part, a
 * fitted curve, a stricter printed figure. Both `timing` and `run` call it for each device. */
void note_memory_assumptions(report *findings, const char *device, const chip_speed *speed,
                             bus_mode mode, const latch_timing *latch, const memory_timing *memory);

/* When a memory holds WAIT low, from the rise of AS, and the wait states that adds. */
typedef struct {
    time_ps falls, rises;
    uint16_t states;
} wait_pulse;

wait_pulse memory_wait_pulse(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                             const memory_timing *memory);

#endif
