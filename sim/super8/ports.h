/* The five ports: what each pin is, what it drives, and the edges that ask for an interrupt. */
#ifndef Z8WAVE_SIM_SUPER8_PORTS_H
#define Z8WAVE_SIM_SUPER8_PORTS_H

#include "pins/circuit.h"
#include "sim/super8/registers.h"

typedef struct {
    pin_mask bus; /* floated or not */
    pin_mask outputs, open_drain;
    pin_mask lent, lent_high; /* where another unit's output replaces the latch */
    pin_mask pending;         /* P2AIP and P2BIP */
    pin_watcher interrupts;   /* its pins are the inputs with interrupt */
} super8_ports;

void super8_ports_create(super8 *cpu);
void super8_ports_reset(super8 *cpu);

/* Sets the pins and the bus up from the mode registers. */
void super8_ports_configure(super8 *cpu);

/* A port's data register. Reading takes the byte that a handshake has latched. */
uint8_t super8_port_peek(const super8 *cpu, uint8_t port);
uint8_t super8_port_read(super8 *cpu, uint8_t port);
void super8_port_write(super8 *cpu, uint8_t port, uint8_t value);

/* Gives a pin a unit's level in place of the latch's; LEVEL_FLOAT gives it back. The level shows
 * only while the pin is an output. */
void super8_port_lend(super8 *cpu, pin which, level value);

/* `at` is P2AIP or P2BIP. */
uint8_t super8_pending_peek(const super8 *cpu, cell at);
void super8_pending_clear(super8 *cpu, cell at, uint8_t bits);

static inline level level_if(bool high)
{
    return high ? LEVEL_HIGH : LEVEL_LOW;
}

#endif
