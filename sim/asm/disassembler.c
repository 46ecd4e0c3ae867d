#include "sim/asm/disassembler.h"

#include <string.h>

#include "sim/asm/builtin_names.h"

/* With a longer name, the rest of the instruction might not fit. */
enum { SHOWN_LABEL_MAX = 40 };

#define APPEND(text, ...) append_text(text, INSTRUCTION_TEXT_SIZE, __VA_ARGS__)

void append_hex(char text[INSTRUCTION_TEXT_SIZE], uint32_t number, int digits)
{
    const bool starts_with_letter = number >> 4 * (digits - 1) > 9;
    APPEND(text, "%0*Xh", digits + starts_with_letter, number);
}

static void append_register(char *text, chip_family family, asm_value value)
{
    const char *name = register_name(family, (uint8_t)value.number);
    if (value.kind != VALUE_NUMBER)
        APPEND(text, "%s%d", value.kind == VALUE_WORKING ? "r" : "rr", (int)value.number);
    else if (name)
        APPEND(text, "%s", name);
    else
        append_hex(text, (uint32_t)value.number, 2);
}

static void append_address(char *text, const label_table *labels, uint16_t address)
{
    const char *name = labels_at(labels, address);
    if (name && strlen(name) <= SHOWN_LABEL_MAX)
        APPEND(text, "%s", name);
    else
        append_hex(text, address, 4);
}

static void append_operand(char *text, chip_family family, const label_table *labels,
                           slot_kind slot, const operand *shown)
{
    const int32_t number = (int32_t)shown->value.number;
    APPEND(text, "%s",
           shown->mode == MODE_IMMEDIATE  ? "#"
           : shown->mode == MODE_INDIRECT ? "@"
                                          : "");
    if (slot == SLOT_cc)
        APPEND(text, "%s", condition_name((uint8_t)number));
    else if (slot == SLOT_BIT || slot == SLOT_XS)
        APPEND(text, "%d", number);
    else if (slot == SLOT_DA || slot == SLOT_DA_LOW_FIRST || slot == SLOT_RA)
        append_address(text, labels, (uint16_t)number);
    else if (shown->mode == MODE_IMMEDIATE || shown->mode == MODE_INDEXED)
        append_hex(text, (uint32_t)number, slot == SLOT_IML || slot == SLOT_XL ? 4 : 2);
    else
        append_register(text, family, shown->value);
    if (shown->mode == MODE_INDEXED) {
        APPEND(text, "(");
        append_register(text, family, shown->index);
        APPEND(text, ")");
    }
}

uint8_t disassemble(const chip *part, const uint8_t bytes[INSTRUCTION_MAX_BYTES], uint16_t address,
                    const label_table *labels, char text[INSTRUCTION_TEXT_SIZE])
{
    instruction decoded;
    const encoding *row = instruction_decode(part, bytes, address, &decoded);
    text[0] = '\0';
    if (!row) {
        APPEND(text, "DB ");
        append_hex(text, bytes[0], 2);
        return 1;
    }
    APPEND(text, "%s", row->mnemonic);
    const char *separator = " ";
    for (size_t i = 0; i < decoded.count; i++) {
        const operand *shown = &decoded.operands[i];
        if (shown->mode == MODE_CONDITION && shown->value.number == CONDITION_ALWAYS)
            continue;
        APPEND(text, "%s", separator);
        append_operand(text, part->family, labels, row->layout->slots[i].kind, shown);
        separator = ",";
    }
    return row->layout->length;
}
