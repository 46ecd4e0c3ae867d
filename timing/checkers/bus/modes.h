/* Recognises a cycle's direction, extended timing and wait states from its strobes alone. The
 * arrival of data plays no part, so a slow memory cannot make a cycle look longer. */
#ifndef Z8WAVE_TIMING_CHECKERS_BUS_MODES_H
#define Z8WAVE_TIMING_CHECKERS_BUS_MODES_H

#include "timing/checkers/bus/decoder.h"
#include "timing/checkers/transfer_log.h"

enum { BUS_PARAMETER_COUNT = PARAM_ThDS_W + 1 };

/* The bus limits at one clock. */
typedef struct {
    chip_family family;
    time_ps tpc, resolution;
    double wait_state;
    time_ps limits[2][BUS_PARAMETER_COUNT]; /* by extended, with no wait states */
    bool stretches[BUS_PARAMETER_COUNT];
} bus_limits;

void bus_limits_init(bus_limits *table, const chip_speed *speed, time_ps resolution);

static inline time_ps bus_limit(const bus_limits *table, chip_parameter parameter, bus_mode mode)
{
    const time_ps limit = table->limits[mode.extended][parameter];
    if (mode.waits == 0 || !table->stretches[parameter])
        return limit;
    return limit + (time_ps)(mode.waits * table->wait_state + 0.5);
}

typedef struct {
    transfer_direction direction;
    bus_mode mode;
    bool sure; /* of `extended`, by this cycle alone */
} cycle_shape;

cycle_shape recognise_cycle(const bus_limits *table, pin_mask seen, const bus_record *cycle);

/* For a transfer between two others that agree on `extended`. */
void heed_neighbours(const bus_limits *table, const bus_record *cycle, bool extended,
                     cycle_shape *shape);

/* How far the strobes lie outside the range from the datasheet's minimum to the clock's grid. */
time_ps cycle_misfit(const bus_limits *table, const bus_record *cycle, const cycle_shape *shape);

#endif
