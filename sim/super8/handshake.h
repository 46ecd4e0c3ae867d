/* The two handshake channels. Each edge that the chip makes lies at its limit in the datasheet. */
#ifndef Z8WAVE_SIM_SUPER8_HANDSHAKE_H
#define Z8WAVE_SIM_SUPER8_HANDSHAKE_H

#include "pins/circuit.h"
#include "sim/super8/registers.h"
#include "timing/checkers/pin_use.h"

/* "In" is P24 or P34: DAV for input, RDY for output. "Out" is the other, on P25 or P35. */
typedef struct {
    super8 *cpu;
    handshake_use use;
    time_ps to_fall, to_rise; /* from the edge of "in" that asks for it to that edge of "out" */
    time_ps setup, width;     /* of an output, with its deskew */

    uint8_t latch;
    bool full;      /* input: latched and not yet read. Output: written and not yet taken */
    bool owes_edge; /* input: RDY has yet to fall. Output: DAV has yet to rise */
    bool out_low;
    time_ps filled_at, in_rose_at, in_fell_at, out_moved_at;
    event move;
    pin_watcher watcher;
} super8_handshake;

void super8_handshakes_create(super8 *cpu);

/* Follows H0C, H1C and the ports' modes. A channel whose port, direction or mode changes starts
 * afresh. */
void super8_handshakes_configure(super8 *cpu);

/* What reading a port gives when its pins carry `pins`. */
uint8_t super8_handshake_peek(const super8 *cpu, uint8_t port, uint8_t pins);

/* The port has been read; the port is about to be written. */
void super8_handshake_read(super8 *cpu, uint8_t port);
void super8_handshake_write(super8 *cpu, uint8_t port);

/* Whether it has a byte to be read, or room for one to be written. */
static inline bool super8_handshake_ready(const super8_handshake *channel)
{
    return channel->use.enabled &&
           (channel->use.input ? channel->full : !channel->full && !channel->out_low);
}

#endif
