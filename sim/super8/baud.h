/* The UART's clocks: the baud generator, P20 and P21, and the clock output.
 *
 * A clock's edges are numbered from 1, and the odd ones fall. Whoever needs an edge sets an alarm
 * for it, without knowing whether the crystal or a pin will bring it. */
#ifndef Z8WAVE_SIM_SUPER8_BAUD_H
#define Z8WAVE_SIM_SUPER8_BAUD_H

#include "pins/circuit.h"
#include "sim/super8/registers.h"

typedef enum { BAUD_P20, BAUD_P21, BAUD_GENERATOR, BAUD_SYSTEM } baud_clock;
typedef enum { ALARM_TRANSMIT, ALARM_RECEIVE, ALARM_OUTPUT, ALARM_ZERO, ALARM_COUNT } alarm_name;

enum { NO_EDGE = 0 };

typedef struct {
    event ring; /* its context is the super8 */
    baud_clock clock;
    uint64_t edge;
} baud_alarm;

typedef struct {
    uint64_t edges[BAUD_GENERATOR + 1]; /* the generator's are its zeros, before next_zero */
    uint64_t next_zero;                 /* a clock, while it counts XTAL/4 */
    uint32_t counts_left;               /* while it counts P20 */
    uint64_t zeros_cleared;             /* as when UTC's zero count bit was last cleared */
    baud_alarm alarms[ALARM_COUNT];
    pin_watcher watcher;
} super8_baud;

void super8_baud_create(super8 *cpu);
void super8_baud_reset(super8 *cpu);

/* Stores one of the mode registers. A new time constant counts from the next zero. */
void super8_baud_write(super8 *cpu, cell at, uint8_t value);

bool super8_baud_zero_count(const super8 *cpu);
void super8_baud_clear_zero_count(super8 *cpu);

baud_clock super8_transmit_clock(const super8 *cpu);
baud_clock super8_receive_clock(const super8 *cpu);

/* Clock periods in a bit: 1, 16, 32 or 64. */
uint32_t super8_baud_divisor(const super8 *cpu);

/* 0 unless the clock comes from the crystal. */
time_ps super8_baud_bit_time(const super8 *cpu, baud_clock clock);

/* The first edge to come whose number leaves `remainder` when divided by `step`. */
uint64_t super8_baud_next_edge(const super8 *cpu, baud_clock clock, uint32_t step,
                               uint32_t remainder);

/* NO_EDGE cancels. Whoever is woken must set the alarm again, or cancel it. */
void super8_baud_set_alarm(super8 *cpu, alarm_name name, baud_clock clock, uint64_t edge);

#endif
