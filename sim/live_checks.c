#include "sim/live_checks.h"

#include <stdlib.h>

enum { REMEMBERED_CHANGES = 64 };

struct live_checks {
    machine *host;
    tracer *trace;
    bool stop_on_violation;
    port_checkers *checkers;
    pin_watcher pins;
    use_watcher use;
    event judge;

    /* A checker judges an edge only once its instant is over, when the PC may have moved on. */
    struct {
        time_ps time;
        uint16_t pc;
    } changes[REMEMBERED_CHANGES];
    uint64_t change_count;
};

static void observe(live_checks *checks)
{
    machine *const host = checks->host;
    const size_t slot = checks->change_count++ % REMEMBERED_CHANGES;
    checks->changes[slot].time = host->wiring.now;
    checks->changes[slot].pc = host->instruction_pc;
    port_checkers_observe(checks->checkers, host->wiring.now, host->wiring.levels);
    if (checks->stop_on_violation)
        circuit_schedule(&host->wiring, &checks->judge, host->wiring.now + 1);
}

static void pins_changed(void *context, pin_levels before, pin_levels after)
{
    (void)before, (void)after;
    observe(context);
}

static void use_changed(void *context)
{
    live_checks *const checks = context;
    port_checkers_use(checks->checkers, checks->host->wiring.now, &checks->host->use);
    checks->pins.pins = port_checkers_pins(checks->checkers);
    observe(checks);
}

static void judge_now(void *context)
{
    live_checks_advance(context);
}

static void locate(void *context, occasion *when)
{
    const live_checks *const checks = context;
    when->has_pc = true;
    when->pc = checks->host->instruction_pc;
    if (when->time >= checks->host->wiring.now)
        return;
    for (uint64_t back = 1; back <= checks->change_count && back <= REMEMBERED_CHANGES; back++) {
        const size_t slot = (checks->change_count - back) % REMEMBERED_CHANGES;
        when->pc = checks->changes[slot].pc;
        if (checks->changes[slot].time <= when->time)
            return;
    }
}

static void violated(void *context, const check *row, time_ps time)
{
    const live_checks *const checks = context;
    if (checks->trace)
        tracer_violation(checks->trace, row, time);
    if (checks->stop_on_violation)
        machine_stop(checks->host, STOP_VIOLATION);
}

live_checks *live_checks_create(machine *host, tracer *trace, bool stop_on_violation)
{
    live_checks *const checks = calloc(1, sizeof *checks);
    if (!checks)
        return NULL;
    const port_signals signals = trace ? tracer_port_signals(trace) : (port_signals){0};
    checks->checkers =
        port_checkers_create(&host->layout->speed, host->chip->pins, host->findings, &signals);
    if (!checks->checkers) {
        free(checks);
        return NULL;
    }
    checks->host = host;
    checks->trace = trace;
    checks->stop_on_violation = stop_on_violation;
    checks->pins = (pin_watcher){
        .pins = port_checkers_pins(checks->checkers), .changed = pins_changed, .context = checks};
    checks->use = (use_watcher){.changed = use_changed, .context = checks};
    checks->judge = (event){.fire = judge_now, .context = checks};
    circuit_watch(&host->wiring, &checks->pins);
    machine_watch_use(host, &checks->use);
    host->findings->locate = locate;
    host->findings->violated = violated;
    host->findings->context = checks;
    return checks;
}

void live_checks_destroy(live_checks *checks)
{
    if (checks)
        port_checkers_destroy(checks->checkers);
    free(checks);
}

time_ps live_checks_advance(live_checks *checks)
{
    return port_checkers_advance(checks->checkers, checks->host->wiring.now);
}

void live_checks_finish(live_checks *checks)
{
    port_checkers_finish(checks->checkers, checks->host->wiring.now);
}
