#include "sim/machine.h"

#include <stdlib.h>

#include "pins/pinout.h"

const core_type *core_of(const chip *part)
{
    return part->family == FAMILY_SUPER8 ? super8_core() : z8_core();
}

static void wire_board(machine *host)
{
    const board *const layout = host->layout;
    const pin_mask idle_high = PIN_MASK(PIN_RESET) | (host->chip->pins & PIN_MASK(PIN_WDTOUT));
    host->resistors.levels = (pin_levels){
        .high = layout->pull_up | ((host->chip->pull_ups | idle_high) & ~layout->pull_down),
        .low = layout->pull_down,
    };
    circuit_add_resistors(&host->wiring, &host->resistors);
    circuit_add_driver(&host->wiring, &host->chip_pins);
    for (size_t i = 0; i < layout->wire_count; i++)
        circuit_wire(&host->wiring, layout->wires[i].a, layout->wires[i].b);
}

machine *machine_create(const board *layout, report *findings, failure *why)
{
    machine *const host = calloc(1, sizeof *host);
    if (!host) {
        failure_set_no_memory(why);
        return NULL;
    }
    host->layout = layout;
    host->chip = layout->chip;
    host->findings = findings;
    host->xtal = crystal_at(layout->speed.clock_hz);
    host->end = TIME_MAX;
    host->type = core_of(layout->chip);
    wire_board(host);
    reset_power_on(host);
    if (bus_create(&host->bus, host, why)) {
        host->core = host->type->create(host);
        if (host->core)
            return host;
        failure_set_no_memory(why);
    }
    machine_destroy(host);
    return NULL;
}

void machine_destroy(machine *host)
{
    if (!host)
        return;
    if (host->core)
        host->type->destroy(host->core);
    bus_destroy(&host->bus);
    free(host);
}

uint64_t machine_clock_from(const machine *host, time_ps time)
{
    const uint64_t period = crystal_period_from(&host->xtal, time);
    return host->chip->clock_divider == 1 ? period : (period + 1) / 2;
}

void machine_sync(machine *host, uint64_t clock)
{
    circuit *const wiring = &host->wiring;
    const time_ps time = machine_time(host, clock);
    if (circuit_next_due(wiring) > time_max(time, wiring->now)) {
        wiring->now = time_max(time, wiring->now);
        return;
    }
    machine_yield(host);
    circuit_run_until(wiring, time);
}

void machine_run(machine *host, time_ps time)
{
    time = time_min(time, host->end);
    const uint64_t last = machine_clock_from(host, time);
    for (;;) {
        machine_sync(host, host->clock);
        if (host->stop != STOP_NONE || host->clock >= last)
            return;
        const time_ps due = circuit_next_due(&host->wiring);
        host->deadline = due < time ? machine_clock_from(host, due) : last;
        if (!reset_holds(host))
            host->type->run(host->core);
    }
}

void machine_finish(machine *host)
{
    bus_finish(&host->bus);
    if (host->type->finish)
        host->type->finish(host->core);
}

void machine_stop(machine *host, stop_reason reason)
{
    if (host->stop == STOP_NONE) {
        host->stop = reason;
        host->stop_time = host->wiring.now;
    }
    machine_yield(host);
}

void machine_fail(machine *host, const failure *why)
{
    if (host->stop != STOP_FAILED)
        host->why = *why;
    host->stop = STOP_FAILED;
    machine_yield(host);
}

void machine_watch_use(machine *host, use_watcher *watcher)
{
    use_watcher **link = &host->use_watchers;
    while (*link)
        link = &(*link)->next;
    watcher->next = NULL;
    *link = watcher;
}

static bool same_handshake(const handshake_use *a, const handshake_use *b)
{
    return a->enabled == b->enabled && a->input == b->input && a->strobed == b->strobed &&
           a->deskew == b->deskew && a->port == b->port && a->data_bits == b->data_bits;
}

static bool same_format(const serial_format *a, const serial_format *b)
{
    return a->bit_time == b->bit_time && a->data_bits == b->data_bits && a->parity == b->parity &&
           a->wake_up_bit == b->wake_up_bit && a->stop_bits == b->stop_bits && a->line == b->line &&
           a->assumed == b->assumed;
}

void machine_set_use(machine *host, const pin_use *use)
{
    const pin_use *const old = &host->use;
    bool same = same_format(&old->transmit, &use->transmit) &&
                same_format(&old->receive, &use->receive) && old->outputs == use->outputs &&
                old->bus == use->bus && old->timer_inputs == use->timer_inputs &&
                old->interrupt_inputs == use->interrupt_inputs;
    for (size_t i = 0; i < HANDSHAKE_MAX; i++)
        same = same && same_handshake(&old->handshakes[i], &use->handshakes[i]);
    if (same)
        return;
    host->use = *use;
    for (use_watcher *watcher = host->use_watchers; watcher; watcher = watcher->next)
        watcher->changed(watcher->context);
    machine_yield(host);
}

void machine_set_bus(machine *host, const bus_setup *setup)
{
    const bus_setup *const old = &host->bus_setup;
    if (old->port1 == setup->port1 && old->port0_bits == setup->port0_bits &&
        old->dm == setup->dm && old->floated == setup->floated &&
        old->extended == setup->extended && old->waits[0] == setup->waits[0] &&
        old->waits[1] == setup->waits[1] && old->wait_pin == setup->wait_pin)
        return;
    host->bus_setup = *setup;
    bus_set_up(&host->bus, machine_clock_from(host, host->wiring.now), setup);
    if (host->bus_changed)
        host->bus_changed(host->bus_context);
}

void machine_undefined_opcode(machine *host, uint64_t clock, uint16_t address, uint8_t opcode)
{
    const occasion when = {.has_time = true,
                           .time = machine_time(host, clock),
                           .has_pc = true,
                           .pc = address,
                           .has_address = true,
                           .address = address};
    check_breach(host->findings,
                 report_check(host->findings, "cpu", "undefined-opcode", SIDE_FIRMWARE), when,
                 "opcode %02Xh at %04Xh is undefined on the %s; it ran as a NOP", opcode, address,
                 host->chip->name);
}

void machine_character_lost(machine *host, uint8_t lost)
{
    check_breach(host->findings, report_check(host->findings, "serial", "overrun", SIDE_FIRMWARE),
                 occasion_at(host->wiring.now),
                 "character %02Xh was overwritten by the next before the firmware read it", lost);
}

void machine_byte_lost(machine *host, uint8_t port, uint8_t lost, fault_side side, const char *how)
{
    check_breach(host->findings, report_check(host->findings, port_name(port), "data-lost", side),
                 occasion_at(host->wiring.now), "byte %02Xh %s", lost, how);
}
