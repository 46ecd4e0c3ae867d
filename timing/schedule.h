/* Where the edges of a machine cycle fall. */
#ifndef Z8WAVE_TIMING_SCHEDULE_H
#define Z8WAVE_TIMING_SCHEDULE_H

#include "timing/tables.h"

typedef enum { CORNER_WORST, CORNER_NOMINAL } timing_corner;

/* Offsets from the cycle's first clock. In the nominal corner nothing is ever unknown, so each
 * *_active equals its *_valid. In the worst they may be negative: a cycle that follows at once
 * takes the lines over at the instant when the one before, in the same mode, lets go. */
typedef struct {
    time_ps address_active, address_valid, address_float;
    time_ps rw_active, rw_valid, rw_end;
    time_ps as_fall, as_rise;
    time_ps read_ds_fall, read_data_required;
    time_ps write_data_valid, write_ds_fall, write_data_end;
    time_ps ds_rise;
    time_ps address_end; /* until when port 0 and DM are sure to hold */
    time_ps length;
} cycle_schedule;

cycle_schedule schedule_cycle(const chip_speed *speed, timing_corner corner, bus_mode mode);

#endif
