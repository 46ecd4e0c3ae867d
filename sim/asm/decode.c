#include "sim/asm/instruction.h"

static uint8_t nibble_at(const uint8_t *bytes, uint8_t at)
{
    return at % 2 ? bytes[at / 2] & 0x0F : bytes[at / 2] >> 4;
}

static asm_value register_value(chip_family family, uint8_t field, value_kind working)
{
    if ((field & 0xF0) == working_escape(family))
        return (asm_value){field & 0x0F, working};
    return (asm_value){field, VALUE_NUMBER};
}

static operand numeric(operand_mode mode, int64_t number)
{
    return (operand){.mode = mode, .value = {number, VALUE_NUMBER}};
}

/* `bytes` has one more than the longest instruction, so that any slot can be read as a word. */
static operand get_operand(chip_family family, operand_slot slot, const uint8_t *bytes,
                           uint16_t next)
{
    const uint8_t nibble = nibble_at(bytes, slot.at), index = nibble_at(bytes, INDEX_NIBBLE);
    const uint8_t byte = bytes[slot.at / 2], after = bytes[slot.at / 2 + 1];
    switch (slot.kind) {
    case SLOT_r:
    case SLOT_Ir:
        return (operand){slot.kind == SLOT_r ? MODE_DIRECT : MODE_INDIRECT,
                         .value = {nibble, VALUE_WORKING}};
    case SLOT_Irr:
        return (operand){MODE_INDIRECT, .value = {nibble, VALUE_WORKING_PAIR}};
    case SLOT_R_PLAIN:
    case SLOT_R:
        if (slot.kind == SLOT_R_PLAIN && family == FAMILY_Z8)
            return numeric(MODE_DIRECT, byte);
        return (operand){MODE_DIRECT, .value = register_value(family, byte, VALUE_WORKING)};
    case SLOT_IR:
        return (operand){MODE_INDIRECT, .value = register_value(family, byte, VALUE_WORKING)};
    case SLOT_RR:
        return (operand){MODE_DIRECT, .value = register_value(family, byte, VALUE_WORKING_PAIR)};
    case SLOT_IRR:
        return (operand){MODE_INDIRECT, .value = register_value(family, byte, VALUE_WORKING_PAIR)};
    case SLOT_IML:
    case SLOT_DA:
        return numeric(slot.kind == SLOT_DA ? MODE_DIRECT : MODE_IMMEDIATE, byte << 8 | after);
    case SLOT_DA_LOW_FIRST:
        return numeric(MODE_DIRECT, after << 8 | byte);
    case SLOT_BIT:
        return numeric(MODE_IMMEDIATE, nibble >> 1);
    case SLOT_RA:
        return numeric(MODE_DIRECT, (uint16_t)(next + (int8_t)byte));
    case SLOT_cc:
        return numeric(MODE_CONDITION, nibble);
    case SLOT_X:
        return (operand){MODE_INDEXED, {byte, VALUE_NUMBER}, {index, VALUE_WORKING}};
    case SLOT_XS:
    case SLOT_XL:
        return (operand){MODE_INDEXED,
                         {slot.kind == SLOT_XS ? (int8_t)byte : after << 8 | byte, VALUE_NUMBER},
                         {index, VALUE_WORKING_PAIR}};
    default:
        return numeric(MODE_IMMEDIATE, byte);
    }
}

const encoding *instruction_decode(const chip *part, const uint8_t bytes[INSTRUCTION_MAX_BYTES],
                                   uint16_t address, instruction *decoded)
{
    const encoding *row = encoding_of_bytes(part->family, bytes);
    if (!row || row->cmos)
        return NULL;
    const chip_feature needs = encoding_needs(part->family, row);
    if (needs && !chip_has(part, needs))
        return NULL;

    const uint8_t fields[INSTRUCTION_MAX_BYTES + 1] = {
        bytes[0], (uint8_t)(bytes[1] & ~row->split_mask), bytes[2], bytes[3]};
    *decoded = (instruction){row->mnemonic, address, .count = layout_operands(row->layout)};
    for (size_t i = 0; i < decoded->count; i++)
        decoded->operands[i] = get_operand(part->family, row->layout->slots[i], fields,
                                           (uint16_t)(address + row->layout->length));
    return row;
}
