/* Puts the port checkers on a running machine's pins, and tells the report where the firmware was
 * at each finding. */
#ifndef Z8WAVE_SIM_LIVE_CHECKS_H
#define Z8WAVE_SIM_LIVE_CHECKS_H

#include "sim/machine.h"
#include "sim/trace/tracer.h"

typedef struct live_checks live_checks;

/* `trace` may be NULL. NULL if there is no memory. */
live_checks *live_checks_create(machine *host, tracer *trace, bool stop_on_violation);
void live_checks_destroy(live_checks *checks);

/* Judges all that lies before the present. Returns the time before which nothing more will be
 * added to the waveform. */
time_ps live_checks_advance(live_checks *checks);

void live_checks_finish(live_checks *checks);

#endif
