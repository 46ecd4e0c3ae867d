/* Fetches and runs instructions. */
#ifndef Z8WAVE_SIM_SUPER8_EXECUTE_H
#define Z8WAVE_SIM_SUPER8_EXECUTE_H

#include "sim/super8/state.h"

/* From the machine's PC and clock: one at least, then on to its deadline or a breakpoint. */
void super8_execute(super8 *cpu);

/* The fetch that opens an instruction or an interrupt at the boundary `clock`. After a short
 * instruction it has begun a machine cycle earlier, and holds DS low for that much longer. */
bus_result super8_first_fetch(super8 *cpu, uint64_t clock, cycle_kind kind, uint16_t address);

#endif
