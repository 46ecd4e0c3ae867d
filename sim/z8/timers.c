/* T0 and T1 in the chip: their mode register, their interrupts, TIN and TOUT. */
#include <string.h>

#include "sim/z8/z8.h"

enum {
    TMR_LOAD_T0 = 0x01,
    TMR_ENABLE_T0 = 0x02,
    TMR_LOAD_T1 = 0x04,
    TMR_ENABLE_T1 = 0x08,
    PRE1_INTERNAL_CLOCK = 0x02,
};

typedef enum { TOUT_OFF, TOUT_T0, TOUT_T1, TOUT_CLOCK } tout_mode;
typedef enum { TIN_CLOCK, TIN_GATE, TIN_TRIGGER, TIN_RETRIGGER, TIN_UNUSED } tin_mode;

static tout_mode tout_of(const z8 *cpu)
{
    return (tout_mode)(cpu->registers[Z8_TMR] >> 6);
}

static tin_mode tin_of(const z8 *cpu)
{
    if (cpu->registers[Z8_PRE1] & PRE1_INTERNAL_CLOCK)
        return TIN_UNUSED;
    return (tin_mode)(cpu->registers[Z8_TMR] >> 4 & 3);
}

bool z8_tout_enabled(const z8 *cpu)
{
    return tout_of(cpu) != TOUT_OFF;
}

bool z8_tin_heeded(const z8 *cpu)
{
    return tin_of(cpu) != TIN_UNUSED && cpu->timers.t1.enabled;
}

static void set_tout(z8 *cpu, bool high)
{
    cpu->timers.tout = high;
    z8_port3_drive(cpu);
}

static void schedule_end(z8 *cpu, const z8_timer *timer, event *end, bool matters)
{
    const uint64_t clock = matters ? timer_clock_of_end(timer, timer->ends + 1) : TIMER_NEVER;
    circuit_schedule(&cpu->host->wiring, end,
                     clock == TIMER_NEVER ? TIME_NEVER : machine_time(cpu->host, clock));
}

/* As the UART's clock T0 needs no events: the UART works out the ends that it cares about. */
static void schedule_t0(z8 *cpu)
{
    z8_timers *const timers = &cpu->timers;
    const bool serial = cpu->registers[Z8_P3M] & P3M_SERIAL;
    timers->t0.clocked = timers->t0.enabled;
    schedule_end(cpu, &timers->t0, &timers->t0_end,
                 !serial || !timers->t0.modulo || tout_of(cpu) == TOUT_T0);
}

static void schedule_t1(z8 *cpu)
{
    z8_timers *const timers = &cpu->timers;
    const tin_mode mode = tin_of(cpu);
    timers->triggered &= timers->t1.enabled;
    timers->t1.clocked =
        timers->t1.enabled && mode != TIN_CLOCK &&
        (mode == TIN_UNUSED || (mode == TIN_GATE ? timers->tin : timers->triggered));
    schedule_end(cpu, &timers->t1, &timers->t1_end, true);
}

static void count_ended(z8 *cpu, tout_mode which, uint64_t clock)
{
    const bool is_t0 = which == TOUT_T0;
    if (tout_of(cpu) == which)
        set_tout(cpu, !cpu->timers.tout);
    if (!is_t0 || !(cpu->registers[Z8_P3M] & P3M_SERIAL))
        z8_request(cpu, is_t0 ? IRQ_T0_SEND : IRQ_T1, clock);
    if (!(is_t0 ? cpu->timers.t0.enabled : cpu->timers.t1.enabled)) {
        cpu->registers[Z8_TMR] &= (uint8_t) ~(is_t0 ? TMR_ENABLE_T0 : TMR_ENABLE_T1);
        z8_publish_use(cpu);
    }
}

static void reach_end(z8 *cpu, z8_timer *timer, tout_mode which)
{
    const uint64_t clock = timer_clock_of_end(timer, timer->ends + 1);
    *timer = timer_at(timer, clock);
    count_ended(cpu, which, clock);
}

static void t0_ended(void *context)
{
    z8 *const cpu = context;
    reach_end(cpu, &cpu->timers.t0, TOUT_T0);
    schedule_t0(cpu);
}

static void t1_ended(void *context)
{
    z8 *const cpu = context;
    reach_end(cpu, &cpu->timers.t1, TOUT_T1);
    schedule_t1(cpu);
}

static void load(z8 *cpu, z8_timer *timer, tout_mode which, uint64_t clock)
{
    timer_load(timer, clock);
    if (tout_of(cpu) == which)
        set_tout(cpu, true);
}

static void tin_fell(z8 *cpu, uint64_t clock)
{
    z8_timers *const timers = &cpu->timers;
    const tin_mode mode = tin_of(cpu);
    if (mode == TIN_CLOCK) {
        const uint64_t ends = timers->t1.ends;
        timer_step(&timers->t1, 1);
        if (timers->t1.ends != ends)
            count_ended(cpu, TOUT_T1, clock);
    } else if (mode == TIN_RETRIGGER || (mode == TIN_TRIGGER && !timers->triggered)) {
        load(cpu, &timers->t1, TOUT_T1, clock);
        timers->triggered = true;
    }
}

static void tin_arrived(void *context)
{
    z8 *const cpu = context;
    z8_timers *const timers = &cpu->timers;
    const tin_sample sample = timers->tin_samples[0];
    memmove(timers->tin_samples, timers->tin_samples + 1, --timers->tin_count * sizeof sample);
    if (timers->tin_count > 0)
        circuit_schedule(&cpu->host->wiring, &timers->tin_arrival,
                         machine_time(cpu->host, timers->tin_samples[0].clock));
    /* An end of count at this very clock comes first. */
    if (timer_clock_of_end(&timers->t1, timers->t1.ends + 1) <= sample.clock)
        t1_ended(cpu);
    timers->t1 = timer_at(&timers->t1, sample.clock);
    timers->tin = sample.high;
    if (sample.fell && timers->t1.enabled)
        tin_fell(cpu, sample.clock);
    schedule_t1(cpu);
}

static void tin_changed(void *context, pin_levels before, pin_levels after)
{
    z8 *const cpu = context;
    z8_timers *const timers = &cpu->timers;
    const bool high = reads_high(after, PIN_P31);
    if (high == reads_high(before, PIN_P31))
        return;
    const uint64_t clock =
        machine_clock_from(cpu->host, cpu->host->wiring.now) + Z8_SYNCHRONISER_CLOCKS;
    if (timers->tin_count == 0)
        circuit_schedule(&cpu->host->wiring, &timers->tin_arrival, machine_time(cpu->host, clock));
    if (timers->tin_count == 0 || timers->tin_samples[timers->tin_count - 1].clock != clock)
        timers->tin_samples[timers->tin_count++] = (tin_sample){.clock = clock};
    timers->tin_samples[timers->tin_count - 1].fell |= !high;
    timers->tin_samples[timers->tin_count - 1].high = high;
}

static void clock_out(void *context)
{
    z8 *const cpu = context;
    const uint64_t half = cpu->timers.half_clock++, clock = half / 2;
    const time_ps start = machine_time(cpu->host, clock), end = machine_time(cpu->host, clock + 1);
    set_tout(cpu, half % 2 == 0);
    circuit_schedule(&cpu->host->wiring, &cpu->timers.clock_out,
                     half % 2 ? end : (start + end) / 2);
}

void z8_timers_catch_up(z8 *cpu, uint64_t clock)
{
    cpu->timers.t0 = timer_at(&cpu->timers.t0, clock);
    cpu->timers.t1 = timer_at(&cpu->timers.t1, clock);
}

static void enable(z8_timer *timer, bool enabled, uint64_t clock)
{
    if (enabled && !timer->enabled)
        timer->next_step = clock + TIMER_STEP_CLOCKS;
    timer->enabled = enabled;
}

void z8_timers_written(z8 *cpu, uint64_t clock)
{
    z8_timers *const timers = &cpu->timers;
    uint8_t *const registers = cpu->registers;
    timer_program(&timers->t0, registers[Z8_T0], registers[Z8_PRE0]);
    timer_program(&timers->t1, registers[Z8_T1], registers[Z8_PRE1]);
    enable(&timers->t0, registers[Z8_TMR] & TMR_ENABLE_T0, clock);
    enable(&timers->t1, registers[Z8_TMR] & TMR_ENABLE_T1, clock);
    if (registers[Z8_TMR] & TMR_LOAD_T0)
        load(cpu, &timers->t0, TOUT_T0, clock);
    if (registers[Z8_TMR] & TMR_LOAD_T1)
        load(cpu, &timers->t1, TOUT_T1, clock);
    registers[Z8_TMR] &= (uint8_t) ~(TMR_LOAD_T0 | TMR_LOAD_T1);

    /* P31 is followed only while it is TIN, since it is busy as a handshake line too. */
    if (!timers->tin_pin.pins && timers->tin_count == 0)
        timers->tin = reads_high(cpu->host->wiring.levels, PIN_P31);
    timers->tin_pin.pins = z8_tin_heeded(cpu) ? PIN_MASK(PIN_P31) : 0;

    if (tout_of(cpu) != TOUT_CLOCK) {
        circuit_cancel(&cpu->host->wiring, &timers->clock_out);
    } else if (!timers->clock_out.scheduled) {
        timers->half_clock = 2 * clock;
        clock_out(cpu);
    }
    schedule_t0(cpu);
    schedule_t1(cpu);
    z8_uart_schedule(cpu);
    z8_port3_drive(cpu);
}

void z8_timers_reset(z8 *cpu)
{
    cpu->timers.tout = true;
    z8_timers_catch_up(cpu, cpu->host->clock);
    z8_timers_written(cpu, cpu->host->clock);
}

void z8_timers_init(z8 *cpu)
{
    z8_timers *const timers = &cpu->timers;
    timer_program(&timers->t0, 0, 0);
    timer_load(&timers->t0, 0);
    timers->t1 = timers->t0;
    timers->t0_end = (event){.fire = t0_ended, .context = cpu};
    timers->t1_end = (event){.fire = t1_ended, .context = cpu};
    timers->tin_arrival = (event){.fire = tin_arrived, .context = cpu};
    timers->clock_out = (event){.fire = clock_out, .context = cpu};
    timers->tin_pin = (pin_watcher){.changed = tin_changed, .context = cpu};
    circuit_watch(&cpu->host->wiring, &timers->tin_pin);
}
