/* The timer's arithmetic against a counter that is ticked clock by clock. */
#include <stdlib.h>

#include "sim/z8/timer.h"
#include "tests/support/unit_test.h"

static void tick(z8_timer *timer, uint64_t clock)
{
    if (clock != timer->next_step)
        return;
    timer->next_step += 4;
    if (!timer->clocked || --timer->prescale > 0)
        return;
    timer->prescale = timer->divisor;
    if (--timer->count > 0)
        return;
    timer->ends++;
    timer->count = timer->modulo ? timer->initial : 256;
    timer->clocked = timer->modulo;
}

static void agrees_with_ticking(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int round = 0; round < 300; round++) {
        z8_timer start = {.enabled = true, .clocked = true};
        timer_program(&start, (uint8_t)(nrand48(seed) % 9), (uint8_t)(nrand48(seed) % 32));
        timer_load(&start, 7);
        timer_program(&start, (uint8_t)(nrand48(seed) % 9), (uint8_t)(nrand48(seed) % 32));
        z8_timer ticked = start;
        for (uint64_t clock = 7; clock < 3000; clock++) {
            const uint64_t ends = ticked.ends;
            tick(&ticked, clock);
            const z8_timer computed = timer_at(&start, clock);
            assert_int_equal(computed.count, ticked.count);
            assert_int_equal(computed.ends, ticked.ends);
            if (ticked.ends != ends)
                assert_int_equal(timer_clock_of_end(&start, ticked.ends), clock);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_ticking)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
