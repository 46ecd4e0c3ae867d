/* In both families' opcode maps, columns 8 to E are one instruction each, with a register or a
 * condition in the high nibble. */
#ifndef Z8WAVE_SIM_OPCODE_COLUMNS_H
#define Z8WAVE_SIM_OPCODE_COLUMNS_H

#include <stdint.h>

/* The opcode at which its row of the table stands: for a column, the first. */
static inline uint8_t opcode_in_table(uint8_t code)
{
    const uint8_t column = code & 0x0F;
    return column >= 0x8 && column <= 0xE ? column : code;
}

/* Follows `case`, and stands for all sixteen opcodes of the column. */
/* clang-format off */
#define FOUR_OPCODES(code) (code): case (code) + 0x10: case (code) + 0x20: case (code) + 0x30
#define WHOLE_COLUMN(code)                                                                         \
    FOUR_OPCODES(code): case FOUR_OPCODES((code) + 0x40):                                          \
    case FOUR_OPCODES((code) + 0x80): case FOUR_OPCODES((code) + 0xC0)
/* clang-format on */

#endif
