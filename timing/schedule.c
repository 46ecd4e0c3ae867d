#include "timing/schedule.h"

/* A cycle is six steps, of one TpC or in the Super8's slow timing two, and whatever stretches DS.
 */
typedef struct {
    const chip_speed *speed;
    bus_mode mode;
    crystal xtal;
    uint32_t step, periods;
} cycle_grid;

static time_ps steps(const cycle_grid *grid, uint32_t count)
{
    return crystal_time(&grid->xtal, count * grid->step);
}

/* Far above its grade's clock a limit turns negative, but edges must keep their order. */
static time_ps limit(const cycle_grid *grid, chip_parameter parameter)
{
    return time_max(0, parameter_limit(grid->speed, parameter, grid->mode));
}

static time_ps pulse(const cycle_grid *grid, chip_parameter parameter)
{
    return time_max(steps(grid, 1) / 8, limit(grid, parameter));
}

static void place_data_required(const cycle_grid *grid, cycle_schedule *at)
{
    at->read_data_required = time_min(at->as_rise + limit(grid, PARAM_TdAS_DR),
                                      at->read_ds_fall + limit(grid, PARAM_TdDSR_DR));
    at->read_data_required = time_max(at->read_data_required, at->read_ds_fall);
}

static cycle_schedule nominal_schedule(const cycle_grid *grid)
{
    cycle_schedule at = {
        .as_rise = steps(grid, 1),
        .write_data_valid = steps(grid, 2),
        .write_ds_fall = steps(grid, 3),
        .ds_rise = crystal_time(&grid->xtal, grid->periods - grid->step),
        .length = crystal_time(&grid->xtal, grid->periods),
    };
    /* Only the Super8 leaves the grid here: its address must float some time before DS falls. */
    const time_ps float_lead = limit(grid, PARAM_TdAz_DS);
    at.address_float =
        time_max(steps(grid, 2) - float_lead, at.as_rise + limit(grid, PARAM_TdAS_A));
    at.read_ds_fall = at.address_float + float_lead;
    place_data_required(grid, &at);
    at.read_data_required =
        time_max(at.read_ds_fall, time_min(at.read_data_required, limit(grid, PARAM_TdA_DR)));
    at.rw_end = at.write_data_end = at.address_end = at.length;
    return at;
}

static cycle_schedule worst_schedule(const cycle_grid *grid)
{
    cycle_schedule at = {
        .as_rise = steps(grid, 1),
        .length = crystal_time(&grid->xtal, grid->periods),
    };
    at.as_fall = at.as_rise - pulse(grid, PARAM_TwAS);
    at.address_valid = at.as_rise - limit(grid, PARAM_TdA_AS);
    at.rw_valid = at.as_rise - limit(grid, PARAM_TdRW_AS);
    at.address_float = at.as_rise + pulse(grid, PARAM_TdAS_A);

    const time_ps ds_delay = parameter_limit(grid->speed, PARAM_TdAS_DR, grid->mode) -
                             parameter_limit(grid->speed, PARAM_TdDSR_DR, grid->mode);
    at.read_ds_fall = time_max(at.address_float + limit(grid, PARAM_TdAz_DS),
                               time_min(at.as_rise + ds_delay, steps(grid, 3)));
    at.ds_rise = at.read_ds_fall + pulse(grid, PARAM_TwDSR);
    place_data_required(grid, &at);
    at.read_data_required = time_min(at.read_data_required, at.ds_rise);

    at.write_ds_fall = time_max(at.address_float, at.ds_rise - pulse(grid, PARAM_TwDSW));
    at.write_data_valid =
        time_max(at.address_float, at.write_ds_fall - limit(grid, PARAM_TdDW_DSW));
    at.write_data_end = at.ds_rise + limit(grid, PARAM_TdDS_DW);
    at.address_end = at.ds_rise + limit(grid, PARAM_TdDS_A);
    at.rw_end = at.ds_rise + limit(grid, PARAM_TdDS_RW);

    /* Cycles start on rounded clock edges, so one can be a picosecond shorter than `length`. */
    const time_ps shortest = grid->periods * PS_PER_S / grid->speed->clock_hz;
    at.address_active = at.address_end - shortest;
    at.rw_active = at.rw_end - shortest;
    return at;
}

cycle_schedule schedule_cycle(const chip_speed *speed, timing_corner corner, bus_mode mode)
{
    const cycle_grid grid = {
        .speed = speed,
        .mode = mode,
        .xtal = crystal_at(speed->clock_hz),
        .step = speed->family == FAMILY_SUPER8 && mode.extended ? 2 : 1,
        .periods = 2 * bus_mode_clocks(speed->family, mode),
    };
    return corner == CORNER_NOMINAL ? nominal_schedule(&grid) : worst_schedule(&grid);
}
