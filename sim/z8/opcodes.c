#include "sim/z8/opcodes.h"

#include "sim/opcode_columns.h"

/* A column's row stands at its first opcode. */
static const z8_opcode opcodes[256] = {
#define OPCODE(code, ...) [code] = Z8_ROW(__VA_ARGS__),
#define COLUMN OPCODE
#include "sim/z8/opcodes.def"
};

z8_opcode z8_opcode_of(const chip *part, uint8_t code)
{
    const z8_opcode row = opcodes[opcode_in_table(code)];
    const chip_feature needs = z8_needs(row.mnemonic, row.form);
    if (row.mnemonic == Z8_UNDEFINED || (needs && !chip_has(part, needs)))
        return (z8_opcode)Z8_UNDEFINED_ROW;
    return row;
}
