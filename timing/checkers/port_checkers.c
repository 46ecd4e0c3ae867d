#include "timing/checkers/port_checkers.h"

#include <stdlib.h>

#include "timing/checkers/handshake.h"
#include "timing/checkers/pulses.h"
#include "timing/checkers/serial.h"

struct port_checkers {
    report *findings;
    port_signals signals;
    pin_mask seen, pins;
    pin_use use;
    bool in_reset;

    /* The instant that is still being gathered. */
    bool gathering;
    bool use_changed;
    bool observed; /* since the use changed */
    occasion now;
    pin_levels found; /* as the new use found the pins */
    pin_levels levels;

    handshake_checker handshakes[HANDSHAKE_MAX];
    serial_checker transmit, receive;
    pulse_checker pulses;
};

port_checkers *port_checkers_create(const chip_speed *speed, pin_mask seen, report *findings,
                                    const port_signals *signals)
{
    port_checkers *const checkers = calloc(1, sizeof *checkers);
    if (!checkers)
        return NULL;
    checkers->findings = findings;
    if (signals)
        checkers->signals = *signals;
    checkers->seen = seen;
    checkers->pins = seen & PIN_MASK(PIN_RESET);
    checkers->use_changed = true;
    for (size_t i = 0; i < HANDSHAKE_MAX; i++)
        handshake_init(&checkers->handshakes[i], speed, seen, findings, &checkers->signals);
    serial_init(&checkers->transmit, true, speed->family, findings, &checkers->signals);
    serial_init(&checkers->receive, false, speed->family, findings, &checkers->signals);
    pulses_init(&checkers->pulses, speed, seen, findings);
    return checkers;
}

void port_checkers_destroy(port_checkers *checkers)
{
    free(checkers);
}

/* Pins with a protocol of their own, whose limits replace those of an interrupt input. */
static pin_mask protocol_pins(const pin_use *use)
{
    pin_mask pins = (use->transmit.bit_time ? PIN_MASK(use->transmit.line) : 0) |
                    (use->receive.bit_time ? PIN_MASK(use->receive.line) : 0);
    for (const handshake_use *port = use->handshakes; port < use->handshakes + HANDSHAKE_MAX;
         port++) {
        if (port->enabled)
            pins |= PORT_BITS(port->port, port->data_bits) | PIN_MASK(port->dav) |
                    (port->strobed ? 0 : PIN_MASK(port->rdy));
    }
    return pins;
}

/* What the chip does to its own lines as it turns a handshake on is no move in the protocol, but
 * a source may answer in that very instant. */
static pin_levels opening_levels(const port_checkers *checkers, const handshake_use *use)
{
    return use->input && reads_high(checkers->found, use->dav)
               ? levels_replace(checkers->levels, PIN_MASK(use->dav), checkers->found)
               : checkers->levels;
}

static void apply_use(port_checkers *checkers)
{
    static const pin_use nothing;
    const pin_use *const use = checkers->in_reset ? &nothing : &checkers->use;
    for (size_t i = 0; i < HANDSHAKE_MAX; i++) {
        checkers->handshakes[i].push_pull = use->outputs;
        handshake_use_from(&checkers->handshakes[i], checkers->now, &use->handshakes[i],
                           opening_levels(checkers, &use->handshakes[i]));
    }
    serial_use(&checkers->transmit, checkers->now, &use->transmit, checkers->found);
    serial_use(&checkers->receive, checkers->now, &use->receive, checkers->found);
    pulses_watch(&checkers->pulses, use->timer_inputs, use->interrupt_inputs & ~protocol_pins(use),
                 checkers->levels);
    checkers->use_changed = false;
}

static void run_until(port_checkers *checkers, time_ps time)
{
    for (size_t i = 0; i < HANDSHAKE_MAX; i++) {
        if (checkers->handshakes[i].due < time)
            handshake_advance(&checkers->handshakes[i], time);
    }
    if (checkers->transmit.due < time)
        serial_advance(&checkers->transmit, time);
    if (checkers->receive.due < time)
        serial_advance(&checkers->receive, time);
}

static void judge_instant(port_checkers *checkers)
{
    checkers->gathering = false;
    const bool in_reset =
        (checkers->seen & PIN_MASK(PIN_RESET)) && !reads_high(checkers->levels, PIN_RESET);
    if (in_reset != checkers->in_reset && !checkers->use_changed) {
        checkers->use_changed = true;
        checkers->found = checkers->levels;
    }
    checkers->in_reset = in_reset;
    if (checkers->use_changed)
        apply_use(checkers);
    for (size_t i = 0; i < HANDSHAKE_MAX; i++) {
        if (checkers->handshakes[i].pins)
            handshake_step(&checkers->handshakes[i], checkers->now, checkers->levels);
    }
    serial_step(&checkers->transmit, checkers->now, checkers->levels);
    serial_step(&checkers->receive, checkers->now, checkers->levels);
    pulses_step(&checkers->pulses, checkers->now, checkers->levels);
}

static void move_on(port_checkers *checkers, time_ps time)
{
    if (checkers->gathering && checkers->now.time < time)
        judge_instant(checkers);
    run_until(checkers, time);
}

/* The PC is taken now, as the chip will have moved on when the instant is judged. */
static void gather(port_checkers *checkers, time_ps time)
{
    if (checkers->gathering && checkers->now.time >= time)
        return;
    move_on(checkers, time);
    checkers->gathering = true;
    checkers->now = occasion_at(time);
    if (checkers->findings->locate)
        checkers->findings->locate(checkers->findings->context, &checkers->now);
}

void port_checkers_use(port_checkers *checkers, time_ps time, const pin_use *use)
{
    gather(checkers, time);
    checkers->use = *use;
    checkers->use_changed = true;
    checkers->observed = false;
    checkers->found = checkers->levels;
    checkers->pins = checkers->seen & (PIN_MASK(PIN_RESET) | protocol_pins(use) |
                                       use->timer_inputs | use->interrupt_inputs);
}

void port_checkers_observe(port_checkers *checkers, time_ps time, pin_levels levels)
{
    gather(checkers, time);
    checkers->levels = levels;
    if (!checkers->observed)
        checkers->found = levels;
    checkers->observed = true;
}

pin_mask port_checkers_pins(const port_checkers *checkers)
{
    return checkers->pins;
}

time_ps port_checkers_advance(port_checkers *checkers, time_ps time)
{
    move_on(checkers, time);
    time_ps settled = time;
    for (size_t i = 0; i < HANDSHAKE_MAX; i++) {
        if (checkers->handshakes[i].due != TIME_NEVER)
            settled = time_min(settled, checkers->handshakes[i].strobe.time);
    }
    if (checkers->transmit.due != TIME_NEVER)
        settled = time_min(settled, checkers->transmit.start.time);
    if (checkers->receive.due != TIME_NEVER)
        settled = time_min(settled, checkers->receive.start.time);
    return settled;
}

void port_checkers_finish(port_checkers *checkers, time_ps end)
{
    move_on(checkers, end + 1);
    for (size_t i = 0; i < HANDSHAKE_MAX; i++)
        handshake_finish(&checkers->handshakes[i], occasion_at(end));
    serial_finish(&checkers->transmit);
    serial_finish(&checkers->receive);
}
