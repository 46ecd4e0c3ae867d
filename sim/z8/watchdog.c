/* The Z08617's watchdog. */
#include "pins/support/words.h"
#include "sim/z8/z8.h"

#define TIMEOUT (50 * PS_PER_MS)
#define PULSE (10 * PS_PER_US) /* the datasheet gives 8 to 15 */

static void drive_wdtout(z8 *cpu, level value)
{
    const pin_mask wdtout = PIN_MASK(PIN_WDTOUT);
    circuit_drive(&cpu->host->wiring, &cpu->host->chip_pins, wdtout, levels_all(wdtout, value));
}

/* On a chip whose oscillator is at its slowest, the same instructions must still fit in. */
static void judge_gap(z8 *cpu)
{
    machine *const host = cpu->host;
    const uint8_t tolerance = host->chip->clock_tolerance_percent;
    check *const row = report_check(host->findings, "cpu", "watchdog", SIDE_FIRMWARE);
    if (row->count == 0)
        append_text(row->detail, sizeof row->detail,
                    "the longest gap between WDT instructions: 50 ms, less %u%% for the oscillator",
                    tolerance);
    check_maximum(host->findings, row, TIMEOUT / 100 * (100 - tolerance),
                  host->wiring.now - cpu->watchdog.refreshed, occasion_at(host->wiring.now));
}

static void restart(z8 *cpu)
{
    circuit *const wiring = &cpu->host->wiring;
    cpu->watchdog.running = true;
    cpu->watchdog.refreshed = wiring->now;
    circuit_schedule(wiring, &cpu->watchdog.timeout, wiring->now + TIMEOUT);
    machine_yield(cpu->host);
}

static void time_out(void *context)
{
    z8 *const cpu = context;
    circuit *const wiring = &cpu->host->wiring;
    check_breach(cpu->host->findings,
                 report_check(cpu->host->findings, "cpu", "watchdog-timeout", SIDE_FIRMWARE),
                 occasion_at(wiring->now), "no WDT instruction for 50 ms: WDTOUT was pulsed");
    cpu->watchdog.hot = true;
    drive_wdtout(cpu, LEVEL_LOW);
    circuit_schedule(wiring, &cpu->watchdog.pulse_end, wiring->now + PULSE);
    circuit_schedule(wiring, &cpu->watchdog.timeout, wiring->now + TIMEOUT);
}

static void end_pulse(void *context)
{
    drive_wdtout(context, LEVEL_FLOAT);
}

void z8_watchdog_start(z8 *cpu)
{
    if (chip_has(cpu->host->chip, HAS_WATCHDOG))
        restart(cpu);
}

void z8_watchdog_refresh(z8 *cpu, uint64_t clock)
{
    machine_sync(cpu->host, clock);
    judge_gap(cpu);
    restart(cpu);
}

void z8_watchdog_stop(z8 *cpu)
{
    if (cpu->watchdog.running)
        judge_gap(cpu);
    cpu->watchdog.running = false;
    circuit_cancel(&cpu->host->wiring, &cpu->watchdog.timeout);
}

void z8_watchdog_init(z8 *cpu)
{
    cpu->watchdog.timeout = (event){.fire = time_out, .context = cpu};
    cpu->watchdog.pulse_end = (event){.fire = end_pulse, .context = cpu};
}
