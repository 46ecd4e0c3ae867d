#include "sim/trace/tracer.h"

#include <stdlib.h>

#include "pins/support/words.h"
#include "sim/trace/bus_trace.h"
#include "sim/trace/instruction_text.h"
#include "sim/trace/memory_trace.h"
#include "sim/trace/view.h"

/* A cycle may start this long before the machine's clock, and has edges a little before that. */
enum { EARLY_FETCH_CLOCKS = 3, UNSETTLED_CLOCKS = 8 };

struct tracer {
    canvas page;
    bool following_bus, shows_decode;
    bus_trace bus;
    memory_trace memories;
    view_finder finder;
    bus_watcher cycles;
    pin_watcher probe;
    pin_levels driven, pulls;
    uint64_t next_half_period; /* of the crystal */
    time_ps violation_ends;
    instruction_texts instructions;
};

static void nets_settled(void *context, pin_levels before, pin_levels after)
{
    tracer *const trace = context;
    const circuit *const wiring = &trace->page.host->wiring;
    draw_pins(&trace->page, wiring->now, LAYER_NETS, levels_changed(trace->driven, wiring->driven),
              wiring->driven);
    draw_pins(&trace->page, wiring->now, LAYER_PULLS, levels_changed(trace->pulls, wiring->pulls),
              wiring->pulls);
    trace->driven = wiring->driven;
    trace->pulls = wiring->pulls;
    if (trace->following_bus)
        view_sees_pins(&trace->finder, trace->page.host, levels_changed(before, after));
}

static void bus_changed(void *context)
{
    tracer *const trace = context;
    bus_trace_set_up(&trace->bus, &trace->page);
}

/* XTAL1 is high in the first half of each period, and the internal clock in that of each clock. */
static void draw_clocks(tracer *trace, uint64_t until_clock)
{
    const machine *const host = trace->page.host;
    const pin_mask pins = PIN_MASK(PIN_XTAL1) | PIN_MASK(PIN_SCLK);
    const uint8_t divider = host->chip->clock_divider;
    if (!(trace->page.signals->pins & pins))
        return;
    for (; trace->next_half_period < 2 * until_clock * divider; trace->next_half_period++) {
        const uint64_t half = trace->next_half_period;
        const time_ps time =
            (crystal_time(&host->xtal, half / 2) + crystal_time(&host->xtal, (half + 1) / 2)) / 2;
        const pin_mask ones =
            (half % 2 ? 0 : PIN_MASK(PIN_XTAL1)) | (half / divider % 2 ? 0 : PIN_MASK(PIN_SCLK));
        timeline_pins(trace->page.line, time, LAYER_BUS, pins, levels_driving(pins, ones));
    }
}

static void draw_registers(const tracer *trace, time_ps time)
{
    const machine *const host = trace->page.host;
    const signal_set *const signals = trace->page.signals;
    for (size_t i = 0; i < signals->register_count; i++) {
        const register_name *const source = &signals->registers[i].source;
        uint16_t value = 0;
        bool exists = true;
        for (uint8_t at = 0; at < source->bytes; at++) {
            uint8_t byte = 0;
            exists &=
                host->type->peek(host->core, source->set, (uint8_t)(source->address + at), &byte);
            value = (uint16_t)(value << 8 | byte);
        }
        if (exists)
            timeline_number(trace->page.line, time, signals->registers[i].id, value);
    }
}

static void draw_decode(tracer *trace, const placed_cycle *placed)
{
    const canvas *const page = &trace->page;
    const signal_set *const signals = page->signals;
    const bus_cycle *const cycle = placed->cycle;
    const time_ps time = placed->start;
    timeline_text(page->line, time, signals->cycle, cycle_name(cycle->kind));
    if (cycle->kind == CYCLE_RESET) {
        timeline_text(page->line, time, signals->insn, "");
        draw_registers(trace, time);
        return;
    }
    draw_number(page, time, signals->addr, cycle->address);
    if (cycle->kind < CYCLE_ADDRESS_ONLY)
        draw_number(page, time, signals->data, cycle->data);
    else
        draw_level(page, time, signals->data, LEVEL_FLOAT);
    if (cycle->kind != CYCLE_OPCODE && cycle->kind != CYCLE_ABANDONED)
        return;
    draw_number(page, time, signals->pc, cycle->address);
    if (signals->insn != NO_SIGNAL)
        timeline_text(page->line, time, signals->insn,
                      cycle->kind == CYCLE_OPCODE
                          ? instruction_fetched_by(&trace->instructions, cycle)->text
                          : "interrupt");
    draw_registers(trace, time);
}

static void cycle_ran(void *context, const bus_cycle *cycle)
{
    tracer *const trace = context;
    draw_clocks(trace, cycle->clock);
    placed_cycle placed = bus_trace_cycle(&trace->bus, &trace->page, cycle);
    if (trace->shows_decode)
        draw_decode(trace, &placed);
    memory_trace_cycle(&trace->memories, &trace->page, &placed);
    if (cycle->external)
        view_sees(&trace->finder, SIGHT_TRANSFER, placed.start);
}

tracer *tracer_create(machine *host, const signal_set *signals, timing_corner corner,
                      const label_table *labels, change_stream *stream)
{
    tracer *const trace = calloc(1, sizeof *trace);
    timeline *const line = trace ? timeline_create(signals->infos, signals->count, stream) : NULL;
    if (!line) {
        free(trace);
        return NULL;
    }
    trace->page = (canvas){host, line, signals, corner};
    trace->instructions.host = host;
    trace->instructions.labels = labels;
    trace->finder.begin = trace->violation_ends = TIME_NEVER;
    for (size_t id = 0; id < signals->count; id++)
        trace->shows_decode |= !signals->infos[id].pins;
    trace->cycles = (bus_watcher){.cycle = cycle_ran, .context = trace};
    trace->probe = (pin_watcher){.changed = nets_settled, .context = trace};
    host->wiring.probe = &trace->probe;
    host->bus_changed = bus_changed;
    host->bus_context = trace;
    bus_trace_init(&trace->bus, &trace->page);
    memory_trace_init(&trace->memories, &trace->page);
    return trace;
}

void tracer_destroy(tracer *trace)
{
    if (trace)
        timeline_destroy(trace->page.line);
    free(trace);
}

port_signals tracer_port_signals(const tracer *trace)
{
    port_signals signals = trace->page.signals->ports;
    signals.line = trace->page.line;
    return signals;
}

void tracer_begin(tracer *trace, time_ps begin)
{
    machine *const host = trace->page.host;
    trace->following_bus = true;
    trace->finder.begin = begin;
    trace->next_half_period = 2 * host->clock * host->chip->clock_divider;
    timeline_begin_at(trace->page.line, begin);
    bus_watch(&host->bus, &trace->cycles);
}

static void end_violation_before(tracer *trace, time_ps time)
{
    if (trace->violation_ends >= time)
        return;
    timeline_text(trace->page.line, trace->violation_ends, trace->page.signals->violation, "");
    trace->violation_ends = TIME_NEVER;
}

/* The text stands for a machine cycle, long enough to be read. */
void tracer_violation(tracer *trace, const check *row, time_ps time)
{
    if (!trace->following_bus)
        return;
    char text[SIGNAL_TEXT_SIZE] = "";
    append_text(text, sizeof text, "%s %s", row->device, row->symbol);
    end_violation_before(trace, time - 1);
    timeline_text(trace->page.line, time, trace->page.signals->violation, text);
    const time_ps ends = time + machine_time(trace->page.host, CYCLE_CLOCKS);
    trace->violation_ends =
        trace->violation_ends == TIME_NEVER ? ends : time_max(ends, trace->violation_ends);
}

void tracer_flush(tracer *trace, time_ps settled)
{
    const machine *const host = trace->page.host;
    if (host->clock < UNSETTLED_CLOCKS)
        return;
    if (trace->following_bus) {
        draw_clocks(trace, host->clock);
        bus_trace_idle(&trace->bus, &trace->page, host->clock - EARLY_FETCH_CLOCKS);
    }
    settled = time_min(settled, machine_time(host, host->clock - UNSETTLED_CLOCKS));
    end_violation_before(trace, settled);
    timeline_flush(trace->page.line, settled);
}

bool tracer_finish(tracer *trace, time_ps end, wave_view *view, failure *why)
{
    const machine *const host = trace->page.host;
    if (trace->following_bus) {
        draw_clocks(trace, machine_clock_from(host, end) + 1);
        bus_trace_idle(&trace->bus, &trace->page, host->clock);
        draw_registers(trace, machine_time(host, host->clock));
    }
    if (trace->finder.begin > end)
        timeline_begin_at(trace->page.line, trace->finder.begin = end);
    end_violation_before(trace, end);
    timeline_end_at(trace->page.line, end);
    timeline_flush(trace->page.line, TIME_NEVER);
    *view = view_choose(&trace->finder, &trace->page, report_total(host->findings).first_violation,
                        end);
    return !timeline_failed(trace->page.line) || FAIL_NO_MEMORY(why);
}
