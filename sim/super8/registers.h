/* The Super8's register file, laid out as one array of cells, and the bits of its controls. */
#ifndef Z8WAVE_SIM_SUPER8_REGISTERS_H
#define Z8WAVE_SIM_SUPER8_REGISTERS_H

#include "sim/core.h"

typedef struct super8 super8;

/* An index into the cells. The first 256 are what a pointer reaches: 00-BF and set 2. Set 1's
 * C0-FF lie CELL_SET1 above their addresses, and bank 1's E0-FF CELL_BANK1 above that. */
typedef uint32_t cell;

enum {
    FIRST_SET1 = 0xC0,
    FIRST_SYSTEM = 0xD0,
    FIRST_BANKED = 0xE0,
    CELL_SET1 = 0x100,
    CELL_BANK1 = 0x20,
    CELL_CONTROL = CELL_SET1 + FIRST_SYSTEM,
    CELL_COUNT = CELL_SET1 + 0x100 + CELL_BANK1,
};

enum {
#define REGISTER(name, bank, address, ...) CELL_##name = CELL_SET1 + (address) + (bank)*CELL_BANK1,
#include "sim/super8/registers.def"
#undef REGISTER
};

enum { FLAG_FAST = 0x02, FLAG_BANK = 0x01 };
enum { SYM_FLOAT = 0x80, SYM_FAST_LEVEL = 0x1C, SYM_FAST = 0x02, SYM_ENABLE = 0x01 };
enum { EMT_WAIT_PIN = 0x80, EMT_SLOW = 0x40, EMT_EXTERNAL_STACK = 0x02, EMT_EXTERNAL_DMA = 0x01 };
enum { HC_INTERLOCKED = 0x08, H0C_DMA = 0x04, H0C_PORT1 = 0x02, HC_ENABLE = 0x01 };

enum {
    UTC_TXD = 0x80,
    UTC_BREAK = 0x40,
    UTC_TWO_STOPS = 0x20,
    UTC_WAKE_UP = 0x10,
    UTC_ENABLE = 0x08,
    UTC_ZERO_COUNT = 0x04,
    UTC_EMPTY = 0x02,
    UTC_DMA = 0x01,
};

enum {
    URC_WAKE_UP = 0x80,
    URC_CONTROL = 0x40,
    URC_BREAK = 0x20,
    URC_FRAMING = 0x10,
    URC_OVERRUN = 0x08,
    URC_PARITY = 0x04,
    URC_ENABLE = 0x02,
    URC_AVAILABLE = 0x01,
    URC_DETECTS = URC_WAKE_UP | URC_CONTROL | URC_BREAK, /* UIE enables each in the same bit */
    URC_ERRORS = URC_FRAMING | URC_OVERRUN | URC_PARITY,
};

enum {
    UIE_ERRORS = 0x10,
    UIE_ZERO_COUNT = 0x08,
    UIE_TRANSMIT = 0x04,
    UIE_DMA = 0x02,
    UIE_RECEIVE = 0x01,
};

enum { UMA_PARITY = 0x08, UMA_EVEN = 0x04, UMA_RECEIVE_WAKE_UP = 0x02, UMA_SEND_WAKE_UP = 0x01 };

enum {
    UMB_ECHO = 0x20,
    UMB_RECEIVE_GENERATOR = 0x10,
    UMB_TRANSMIT_GENERATOR = 0x08,
    UMB_FROM_CRYSTAL = 0x04,
    UMB_GENERATOR = 0x02,
    UMB_LOOPBACK = 0x01,
};

/* Where a direct address, or a register pointer, leads while bank 0 is selected. */
static inline cell set1_cell(uint8_t address)
{
    return address < FIRST_SET1 ? address : CELL_SET1 + (cell)address;
}

/* An instruction's access, at `clock`, to a cell from CELL_CONTROL up, in the selected bank. */
uint8_t super8_control_read(super8 *cpu, cell at, uint64_t clock);
void super8_control_write(super8 *cpu, cell at, uint8_t value, uint64_t clock);

void super8_registers_reset(super8 *cpu);

/* As core_type's peek. */
bool super8_registers_peek(const void *core, register_set set, uint8_t address, uint8_t *value);

#endif
