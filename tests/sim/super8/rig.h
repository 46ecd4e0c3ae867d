/* A Z8800 on the default board, whose 64K of RAM a test may fill. */
#ifndef Z8WAVE_TESTS_SIM_SUPER8_RIG_H
#define Z8WAVE_TESTS_SIM_SUPER8_RIG_H

#include "sim/machine.h"

typedef struct {
    board *layout;
    report findings;
    machine *host;
    uint8_t *memory;
} super8_rig;

/* Leaves it at the boundary before its first instruction. */
void rig_open(super8_rig *rig);
void rig_close(super8_rig *rig);

/* Seeded, and the same everywhere. */
uint8_t rig_random(uint64_t *seed);

#endif
