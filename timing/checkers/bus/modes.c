/* On the clock's grid a cycle is six steps: AS is low for the first, and DS for the three (in a
 * write, two) that end with the fifth. A step is one TpC, or two in the Super8's slow timing. */
#include "timing/checkers/bus/modes.h"

#include <math.h>

void bus_limits_init(bus_limits *table, const chip_speed *speed, time_ps resolution)
{
    const crystal xtal = crystal_at(speed->clock_hz);
    table->family = speed->family;
    table->tpc = crystal_time(&xtal, 1);
    table->resolution = resolution;
    table->wait_state = 2.0 * (double)PS_PER_S / speed->clock_hz;
    for (chip_parameter which = 0; which < (chip_parameter)BUS_PARAMETER_COUNT; which++) {
        table->limits[false][which] = parameter_limit(speed, which, (bus_mode){0});
        table->limits[true][which] = parameter_limit(speed, which, (bus_mode){.extended = true});
        table->stretches[which] =
            parameter_limit(speed, which, (bus_mode){.waits = 1}) != table->limits[false][which];
    }
}

static time_ps step_of(const bus_limits *table, bool extended)
{
    return table->family == FAMILY_SUPER8 && extended ? 2 * table->tpc : table->tpc;
}

/* A pulse of unknown direction may be as short as a write's and as long as a read's. */
static time_ps shortest_ds(const bus_limits *table, transfer_direction direction, bus_mode mode)
{
    return bus_limit(table, direction == TRANSFER_READ ? PARAM_TwDSR : PARAM_TwDSW, mode);
}

static time_ps ds_on_grid(const bus_limits *table, transfer_direction direction, bus_mode mode)
{
    const int64_t clocks = table->family == FAMILY_Z8 ? mode.extended : mode.waits;
    return (direction == TRANSFER_WRITE ? 2 : 3) * step_of(table, mode.extended) +
           2 * clocks * table->tpc;
}

/* How many whole clocks lie between this cycle's AS and the next. */
static int64_t clocks_available(const bus_limits *table, const bus_record *cycle)
{
    if (cycle->as_rise == UNSEEN || cycle->next_as_rise == UNSEEN)
        return UINT16_MAX;
    time_ps length = cycle->next_as_rise - cycle->as_rise;
    if (cycle->as_fall != UNSEEN && cycle->next_as_fall != UNSEEN)
        length = time_max(length, cycle->next_as_fall - cycle->as_fall);
    return (length + table->tpc) / (2 * table->tpc);
}

static bool has_room_to_extend(const bus_limits *table, const bus_record *cycle)
{
    return clocks_available(table, cycle) >=
           bus_mode_clocks(table->family, (bus_mode){.extended = true});
}

static bool as_looks_slow(const bus_limits *table, const bus_record *cycle)
{
    return table->family == FAMILY_SUPER8 && cycle->as_fall != UNSEEN &&
           2 * (cycle->as_rise - cycle->as_fall) > table->tpc + table->limits[true][PARAM_TwAS];
}

/* Without R/W: a read's DS falls one step after AS rises, and a write's two. */
static transfer_direction direction_of(const bus_limits *table, pin_mask seen,
                                       const bus_record *cycle)
{
    if (seen & PIN_MASK(PIN_RW))
        return reads_high(cycle->strobed, PIN_RW) ? TRANSFER_READ : TRANSFER_WRITE;
    if (cycle->as_fall == UNSEEN || 3 * table->resolution > table->tpc)
        return TRANSFER_EITHER;
    const time_ps step = step_of(table, as_looks_slow(table, cycle));
    return 3 * (cycle->ds_fall - cycle->as_rise) < 5 * step ? TRANSFER_READ : TRANSFER_WRITE;
}

static void recognise_z8(const bus_limits *table, const bus_record *cycle, cycle_shape *shape)
{
    const time_ps width = cycle->ds_rise - cycle->ds_fall;
    const time_ps normal = ds_on_grid(table, shape->direction, (bus_mode){0});
    const time_ps extended = shortest_ds(table, shape->direction, (bus_mode){.extended = true});
    const bool room = has_room_to_extend(table, cycle);
    shape->mode.extended = room && 2 * width > normal + extended;
    shape->sure = !room || width - table->resolution >= time_max(normal, extended) ||
                  width + table->resolution <= normal + table->tpc / 4;
}

/* Slow timing shows in the width of AS and in the delay to DS, whatever the wait states. */
static void recognise_super8(const bus_limits *table, const bus_record *cycle, cycle_shape *shape)
{
    if (cycle->as_fall == UNSEEN || !has_room_to_extend(table, cycle)) {
        shape->sure = !has_room_to_extend(table, cycle);
        return;
    }
    const int64_t steps = shape->direction == TRANSFER_WRITE ? 2 : 1;
    const bool ds_looks_slow = 2 * (cycle->ds_fall - cycle->as_rise) > 3 * steps * table->tpc;
    shape->sure = ds_looks_slow == as_looks_slow(table, cycle);
    shape->mode.extended =
        shape->sure ? ds_looks_slow
                    : 2 * (cycle->ds_fall - cycle->as_fall) > 3 * (steps + 1) * table->tpc;
}

/* The nearest count, so that a pulse just short of its minimum is a miss and not one wait fewer. */
static void count_waits(const bus_limits *table, const bus_record *cycle, cycle_shape *shape)
{
    shape->mode.waits = 0;
    if (table->family != FAMILY_SUPER8)
        return;
    const time_ps usual = (shortest_ds(table, shape->direction, shape->mode) +
                           ds_on_grid(table, shape->direction, shape->mode)) /
                          2;
    const int64_t waits =
        llround((double)(cycle->ds_rise - cycle->ds_fall - usual) / table->wait_state);
    const int64_t room =
        clocks_available(table, cycle) - bus_mode_clocks(table->family, shape->mode);
    shape->mode.waits = (uint16_t)time_max(0, time_min(time_min(waits, room), UINT16_MAX));
}

cycle_shape recognise_cycle(const bus_limits *table, pin_mask seen, const bus_record *cycle)
{
    if (!record_is_transfer(cycle))
        return (cycle_shape){TRANSFER_EITHER, {.extended = as_looks_slow(table, cycle)}, true};
    cycle_shape shape = {.direction = direction_of(table, seen, cycle)};
    if (table->family == FAMILY_Z8)
        recognise_z8(table, cycle, &shape);
    else
        recognise_super8(table, cycle, &shape);
    count_waits(table, cycle, &shape);
    return shape;
}

/* Firmware cannot turn extended timing off for a single cycle, so one that fills an extended
 * cycle's time between two extended ones is extended, however short its DS. */
void heed_neighbours(const bus_limits *table, const bus_record *cycle, bool extended,
                     cycle_shape *shape)
{
    const bool fills_the_time =
        table->family == FAMILY_Z8 && extended &&
        clocks_available(table, cycle) == bus_mode_clocks(FAMILY_Z8, (bus_mode){.extended = true});
    if (shape->mode.extended == extended || (shape->sure && !fills_the_time))
        return;
    shape->mode.extended = extended;
    count_waits(table, cycle, shape);
}

static time_ps outside(time_ps value, time_ps least, time_ps most)
{
    return time_max(0, time_max(least - value, value - most));
}

time_ps cycle_misfit(const bus_limits *table, const bus_record *cycle, const cycle_shape *shape)
{
    time_ps misfit = 0;
    if (cycle->as_fall != UNSEEN)
        misfit +=
            outside(cycle->as_rise - cycle->as_fall, bus_limit(table, PARAM_TwAS, shape->mode),
                    step_of(table, shape->mode.extended));
    if (record_is_transfer(cycle))
        misfit += outside(cycle->ds_rise - cycle->ds_fall,
                          shortest_ds(table, shape->direction, shape->mode),
                          ds_on_grid(table, shape->direction, shape->mode));
    return misfit;
}
