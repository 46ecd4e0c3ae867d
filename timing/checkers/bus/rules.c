#include "timing/checkers/bus/rules.h"

/* The three clocks for which a Super8 holds DS low in the fetch after a one-byte instruction. */
enum { HELD_FETCH_CLOCKS = 3 };

static occasion at(const bus_rules *rules, time_ps time)
{
    return (occasion){.has_time = true,
                      .time = time,
                      .has_address = rules->transfer.unknown_address == 0,
                      .address = rules->transfer.address};
}

static gauge *gauge_of(bus_rules *rules, chip_parameter parameter)
{
    gauge *const meter = &rules->gauges[parameter];
    meter->limit = bus_limit(&rules->table, parameter, rules->mode);
    return meter;
}

static bool may_be_rounded(const bus_rules *rules, chip_parameter parameter)
{
    return parameter == PARAM_TdDS_A || parameter == PARAM_TdDS_AS || parameter == PARAM_TdDS_RW ||
           parameter == PARAM_TdDS_DW || rules->mode.waits > 0;
}

/* A distance that spans clock edges, each rounded to a picosecond, may fall one short. */
static void measure(bus_rules *rules, chip_parameter parameter, time_ps from, time_ps to)
{
    if (from == UNSEEN || to == UNSEEN)
        return;
    const gauge *const meter = gauge_of(rules, parameter);
    const bool rounded = gauge_margin(meter, to - from) == -1 && may_be_rounded(rules, parameter);
    gauge_measure(meter, rounded ? meter->limit : to - from, at(rules, time_max(from, to)));
}

/* A line that stays as it is until the next cycle has held long enough. */
static void measure_hold(bus_rules *rules, chip_parameter parameter, time_ps left)
{
    const bus_record *const cycle = rules->cycle;
    if (left != UNSEEN)
        measure(rules, parameter, cycle->ds_rise, left);
    else if (cycle->next_as_rise != UNSEEN)
        gauge_at_least(gauge_of(rules, parameter), cycle->next_as_rise - cycle->ds_rise,
                       at(rules, cycle->ds_rise));
}

static uint8_t recorded_bits(const bus_rules *rules)
{
    return port_of(rules->seen, 1);
}

static uint8_t unknown_bits(const bus_rules *rules, const port1_state *state)
{
    return state->high & state->low & recorded_bits(rules);
}

static uint8_t floating_bits(const bus_rules *rules, const port1_state *state)
{
    return (uint8_t) ~(state->high | state->low) & recorded_bits(rules);
}

static bool is_defined(const bus_rules *rules, const port1_state *state)
{
    return !unknown_bits(rules, state) && !floating_bits(rules, state);
}

static uint8_t value_of(const port1_state *state)
{
    return state->high | (uint8_t)~state->low;
}

static const port1_state *port1_end(const bus_record *cycle)
{
    return cycle->port1 + cycle->port1_count;
}

static const port1_state *port1_at(const bus_record *cycle, time_ps time)
{
    const port1_state *state = cycle->port1;
    while (state + 1 < port1_end(cycle) && state[1].time <= time)
        state++;
    return state;
}

static time_ps end_of(const bus_record *cycle, const port1_state *state)
{
    return state + 1 < port1_end(cycle) ? state[1].time : UNSEEN;
}

static void undefined(bus_rules *rules, time_ps time, const char *what)
{
    check_breach(rules->findings, rules->undefined, at(rules, time),
                 "%s was floating or undefined; it must be 0 or 1", what);
}

/* What port 1 latched or, if that was undefined, the address that came late. */
static const port1_state *low_address(const bus_rules *rules)
{
    const bus_record *const cycle = rules->cycle;
    const time_ps latest = cycle->as_rise + bus_limit(&rules->table, PARAM_TdAS_A, rules->mode);
    for (const port1_state *state = cycle->port1; state < port1_end(cycle); state++) {
        if (state->time < latest && is_defined(rules, state))
            return state;
    }
    return cycle->port1;
}

static void decode_address(bus_rules *rules, const port1_state *low)
{
    const pin_levels levels = rules->cycle->strobed;
    const uint8_t unknown_high = port_of(~rules->seen | (levels.high & levels.low), 0);
    const uint8_t unknown_low = rules->cycle->as_rise == UNSEEN
                                    ? 0xFF
                                    : (uint8_t)~recorded_bits(rules) | unknown_bits(rules, low);
    rules->transfer.address = (uint16_t)(port_of(levels_read(levels), 0) << 8 | value_of(low));
    rules->transfer.unknown_address = (uint16_t)(unknown_high << 8 | unknown_low);
}

/* Returns when the address became valid, if that was seen. */
static time_ps judge_address(bus_rules *rules, const port1_state *low)
{
    const bus_record *const cycle = rules->cycle;
    if (cycle->as_rise == UNSEEN)
        return UNSEEN;
    if (level_of(cycle->strobed, PIN_RW) == LEVEL_UNKNOWN)
        undefined(rules, cycle->as_rise, "R/W");
    else
        measure(rules, PARAM_TdRW_AS, cycle->rw_settled, cycle->as_rise);
    if (!is_defined(rules, low) ||
        (cycle->strobed.high & cycle->strobed.low & rules->address_pins)) {
        undefined(rules, cycle->as_rise, "the address");
        return UNSEEN;
    }
    const time_ps valid = time_max(low->time, cycle->port0_settled);
    measure(rules, PARAM_TdA_AS, valid, cycle->as_rise);
    measure(rules, PARAM_TdAS_A, cycle->as_rise, end_of(cycle, low));
    return valid;
}

/* A bus that holds its last value hides the float: all that shows is the data's arrival. */
static void judge_float(bus_rules *rules, const port1_state *low)
{
    const bus_record *const cycle = rules->cycle;
    const port1_state *const next = low + 1;
    if (cycle->as_rise == UNSEEN || next == port1_end(cycle) || next->time >= cycle->ds_rise)
        return;
    const port1_state *released = next;
    while (released + 1 < port1_end(cycle) && released[1].time <= cycle->ds_fall &&
           floating_bits(rules, released) != recorded_bits(rules))
        released++;
    const bool floats = floating_bits(rules, released) == recorded_bits(rules);
    rules->shows_float |= floats;
    if (floats)
        measure(rules, PARAM_TdAz_DS, released->time, cycle->ds_fall);
    else if (rules->shows_float ||
             gauge_passes(gauge_of(rules, PARAM_TdAz_DS), cycle->ds_fall - next->time))
        measure(rules, PARAM_TdAz_DS, next->time, cycle->ds_fall);
}

/* The data that a memory gave up before DS rose, or NULL if it gave none. */
static const port1_state *withdrawn_data(const bus_rules *rules, const port1_state *low,
                                         const port1_state *last)
{
    for (const port1_state *state = last; state > low && state[0].time > rules->cycle->ds_fall;) {
        if (--state > low && is_defined(rules, state))
            return state;
    }
    return NULL;
}

static void count_unanswered(bus_rules *rules)
{
    if (rules->unanswered)
        rules->unanswered->count++;
    else
        rules->unanswered =
            report_note(rules->findings, BUS_DEVICE, "no-answer", at(rules, rules->cycle->ds_rise),
                        "nothing drove the bus in a read, which gives FFh");
}

static void judge_access_time(bus_rules *rules, time_ps address_valid, time_ps data_valid)
{
    const bus_record *const cycle = rules->cycle;
    measure(rules, PARAM_TdAS_DR, cycle->as_rise, data_valid);
    measure(rules, PARAM_TdDSR_DR, cycle->ds_fall, data_valid);
    /* Lines that already had this address's levels do not show when the chip put it out. */
    if (2 * (cycle->as_rise - address_valid) <= 3 * rules->table.tpc)
        measure(rules, PARAM_TdA_DR, address_valid, data_valid);
}

static const port1_state *judge_read(bus_rules *rules, const port1_state *low,
                                     time_ps address_valid)
{
    const bus_record *const cycle = rules->cycle;
    const port1_state *const last = port1_at(cycle, cycle->ds_rise - 1);
    judge_float(rules, low);
    const port1_state *const gone =
        is_defined(rules, last) ? NULL : withdrawn_data(rules, low, last);
    const port1_state *const data = gone ? gone : last;
    if (floating_bits(rules, data) == recorded_bits(rules)) {
        count_unanswered(rules);
    } else if (unknown_bits(rules, data)) {
        judge_access_time(rules, address_valid, cycle->ds_rise);
        if (!gauge_fails(gauge_of(rules, PARAM_TdDSR_DR), cycle->ds_rise - cycle->ds_fall))
            undefined(rules, cycle->ds_rise, "the data that was read");
    } else {
        if (data > low)
            judge_access_time(rules, address_valid, data->time);
        measure_hold(rules, PARAM_ThDR_DS, end_of(cycle, data));
    }
    return data;
}

/* The byte is what stands in the middle of the pulse, so a change before that is a late setup and
 * one after it a short hold. */
static const port1_state *judge_write(bus_rules *rules, const port1_state *low)
{
    const bus_record *const cycle = rules->cycle;
    const port1_state *data =
        port1_at(cycle, cycle->ds_fall + (cycle->ds_rise - cycle->ds_fall) / 2);
    if (!is_defined(rules, data) && port1_at(cycle, cycle->ds_fall) > low &&
        is_defined(rules, port1_at(cycle, cycle->ds_fall)))
        data = port1_at(cycle, cycle->ds_fall);
    if (!is_defined(rules, data))
        data = port1_at(cycle, cycle->ds_rise - 1);
    if (!is_defined(rules, data)) {
        undefined(rules, cycle->ds_rise, "the data that was written");
        return data;
    }
    measure(rules, PARAM_TdDW_DSW, data->time, cycle->ds_fall);
    measure_hold(rules, PARAM_TdDS_DW, end_of(cycle, data));
    return data;
}

/* When the chip next drove port 1. On a bus that never floats that is the next address itself,
 * unless resistors alone could have made it. */
static time_ps port1_driven_again(const bus_rules *rules)
{
    const bus_record *const cycle = rules->cycle;
    const port1_state *const last = port1_end(cycle) - 1;
    for (const port1_state *state = port1_at(cycle, cycle->ds_rise - 1); state < last; state++) {
        if (floating_bits(rules, state) == recorded_bits(rules))
            return state[1].time;
    }
    const uint8_t ones = value_of(last) & recorded_bits(rules);
    const bool is_address = cycle->next_as_rise != UNSEEN && last->time >= cycle->ds_rise &&
                            is_defined(rules, last) && ones != 0 && ones != recorded_bits(rules);
    return is_address ? last->time : UNSEEN;
}

static void judge_release(bus_rules *rules)
{
    const bus_record *const cycle = rules->cycle;
    const time_ps port0 = cycle->port0_left;
    const time_ps port1 = recorded_bits(rules) ? port1_driven_again(rules) : UNSEEN;
    measure(rules, PARAM_TdDS_A, cycle->ds_rise,
            port0 == UNSEEN || port1 == UNSEEN ? time_max(port0, port1) : time_min(port0, port1));
    measure(rules, PARAM_TdDS_AS, cycle->ds_rise, cycle->next_as_fall);
    if (rules->seen & PIN_MASK(PIN_RW))
        measure_hold(rules, PARAM_TdDS_RW, cycle->rw_left);
}

/* The Super8's table has no figure for these two, but their order still matters. */
static void judge_order(bus_rules *rules)
{
    const bus_record *const cycle = rules->cycle;
    if (!rules->gauges[PARAM_TdAS_DS].row && cycle->ds_fall < cycle->as_rise)
        check_breach(rules->findings, rules->strobe_order, at(rules, cycle->ds_fall),
                     "DS fell while AS was low; it must wait for AS to rise");
    if (!rules->gauges[PARAM_TdDS_RW].row && cycle->rw_left != UNSEEN &&
        cycle->rw_left < cycle->ds_rise)
        check_breach(rules->findings, rules->strobe_order, at(rules, cycle->rw_left),
                     "R/W changed while DS was low; it must hold until DS rises");
}

/* Only automatic waits put WAIT's deadline off, and transfers without WAIT show how many. */
static void judge_wait(bus_rules *rules)
{
    const bus_record *const cycle = rules->cycle;
    const uint16_t waits = rules->mode.waits;
    uint16_t *const automatic = &rules->automatic_waits[reads_high(cycle->latched, PIN_P35)];
    if (cycle->wait_fall == UNSEEN) {
        if (waits > HELD_FETCH_CLOCKS || (waits == HELD_FETCH_CLOCKS && *automatic == 0))
            *automatic = (uint16_t)time_min(waits - HELD_FETCH_CLOCKS, HELD_FETCH_CLOCKS);
        else
            *automatic = waits;
        return;
    }
    if (cycle->wait_rise == UNSEEN && waits <= *automatic)
        return; /* a level that outlasts the cycle and stretches nothing: P34 is a port pin */
    rules->mode.waits = (uint16_t)time_min(*automatic, time_max(0, waits - 1));
    measure(rules, PARAM_TdAS_W, cycle->as_rise, cycle->wait_fall);
    rules->mode.waits = waits;
    measure_hold(rules, PARAM_ThDS_W, cycle->wait_fall_again);
}

static void judge_transfer(bus_rules *rules, transfer_direction direction, const port1_state *low)
{
    const bus_record *const cycle = rules->cycle;
    const time_ps address_valid = judge_address(rules, low);
    measure(rules, PARAM_TdAS_DS, cycle->as_rise, cycle->ds_fall);
    measure(rules, direction == TRANSFER_READ ? PARAM_TwDSR : PARAM_TwDSW, cycle->ds_fall,
            cycle->ds_rise);
    const port1_state *data = port1_at(cycle, cycle->ds_rise - 1);
    if (direction == TRANSFER_READ && recorded_bits(rules))
        data = judge_read(rules, low, address_valid);
    else if (direction == TRANSFER_WRITE && recorded_bits(rules))
        data = judge_write(rules, low);
    judge_release(rules);
    judge_order(rules);
    if (rules->heeds_wait)
        judge_wait(rules);

    rules->has_transfers = true;
    rules->reads += direction == TRANSFER_READ;
    rules->directionless += direction == TRANSFER_EITHER;
    rules->data_valid = time_max(data->time, cycle->ds_fall);
    rules->transfer.data = value_of(data);
    rules->transfer.unknown_data = (uint8_t)~recorded_bits(rules) | unknown_bits(rules, data);
}

/* In a cycle without DS the ports may be plain I/O, and no memory acts on what they carry. */
void bus_rules_judge(bus_rules *rules, const bus_record *cycle, const cycle_shape *shape)
{
    rules->cycle = cycle;
    rules->mode = shape->mode;
    rules->transfer = (logged_transfer){.time = record_start(cycle), .direction = shape->direction};
    const port1_state *const low = cycle->as_rise == UNSEEN ? cycle->port1 : low_address(rules);
    decode_address(rules, low);
    measure(rules, PARAM_TwAS, cycle->as_fall, cycle->as_rise);
    if (record_is_transfer(cycle))
        judge_transfer(rules, shape->direction, low);
    else if (!(rules->seen & PIN_MASK(PIN_DS)) && floating_bits(rules, low) == 0)
        judge_address(rules, low);
}
