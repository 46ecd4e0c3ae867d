/* The widths of pulses on TIN, the interrupt inputs and RESET. */
#ifndef Z8WAVE_TIMING_CHECKERS_PULSES_H
#define Z8WAVE_TIMING_CHECKERS_PULSES_H

#include "pins/levels.h"
#include "timing/checkers/gauge.h"

typedef enum {
    PULSE_TIMER_LOW,
    PULSE_TIMER_HIGH,
    PULSE_TIMER_PERIOD,
    PULSE_INTERRUPT_LOW,
    PULSE_INTERRUPT_LOW_P30,
    PULSE_INTERRUPT_HIGH,
    PULSE_RESET,
    PULSE_GAUGE_COUNT
} pulse_gauge;

typedef struct {
    gauge gauges[PULSE_GAUGE_COUNT];
    pin_mask seen, timer_inputs, interrupt_inputs;
    pin_mask pins; /* all that are watched */
    pin_mask high;
    time_ps fell[PIN_COUNT], rose[PIN_COUNT];
} pulse_checker;

void pulses_init(pulse_checker *checker, const chip_speed *speed, pin_mask seen, report *findings);

/* A pin that is new to the watch begins at `levels`; the pulse that it is in is not judged. */
void pulses_watch(pulse_checker *checker, pin_mask timer_inputs, pin_mask interrupt_inputs,
                  pin_levels levels);

void pulses_step(pulse_checker *checker, occasion now, pin_levels levels);

#endif
