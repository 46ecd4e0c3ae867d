/* The port checkers on a bench: pins are moved by hand, and the report is read back. */
#ifndef Z8WAVE_TESTS_TIMING_CHECKERS_PORT_RIG_H
#define Z8WAVE_TESTS_TIMING_CHECKERS_PORT_RIG_H

#include "tests/support/unit_test.h"
#include "timing/checkers/port_checkers.h"

typedef struct {
    report findings;
    port_checkers *checkers;
    pin_levels levels;
    char failed[256];
} port_rig;

/* Every pin floats at time 0, when the use begins. */
void port_rig_open(port_rig *bench, chip_speed speed, const pin_use *use,
                   const port_signals *signals);
void port_rig_close(port_rig *bench);

void port_rig_drive(port_rig *bench, time_ps time, pin_mask pins, pin_levels levels);
void port_rig_set(port_rig *bench, time_ps time, pin which, bool high);

/* Finishes, and returns the symbols of the rows that failed, with a space between them. */
const char *port_rig_violations(port_rig *bench, time_ps end);

const check *port_rig_row(port_rig *bench, const char *device, const char *symbol);

/* The note with this symbol, or NULL. */
const note *port_rig_note(const port_rig *bench, const char *symbol);

#endif
