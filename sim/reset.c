#include "sim/reset.h"

#include "sim/machine.h"

#define STILL_LOW UINT64_MAX

static uint64_t start_after(const machine *host, time_ps rise)
{
    return machine_clock_from(host, rise + host->chip->reset_delay_us * PS_PER_US) +
           host->type->start_clocks;
}

static void pin_changed(void *context, pin_levels before, pin_levels after)
{
    machine *const host = context;
    if (!reads_high(after, PIN_RESET)) {
        host->reset.fell = true;
        host->reset.start = STILL_LOW;
    } else if (!reads_high(before, PIN_RESET) || host->reset.start == STILL_LOW) {
        host->reset.start = start_after(host, host->wiring.now);
    }
}

/* The pull-up takes over, so that a script or the watchdog can pull the pin low again. */
static void release(void *context)
{
    machine *const host = context;
    circuit_drive(&host->wiring, &host->reset.power_on, PIN_MASK(PIN_RESET), (pin_levels){0});
}

void reset_power_on(machine *host)
{
    const time_ps rise = crystal_time(&host->xtal, host->type->reset_periods);
    reset_logic *const reset = &host->reset;
    *reset = (reset_logic){
        .fell = true,
        .start = STILL_LOW,
        .first_start = start_after(host, rise),
        .power_on = {.levels = levels_all(PIN_MASK(PIN_RESET), LEVEL_LOW)},
        .release = {.fire = release, .context = host},
        .watcher = {.pins = PIN_MASK(PIN_RESET), .changed = pin_changed, .context = host},
    };
    circuit_add_driver(&host->wiring, &reset->power_on);
    circuit_watch(&host->wiring, &reset->watcher);
    circuit_schedule(&host->wiring, &reset->release, rise);
}

bool reset_holds(machine *host)
{
    reset_logic *const reset = &host->reset;
    if (UNLIKELY(reset->fell)) {
        reset->fell = false;
        host->type->reset(host->core);
        host->instruction_pc = host->pc;
        return true;
    }
    if (LIKELY(host->clock >= reset->start)) {
        if (!reset->started)
            reset->first_start = host->clock;
        reset->started = true;
        return false;
    }
    if (reset->start == STILL_LOW && bus_is_watched(&host->bus)) {
        for (uint64_t clock = host->clock; clock < host->deadline; clock++)
            bus_address_only(&host->bus, clock, CYCLE_RESET, 0);
    }
    host->clock = reset->start < host->deadline ? reset->start : host->deadline;
    return true;
}
