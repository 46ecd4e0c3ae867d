/* One prescaler and counter. It is not ticked: it works out where it has got to when asked. */
#ifndef Z8WAVE_SIM_Z8_TIMER_H
#define Z8WAVE_SIM_Z8_TIMER_H

#include <stdbool.h>
#include <stdint.h>

enum { TIMER_STEP_CLOCKS = 4 };
#define TIMER_NEVER UINT64_MAX

typedef struct {
    uint16_t initial; /* 1 to 256 */
    uint8_t divisor;  /* 1 to 64 */
    bool modulo;

    uint16_t count;
    uint8_t prescale;
    bool enabled;       /* a single pass clears it */
    bool clocked;       /* by the internal clock, at present */
    uint64_t next_step; /* of the divide-by-4, which runs on while the timer is not clocked */
    uint64_t ends;      /* of count, since power-on */
} z8_timer;

/* Takes the initial values from Tn and PREn. */
void timer_program(z8_timer *timer, uint8_t counter, uint8_t prescaler);

void timer_load(z8_timer *timer, uint64_t clock);
void timer_step(z8_timer *timer, uint64_t steps);

/* The timer as it is at `clock`, which includes a step at that clock. */
z8_timer timer_at(const z8_timer *timer, uint64_t clock);

/* The clock at which `ends` will reach `end`, or TIMER_NEVER. */
uint64_t timer_clock_of_end(const z8_timer *timer, uint64_t end);

static inline uint32_t timer_period(const z8_timer *timer)
{
    return (uint32_t)TIMER_STEP_CLOCKS * timer->divisor * timer->initial;
}

#endif
