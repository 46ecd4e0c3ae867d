/* Everything in one Super8. Its units act at the circuit's present time. */
#ifndef Z8WAVE_SIM_SUPER8_STATE_H
#define Z8WAVE_SIM_SUPER8_STATE_H

#include "sim/machine.h"
#include "sim/super8/baud.h"
#include "sim/super8/counters.h"
#include "sim/super8/handshake.h"
#include "sim/super8/ports.h"
#include "sim/super8/uart.h"

/* The counters and the baud generator count XTAL/4. */
enum { CLOCKS_PER_TICK = 2 };

struct super8 {
    uint8_t cells[CELL_COUNT];
    cell windows[2];      /* where RP0 and RP1 point */
    uint8_t saved_flags;  /* the datasheet's FLAG' */
    bool waiting;         /* in WFI */
    uint64_t early_fetch; /* the boundary at which the opcode fetch has already begun */
    machine *host;
    super8_ports ports;
    super8_counter counters[2];
    super8_baud baud;
    super8_uart uart;
    super8_handshake handshakes[2];
};

static inline uint16_t super8_word(const super8 *cpu, cell high)
{
    return (uint16_t)(cpu->cells[high] << 8 | cpu->cells[high + 1]);
}

static inline void super8_set_word(super8 *cpu, cell high, uint32_t value)
{
    cpu->cells[high] = (uint8_t)(value >> 8);
    cpu->cells[high + 1] = (uint8_t)value;
}

static inline void super8_set_bits(super8 *cpu, cell at, uint32_t bits, bool on)
{
    cpu->cells[at] = (uint8_t)(on ? cpu->cells[at] | bits : cpu->cells[at] & ~bits);
}

/* `which` is 0 for RP0 and 1 for RP1. */
static inline void super8_point(super8 *cpu, uint32_t which, uint32_t address)
{
    cpu->cells[CELL_RP0 + which] = address & 0xF8;
    cpu->windows[which] = set1_cell(address & 0xF8);
}

/* The last clock to have begun in the circuit. */
static inline uint64_t super8_now(const super8 *cpu)
{
    return machine_clock_from(cpu->host, cpu->host->wiring.now + 1) - 1;
}

static inline bool super8_pin_high(const super8 *cpu, pin which)
{
    return reads_high(cpu->host->wiring.levels, which);
}

#endif
