#include "timing/checkers/pulses.h"

static const gauge_label labels[PULSE_GAUGE_COUNT] = {
    [PULSE_TIMER_LOW] = {PARAM_TwTinL, SIDE_DEVICE, "TIN must stay low this long"},
    [PULSE_TIMER_HIGH] = {PARAM_TwTinH, SIDE_DEVICE, "TIN must stay high this long"},
    [PULSE_TIMER_PERIOD] = {PARAM_TpTin, SIDE_DEVICE, "falls of TIN must be this far apart"},
    [PULSE_INTERRUPT_LOW] = {PARAM_TwIL, SIDE_DEVICE, "an interrupt input must stay low this long"},
    [PULSE_INTERRUPT_LOW_P30] = {PARAM_TwIL_P30, SIDE_DEVICE, "P30 must stay low this long"},
    [PULSE_INTERRUPT_HIGH] = {PARAM_TwIH, SIDE_DEVICE,
                              "an interrupt input must stay high this long"},
    [PULSE_RESET] = {PARAM_TwRESET, SIDE_BOARD, "RESET must stay low this long"},
};

void pulses_init(pulse_checker *checker, const chip_speed *speed, pin_mask seen, report *findings)
{
    *checker = (pulse_checker){.seen = seen};
    for (size_t i = 0; i < PULSE_GAUGE_COUNT; i++)
        checker->gauges[i] = gauge_for(findings, "cpu", speed, (bus_mode){0}, &labels[i]);
}

void pulses_watch(pulse_checker *checker, pin_mask timer_inputs, pin_mask interrupt_inputs,
                  pin_levels levels)
{
    const pin_mask pins = (timer_inputs | interrupt_inputs | PIN_MASK(PIN_RESET)) & checker->seen;
    const pin_mask added = pins & ~checker->pins;
    for (pin_mask rest = added; rest; rest &= rest - 1)
        checker->fell[lowest_pin(rest)] = checker->rose[lowest_pin(rest)] = UNSEEN;
    checker->high = (checker->high & ~added) | (levels_read(levels) & added);
    checker->timer_inputs = timer_inputs;
    checker->interrupt_inputs = interrupt_inputs;
    checker->pins = pins;
}

static void rise(pulse_checker *checker, pin which, occasion now)
{
    const gauge *const gauges = checker->gauges;
    const time_ps fell = checker->fell[which];
    if (checker->timer_inputs & PIN_MASK(which))
        gauge_since(&gauges[PULSE_TIMER_LOW], fell, now);
    if (checker->interrupt_inputs & PIN_MASK(which))
        gauge_since(&gauges[which == PIN_P30 ? PULSE_INTERRUPT_LOW_P30 : PULSE_INTERRUPT_LOW], fell,
                    now);
    if (which == PIN_RESET)
        gauge_since(&gauges[PULSE_RESET], fell, now);
    checker->rose[which] = now.time;
}

static void fall(pulse_checker *checker, pin which, occasion now)
{
    const gauge *const gauges = checker->gauges;
    if (checker->timer_inputs & PIN_MASK(which)) {
        gauge_since(&gauges[PULSE_TIMER_HIGH], checker->rose[which], now);
        gauge_since(&gauges[PULSE_TIMER_PERIOD], checker->fell[which], now);
    }
    if (checker->interrupt_inputs & PIN_MASK(which))
        gauge_since(&gauges[PULSE_INTERRUPT_HIGH], checker->rose[which], now);
    checker->fell[which] = now.time;
}

void pulses_step(pulse_checker *checker, occasion now, pin_levels levels)
{
    const pin_mask high = levels_read(levels);
    for (pin_mask moved = (high ^ checker->high) & checker->pins; moved; moved &= moved - 1) {
        const pin which = lowest_pin(moved);
        if (high & PIN_MASK(which))
            rise(checker, which, now);
        else
            fall(checker, which, now);
    }
    checker->high = high;
}
