/* The DAV and RDY logic of one port. It is not clocked: it answers each edge at the datasheet's
 * limit. */
#include "sim/z8/z8.h"

static machine *host_of(const z8_handshake *unit)
{
    return unit->cpu->host;
}

static time_ps after(const z8_handshake *unit, chip_parameter delay)
{
    return host_of(unit)->wiring.now + unit->delays[delay - PARAM_TsDI_DAV];
}

static bool control_is_high(const z8_handshake *unit)
{
    return reads_high(host_of(unit)->wiring.levels, lowest_pin(unit->control.pins));
}

static void set_line(z8_handshake *unit, bool high)
{
    unit->line = high;
    z8_port3_drive(unit->cpu);
}

/* RDY rises once the port has been read and DAV is high. */
static void consider_ready(z8_handshake *unit)
{
    if (!unit->full && !unit->line && control_is_high(unit))
        circuit_schedule(&host_of(unit)->wiring, &unit->rise, unit->earliest);
}

/* DAV falls once there is a byte and the transfer before is over. */
static void consider_offering(z8_handshake *unit)
{
    if (unit->full && unit->line && control_is_high(unit))
        circuit_schedule(&host_of(unit)->wiring, &unit->fall, unit->earliest);
}

static void line_falls(void *context)
{
    z8_handshake *const unit = context;
    set_line(unit, false);
    if (unit->use.input)
        consider_ready(unit);
    else
        unit->full = false;
}

static void line_rises(void *context)
{
    z8_handshake *const unit = context;
    set_line(unit, true);
    if (!unit->use.input) {
        unit->earliest = time_max(unit->earliest, after(unit, PARAM_TdDO_DAV));
        consider_offering(unit);
    }
}

static void dav_changed(z8_handshake *unit, bool high)
{
    machine *const host = host_of(unit);
    if (high) {
        unit->earliest = after(unit, PARAM_TdDAVIr_RDY);
        consider_ready(unit);
        return;
    }
    const uint8_t byte = z8_port_pins(unit->cpu, unit->use.port);
    if (unit->full)
        machine_byte_lost(
            host, unit->use.port, byte, SIDE_DEVICE,
            "was never latched: DAV fell before the firmware had read the byte before");
    else
        unit->latch = byte;
    unit->full = true;
    circuit_cancel(&host->wiring, &unit->rise);
    if (unit->line && !unit->fall.scheduled)
        circuit_schedule(&host->wiring, &unit->fall, after(unit, PARAM_TdDAVIf_RDY));
}

static void rdy_changed(z8_handshake *unit, bool high)
{
    circuit *const wiring = &host_of(unit)->wiring;
    if (high) {
        unit->earliest = time_max(unit->earliest, after(unit, PARAM_TdDO_DAV));
        consider_offering(unit);
        return;
    }
    circuit_cancel(wiring, &unit->fall);
    if (!unit->line && !unit->rise.scheduled)
        circuit_schedule(wiring, &unit->rise, after(unit, PARAM_TdRDY_DAV));
}

static void control_changed(void *context, pin_levels before, pin_levels now)
{
    z8_handshake *const unit = context;
    if (!((levels_read(before) ^ levels_read(now)) & unit->control.pins))
        return;
    if (unit->use.input)
        dav_changed(unit, control_is_high(unit));
    else
        rdy_changed(unit, control_is_high(unit));
}

uint8_t z8_handshake_read(z8_handshake *unit, uint8_t pins)
{
    if (!unit->use.enabled || !unit->use.input)
        return pins;
    if (unit->full) {
        unit->full = false;
        consider_ready(unit);
        machine_yield(host_of(unit));
    }
    return (uint8_t)((unit->latch & unit->use.data_bits) | (pins & ~unit->use.data_bits));
}

void z8_handshake_write(z8_handshake *unit, uint8_t replaced)
{
    if (!unit->use.enabled || unit->use.input)
        return;
    const bool on_offer = !unit->line && !unit->rise.scheduled;
    if (unit->full || on_offer)
        machine_byte_lost(host_of(unit), unit->use.port, replaced, SIDE_FIRMWARE,
                          "was overwritten before the device had taken it");
    if (on_offer)
        return;
    unit->full = true;
    unit->earliest = after(unit, PARAM_TdDO_DAV);
    consider_offering(unit);
}

void z8_handshake_configure(z8_handshake *unit, const handshake_use *use)
{
    if (use->enabled != unit->use.enabled || use->input != unit->use.input) {
        circuit_cancel(&host_of(unit)->wiring, &unit->fall);
        circuit_cancel(&host_of(unit)->wiring, &unit->rise);
        unit->line = true;
        unit->full = false;
        unit->control.pins = use->enabled ? PIN_MASK(use->input ? use->dav : use->rdy) : 0;
    }
    unit->use = *use;
}

void z8_handshake_init(z8 *cpu, z8_handshake *unit)
{
    *unit = (z8_handshake){
        .cpu = cpu,
        .fall = {.fire = line_falls, .context = unit},
        .rise = {.fire = line_rises, .context = unit},
        .control = {.changed = control_changed, .context = unit},
    };
    for (chip_parameter delay = PARAM_TsDI_DAV; delay <= PARAM_TdRDY_DAV; delay++) {
        if (parameter_symbol(FAMILY_Z8, delay))
            unit->delays[delay - PARAM_TsDI_DAV] =
                parameter_limit(&cpu->host->layout->speed, delay, (bus_mode){0});
    }
    circuit_watch(&cpu->host->wiring, &unit->control);
}
