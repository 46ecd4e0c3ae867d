#include "sim/super8/opcodes.h"

#include <stddef.h>

#include "pins/support/compiler.h"

enum { FIRST_COLUMN = 0x8, LAST_COLUMN = 0xE };

/* A column's row stands at its first opcode. */
static const super8_opcode opcodes[256] = {
#define OPCODE(code, ...) [code] = SUPER8_ROW(__VA_ARGS__),
#define COLUMN OPCODE
#define SPLIT(...)
#include "sim/super8/opcodes.def"
#undef OPCODE
#undef SPLIT
};

static const struct {
    uint8_t code, mask, value;
    super8_opcode row;
} splits[] = {
#define OPCODE(...)
#define SPLIT(code, mask, value, ...) {code, mask, value, SUPER8_ROW(__VA_ARGS__)},
#include "sim/super8/opcodes.def"
};

super8_opcode super8_opcode_of(uint8_t code, uint8_t operand)
{
    for (size_t i = 0; i < COUNT_OF(splits); i++) {
        if (splits[i].code == code && (operand & splits[i].mask) == splits[i].value)
            return splits[i].row;
    }
    const uint8_t column = code & 0x0F;
    const super8_opcode row =
        opcodes[column >= FIRST_COLUMN && column <= LAST_COLUMN ? column : code];
    return row.mnemonic == SUPER8_UNDEFINED ? (super8_opcode)SUPER8_UNDEFINED_ROW : row;
}
