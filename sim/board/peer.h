/* The device at the far end of a handshake: a source that feeds a file, or a sink that fills one.
 */
#ifndef Z8WAVE_SIM_BOARD_PEER_H
#define Z8WAVE_SIM_BOARD_PEER_H

#include <stdio.h>

#include "sim/machine.h"

typedef struct peer peer;

/* A source reads its own file. A sink writes to `taken`, which may be NULL. */
peer *peer_create(machine *host, const board_peer *description, FILE *taken, failure *why);
void peer_destroy(peer *device);

/* Notes bytes that were never sent, and a handshake that the firmware never enabled. */
void peer_finish(peer *device);

#endif
