#include "sim/z8/timer.h"

enum { PRE_MODULO = 0x01, COUNT_FULL = 256, DIVISOR_FULL = 64 };

void timer_program(z8_timer *timer, uint8_t counter, uint8_t prescaler)
{
    timer->initial = counter ? counter : COUNT_FULL;
    timer->divisor = prescaler >> 2 ? prescaler >> 2 : DIVISOR_FULL;
    timer->modulo = prescaler & PRE_MODULO;
}

void timer_load(z8_timer *timer, uint64_t clock)
{
    timer->count = timer->initial;
    timer->prescale = timer->divisor;
    timer->next_step = clock + TIMER_STEP_CLOCKS;
}

void timer_step(z8_timer *timer, uint64_t steps)
{
    if (steps < timer->prescale) {
        timer->prescale = (uint8_t)(timer->prescale - steps);
        return;
    }
    steps -= timer->prescale;
    uint64_t wraps = 1 + steps / timer->divisor;
    timer->prescale = (uint8_t)(timer->divisor - steps % timer->divisor);
    if (wraps < timer->count) {
        timer->count = (uint16_t)(timer->count - wraps);
        return;
    }
    wraps -= timer->count;
    timer->ends++;
    if (timer->modulo) {
        timer->ends += wraps / timer->initial;
        timer->count = (uint16_t)(timer->initial - wraps % timer->initial);
    } else {
        timer->count = COUNT_FULL; /* which reads as 00 */
        timer->prescale = timer->divisor;
        timer->enabled = timer->clocked = false;
    }
}

z8_timer timer_at(const z8_timer *timer, uint64_t clock)
{
    z8_timer later = *timer;
    if (clock >= timer->next_step) {
        const uint64_t steps = (clock - timer->next_step) / TIMER_STEP_CLOCKS + 1;
        later.next_step += steps * TIMER_STEP_CLOCKS;
        if (timer->clocked)
            timer_step(&later, steps);
    }
    return later;
}

uint64_t timer_clock_of_end(const z8_timer *timer, uint64_t end)
{
    if (end <= timer->ends)
        return 0;
    const uint64_t reloads = end - timer->ends - 1;
    if (!timer->clocked || (reloads > 0 && !timer->modulo))
        return TIMER_NEVER;
    const uint64_t steps = timer->prescale - 1U + (timer->count - 1U) * timer->divisor;
    return timer->next_step + steps * TIMER_STEP_CLOCKS + reloads * timer_period(timer);
}
