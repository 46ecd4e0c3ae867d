/* The RESET pin: the board's power-on pulse, and the time from its rise to the first fetch. */
#ifndef Z8WAVE_SIM_RESET_H
#define Z8WAVE_SIM_RESET_H

#include "pins/circuit.h"

struct machine;

typedef struct {
    bool fell;      /* and the core has not been reset yet */
    uint64_t start; /* the clock of the first fetch; UINT64_MAX while RESET is low */
    bool started;
    uint64_t first_start; /* that of the run's first instruction: foreseen until `started` */
    pin_driver power_on;
    event release;
    pin_watcher watcher;
} reset_logic;

void reset_power_on(struct machine *host);

/* If the chip is in reset, spends the clocks up to the machine's deadline there. */
bool reset_holds(struct machine *host);

#endif
