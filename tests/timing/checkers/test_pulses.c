/* Each width exactly at its limit and 1 ps short. At 8 MHz, TpC is 125 ns. */
#include "tests/timing/checkers/port_rig.h"

static const chip_speed z8 = {FAMILY_Z8, 8, 8000000};

typedef enum { SHORTEN_LOW, SHORTEN_HIGH } shortened;

static void try_pulses(chip_speed speed, pin_use use, pin which, time_ps low_ns, time_ps high_ns,
                       shortened part, const char *symbol)
{
    for (time_ps nudge = 0; nudge <= 1; nudge++) {
        port_rig bench;
        port_rig_open(&bench, speed, &use, NULL);
        const time_ps rise = PS_PER_US + low_ns * PS_PER_NS - (part == SHORTEN_LOW ? nudge : 0);
        port_rig_set(&bench, PS_PER_US, which, false);
        port_rig_set(&bench, rise, which, true);
        port_rig_set(&bench, rise + high_ns * PS_PER_NS - (part == SHORTEN_HIGH ? nudge : 0), which,
                     false);
        assert_string_equal(port_rig_violations(&bench, PS_PER_MS), nudge ? symbol : "");
        assert_true(port_rig_row(&bench, "cpu", symbol)->margin == -nudge);
        port_rig_close(&bench);
    }
}

static void the_timer_input(void **state)
{
    (void)state;
    const pin_use use = {.timer_inputs = PIN_MASK(PIN_P31)};
    try_pulses(z8, use, PIN_P31, 100, 2000, SHORTEN_LOW, "TwTinL");
    try_pulses((chip_speed){FAMILY_Z8, 12, 12000000}, use, PIN_P31, 70, 2000, SHORTEN_LOW,
               "TwTinL");
    try_pulses(z8, use, PIN_P31, 2000, 375, SHORTEN_HIGH, "TwTinH");
    try_pulses(z8, use, PIN_P31, 500, 500, SHORTEN_HIGH, "TpTin");
}

static void the_interrupt_inputs(void **state)
{
    (void)state;
    for (pin which = PIN_P30; which <= PIN_P33; which++) {
        const pin_use use = {.interrupt_inputs = PIN_MASK(which)};
        try_pulses(z8, use, which, which == PIN_P30 ? 375 : 100, 2000, SHORTEN_LOW, "TwIL");
        try_pulses(z8, use, which, 2000, 375, SHORTEN_HIGH, "TwIH");
    }
}

static void reset(void **state)
{
    (void)state;
    try_pulses(z8, (pin_use){0}, PIN_RESET, 18 * 125, 10, SHORTEN_LOW, "TwRESET");
    try_pulses((chip_speed){FAMILY_SUPER8, 20, 20000000}, (pin_use){0}, PIN_RESET, 18 * 100, 10,
               SHORTEN_LOW, "TwRESET");
}

static void a_pulse_that_began_before_anyone_listened_is_not_judged(void **state)
{
    (void)state;
    port_rig bench;
    port_rig_open(&bench, z8, &(pin_use){0}, NULL);
    port_rig_set(&bench, 1000, PIN_P32, false);
    port_checkers_use(bench.checkers, 2000, &(pin_use){.interrupt_inputs = PIN_MASK(PIN_P32)});
    port_checkers_observe(bench.checkers, 2000, bench.levels);
    port_rig_set(&bench, 3000, PIN_P32, true);
    assert_string_equal(port_rig_violations(&bench, PS_PER_MS), "");
    port_rig_close(&bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_timer_input),
        cmocka_unit_test(the_interrupt_inputs),
        cmocka_unit_test(reset),
        cmocka_unit_test(a_pulse_that_began_before_anyone_listened_is_not_judged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
