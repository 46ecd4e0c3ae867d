/* The checkers of everything but the bus: handshakes, the serial line, and the pulses on TIN,
 * the interrupt inputs and RESET. They see pin changes and nothing else. */
#ifndef Z8WAVE_TIMING_CHECKERS_PORT_CHECKERS_H
#define Z8WAVE_TIMING_CHECKERS_PORT_CHECKERS_H

#include <stdio.h>

#include "pins/timeline.h"
#include "timing/checkers/pin_use.h"
#include "timing/report.h"
#include "timing/tables.h"

/* Where the checkers write what they decode; any may be NO_SIGNAL. */
typedef struct {
    timeline *line; /* NULL if there is no waveform */
    signal_id tx_char, rx_char;
    signal_id handshake_state[PORT_COUNT], handshake_byte[PORT_COUNT];
    FILE *log; /* takes a line for each byte and character; may be NULL */
} port_signals;

typedef struct port_checkers port_checkers;

/* `seen` is the pins that are recorded. NULL if there is no memory. */
port_checkers *port_checkers_create(const chip_speed *speed, pin_mask seen, report *findings,
                                    const port_signals *signals);
void port_checkers_destroy(port_checkers *checkers);

/* In both, time never runs backwards. Several changes at one instant count as one, so an instant
 * is judged only when a later one is observed, or advanced to. */
void port_checkers_use(port_checkers *checkers, time_ps time, const pin_use *use);
void port_checkers_observe(port_checkers *checkers, time_ps time, pin_levels levels);

/* The pins that matter under the present use; changes of others need not be passed on, provided
 * that each change of use is followed by an observation. */
pin_mask port_checkers_pins(const port_checkers *checkers);

/* Says that nothing more changes before `time`. Returns the time before which the checkers will
 * add nothing to the timeline and report no violation: at most a serial frame earlier. */
time_ps port_checkers_advance(port_checkers *checkers, time_ps time);

/* Judges what was left unfinished. */
void port_checkers_finish(port_checkers *checkers, time_ps end);

#endif
