/* The two 16-bit counters. A count is worked out when something needs it, and a zero is an event
 * only if it moves a pin or raises an interrupt. */
#ifndef Z8WAVE_SIM_SUPER8_COUNTERS_H
#define Z8WAVE_SIM_SUPER8_COUNTERS_H

#include "pins/circuit.h"
#include "sim/super8/registers.h"

typedef struct {
    super8 *cpu;
    uint8_t index;
    uint8_t lines;  /* its two pins, as last seen */
    uint32_t count; /* counter 1 holds all 32 bits of a cascade */
    uint64_t tick;  /* of XTAL/4, up to which `count` is right */
    bool triggered;
    bool finished;     /* a single count has ended */
    bool second_value; /* bi-value: the capture register was loaded last */
    bool ended;        /* the end-of-count bit */
    bool output;
    event zero;
    pin_watcher watcher;
} super8_counter;

void super8_counters_create(super8 *cpu);
void super8_counters_reset(super8 *cpu);
uint8_t super8_counters_peek(const super8 *cpu, cell at);
void super8_counters_write(super8 *cpu, cell at, uint8_t value);
bool super8_counter_requests(const super8_counter *counter);

#endif
