/* The 27 sources, 16 vectors and 8 levels, and which of them goes first. */
#ifndef Z8WAVE_SIM_SUPER8_INTERRUPTS_H
#define Z8WAVE_SIM_SUPER8_INTERRUPTS_H

#include "sim/super8/registers.h"

typedef struct {
    bool due, fast;
    uint8_t vector; /* its address */
} super8_interrupt;

/* The register IRQ. */
uint8_t super8_requesting_levels(const super8 *cpu);

/* What would be taken at an instruction boundary now. */
super8_interrupt super8_interrupt_due(const super8 *cpu);

/* Makes the core return if one is due, after a change to what is enabled. */
void super8_yield_to_interrupt(super8 *cpu);

#endif
