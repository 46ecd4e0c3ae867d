#include "sim/trace/bus_trace.h"

#define AS PIN_MASK(PIN_AS)
#define DS PIN_MASK(PIN_DS)
#define RW PIN_MASK(PIN_RW)
#define STATUS_PINS (PIN_MASK(PIN_MDS) | PIN_MASK(PIN_SYNC) | PIN_MASK(PIN_IACK))
#define CLOCK_PINS (PIN_MASK(PIN_SCLK) | PIN_MASK(PIN_XTAL1))

static ALWAYS_INLINE void drive(const canvas *page, time_ps time, pin_mask pins, level value)
{
    draw_pins(page, time, LAYER_BUS, pins, levels_all(pins, value));
}

static pin_mask dm_of(const canvas *page)
{
    return PIN_MASK(chip_dm_pin(page->host->chip));
}

void bus_trace_init(bus_trace *trace, const canvas *page)
{
    *trace = (bus_trace){0};
    for (int extended = 0; extended <= 1; extended++) {
        for (uint16_t waits = 0; waits != SCHEDULED_WAITS; waits++)
            trace->schedules[extended][waits] = schedule_cycle(
                &page->host->layout->speed, page->corner, (bus_mode){extended, waits});
    }
    bus_trace_set_up(trace, page);
}

void bus_trace_set_up(bus_trace *trace, const canvas *page)
{
    const machine *const host = page->host;
    const pin_mask owned = bus_setup_pins(&host->bus_setup, host->chip) | STATUS_PINS | CLOCK_PINS |
                           (host->bus_setup.floated ? 0 : AS | DS | RW);
    const pin_mask idle_high = AS | DS | RW | dm_of(page) | PIN_MASK(PIN_MDS) | PIN_MASK(PIN_SYNC);
    const pin_levels idle = {.high = idle_high, .low = PIN_MASK(PIN_IACK)};
    timeline_pins(page->line, host->wiring.now, LAYER_BUS, owned & ~trace->owned, idle);
    timeline_pins(page->line, host->wiring.now, LAYER_BUS_OWNED, ALL_PINS,
                  levels_all(owned, LEVEL_HIGH));
    trace->owned = owned;
}

void bus_trace_idle(bus_trace *trace, const canvas *page, uint64_t clock)
{
    if (!trace->tail.open || trace->tail.clock >= clock)
        return;
    trace->tail.open = false;
    if (trace->tail.writing)
        drive(page, trace->tail.write_data_end, PORT_MASK(1), LEVEL_FLOAT);
    if (trace->tail.external || trace->tail.reset)
        drive(page, trace->tail.time, DS | RW | dm_of(page), LEVEL_HIGH);
    if (page->signals->cycle != NO_SIGNAL)
        timeline_text(page->line, trace->tail.time, page->signals->cycle, "idle");
}

static const cycle_schedule *schedule_for(bus_trace *trace, const canvas *page, bus_mode mode)
{
    if (LIKELY(mode.waits < SCHEDULED_WAITS))
        return &trace->schedules[mode.extended][mode.waits];
    trace->long_wait = schedule_cycle(&page->host->layout->speed, page->corner, mode);
    return &trace->long_wait;
}

/* DS is low while AS pulses once a clock. */
static void draw_reset(bus_trace *trace, const canvas *page, const placed_cycle *placed)
{
    const time_ps end = machine_time(page->host, placed->end_clock);
    draw_pins(page, placed->start, LAYER_BUS, AS | DS | RW | PIN_MASK(PIN_IACK),
              levels_driving(AS | DS | RW | PIN_MASK(PIN_IACK), RW));
    drive(page, (placed->start + end) / 2, AS, LEVEL_HIGH);
    trace->acknowledging = false;
    trace->tail.open = trace->tail.reset = true;
    trace->tail.external = trace->tail.data = trace->tail.writing = false;
    trace->tail.clock = placed->end_clock;
    trace->tail.time = trace->tail.address_end = trace->tail.rw_end = end;
}

static void draw_status(bus_trace *trace, const canvas *page, const placed_cycle *placed)
{
    const cycle_kind kind = placed->cycle->kind;
    const bool opcode = kind == CYCLE_OPCODE || kind == CYCLE_ABANDONED;
    if (opcode) {
        drive(page, machine_time(page->host, placed->cycle->clock - 1), PIN_MASK(PIN_SYNC),
              LEVEL_LOW);
        drive(page, placed->start, PIN_MASK(PIN_SYNC), LEVEL_HIGH);
    }
    if (trace->acknowledging ? opcode : kind == CYCLE_ACKNOWLEDGE) {
        trace->acknowledging = !trace->acknowledging;
        drive(page, placed->start, PIN_MASK(PIN_IACK),
              trace->acknowledging ? LEVEL_HIGH : LEVEL_LOW);
    }
}

/* R/W is unknown around external transfers, and DM around those in data space. Between other
 * cycles they stay high. */
static void draw_address(const bus_trace *trace, const canvas *page, const placed_cycle *placed)
{
    const bus_cycle *const cycle = placed->cycle;
    const cycle_schedule *const edges = placed->edges;
    const bool data = cycle->external && cycle_is_data(cycle->kind);
    const bool moves_rw = cycle->external || (placed->follows && trace->tail.external);
    const pin_mask dm = data || (placed->follows && trace->tail.data) ? dm_of(page) : 0;
    const pin_mask lines =
        PORT_BITS(0, cycle->setup.port0_bits) | (cycle->setup.port1 ? PORT_MASK(1) : 0) | dm;
    const pin_mask ones =
        PORT_BITS(0, cycle->address >> 8) | PORT_BITS(1, cycle->address) | (data ? 0 : dm);

    if (page->corner == CORNER_WORST) {
        if (cycle->external)
            drive(page, placed->rw_active, RW, LEVEL_UNKNOWN);
        drive(page, placed->address_active, lines, LEVEL_UNKNOWN);
    }
    drive(page, placed->start + edges->as_fall, AS, LEVEL_LOW);
    draw_pins(page, placed->start + edges->address_valid, LAYER_BUS, lines,
              levels_driving(lines, ones));
    if (moves_rw)
        drive(page, placed->start + edges->rw_valid, RW,
              cycle->external && cycle_is_write(cycle->kind) ? LEVEL_LOW : LEVEL_HIGH);
    drive(page, placed->start + edges->as_rise, AS, LEVEL_HIGH);
}

static void draw_transfer(const canvas *page, const placed_cycle *placed)
{
    const bus_cycle *const cycle = placed->cycle;
    const cycle_schedule *const edges = placed->edges;
    const time_ps start = placed->start;
    const bool worst = page->corner == CORNER_WORST,
               writing = cycle->external && cycle_is_write(cycle->kind);
    if (cycle->setup.port1 && (worst || !writing))
        drive(page, start + edges->address_float, PORT_MASK(1),
              writing ? LEVEL_UNKNOWN : LEVEL_FLOAT);
    if (!cycle->external)
        return;
    if (writing)
        draw_pins(page, start + edges->write_data_valid, LAYER_BUS, PORT_MASK(1),
                  levels_of_port(1, cycle->data));
    drive(page, start + (writing ? edges->write_ds_fall : edges->read_ds_fall), DS, LEVEL_LOW);
    drive(page, start + edges->ds_rise, DS, LEVEL_HIGH);
    if (!worst)
        return;
    drive(page, start + edges->rw_end, RW, LEVEL_UNKNOWN);
    if (cycle_is_data(cycle->kind))
        drive(page, start + edges->address_end, dm_of(page), LEVEL_UNKNOWN);
}

static void keep_tail(bus_trace *trace, const canvas *page, const placed_cycle *placed)
{
    const bus_cycle *const cycle = placed->cycle;
    const cycle_schedule *const edges = placed->edges;
    trace->tail.open = true;
    trace->tail.reset = false;
    trace->tail.external = cycle->external;
    trace->tail.data = cycle->external && cycle_is_data(cycle->kind);
    trace->tail.writing = cycle->external && cycle_is_write(cycle->kind);
    trace->tail.clock = placed->end_clock;
    trace->tail.time = machine_time(page->host, placed->end_clock);
    trace->tail.rw_end = placed->start + edges->rw_end;
    trace->tail.write_data_end = time_min(placed->start + edges->write_data_end, trace->tail.time);
    trace->tail.address_end = time_max(placed->start + edges->address_end,
                                       trace->tail.writing ? trace->tail.write_data_end : 0);
}

placed_cycle bus_trace_cycle(bus_trace *trace, const canvas *page, const bus_cycle *cycle)
{
    const chip *const part = page->host->chip;
    bus_trace_idle(trace, page, cycle->clock);
    placed_cycle placed = {
        .cycle = cycle,
        .edges = schedule_for(trace, page, cycle->mode),
        .start = trace->tail.open && trace->tail.clock == cycle->clock
                     ? trace->tail.time
                     : machine_time(page->host, cycle->clock),
        .end_clock = cycle->clock +
                     (cycle->kind == CYCLE_RESET ? 1 : bus_mode_clocks(part->family, cycle->mode)),
        .follows = trace->tail.open,
    };
    if (cycle->kind == CYCLE_RESET) {
        draw_reset(trace, page, &placed);
        return placed;
    }
    const time_ps address_valid = placed.start + placed.edges->address_valid;
    const time_ps rw_valid = placed.start + placed.edges->rw_valid;
    placed.address_active = time_min(placed.follows ? trace->tail.address_end
                                                    : placed.start + placed.edges->address_active,
                                     address_valid);
    placed.rw_active = time_min(
        placed.follows ? trace->tail.rw_end
                       : time_max(placed.start + placed.edges->rw_active, trace->tail.time),
        rw_valid);
    if (chip_has(part, HAS_STATUS_PINS))
        draw_status(trace, page, &placed);
    if (!cycle->setup.floated) {
        draw_address(trace, page, &placed);
        draw_transfer(page, &placed);
    }
    keep_tail(trace, page, &placed);
    return placed;
}
