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
    bool ideal;   /* what it needs was left out */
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

/* The same rows, from the stricter figures that a Z8 datasheet prints. */
size_t printed_memory_margins(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                              const memory_timing *memory, margin_row rows[MARGINS_MAX]);
size_t printed_latch_margins(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                             margin_row rows[MARGINS_MAX]);

static inline bool margin_fails(const margin_row *row)
{
    return row->checked && row->margin < 0;
}

/* Adds `count` uses of a margin to the device's row in the report. `first` is the first of them. */
void report_margin(report *findings, const char *device, const margin_row *row, uint64_t count,
                   occasion first);

/* Notes what the verdict on these rows rests on: ideal or second-hand figures, a generic part, a
 * fitted curve, a stricter printed figure. Both `timing` and `run` call it for each device. */
void note_memory_assumptions(report *findings, const char *device, const chip_speed *speed,
                             bus_mode mode, const latch_timing *latch, const memory_timing *memory);

/* Notes that the latch and glue are allowed to be as fast as zero. */
void note_minimum_delays(report *findings);

/* Notes that a Super8 is between or beyond its two printed tables, if it is. */
void note_fitted_curve(report *findings, const chip_speed *speed);

/* When a memory holds WAIT low, from the rise of AS, and the wait states that adds. It pulls WAIT
 * low once AS has risen and its address is decoded; if that is too late, it adds none. */
typedef struct {
    time_ps falls, rises;
    uint16_t states;
    bool late;
} wait_pulse;

wait_pulse memory_wait_pulse(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                             const memory_timing *memory);

#endif
