#include <inttypes.h>
#include <string.h>

#include "pins/support/words.h"
#include "sim/asm/instruction.h"

/* One form being tried. A put_ function returns false if the operand is of another shape. */
typedef struct {
    chip_family family;
    const register_window *window;
    const instruction *source;
    machine_code code;
    const char *fault; /* what a value of the right shape should have been */
    int64_t faulty;
} attempt;

static void require(attempt *trial, bool holds, int64_t number, const char *rule)
{
    if (!holds && !trial->fault) {
        trial->fault = rule;
        trial->faulty = number;
    }
}

static void require_range(attempt *trial, int64_t number, int64_t least, int64_t most,
                          const char *rule)
{
    require(trial, number >= least && number <= most, number, rule);
}

static bool put_nibble(attempt *trial, uint8_t at, uint64_t nibble)
{
    trial->code.bytes[at / 2] |= (uint8_t)((nibble & 0xF) << (at % 2 ? 0 : 4));
    return true;
}

static bool put_byte(attempt *trial, uint8_t at, int64_t byte)
{
    trial->code.bytes[at / 2] |= (uint8_t)byte;
    return true;
}

static bool put_word(attempt *trial, uint8_t at, int64_t word, bool low_first)
{
    trial->code.bytes[at / 2 + low_first] = (uint8_t)((uint64_t)word >> 8);
    trial->code.bytes[at / 2 + !low_first] = (uint8_t)word;
    return true;
}

static void require_even(attempt *trial, int64_t number)
{
    require(trial, number % 2 == 0, number, "a register pair starts at an even register");
}

/* An address inside the window stands for its working register. */
static asm_value through_window(const attempt *trial, asm_value value, value_kind working)
{
    for (int half = 0; half < 2 && value.kind == VALUE_NUMBER; half++) {
        const int64_t base = trial->window->base[half];
        if (trial->window->known[half] && value.number >= base && value.number < base + HALF_WINDOW)
            return (asm_value){value.number - base + half * HALF_WINDOW, working};
    }
    return value;
}

static bool put_working(attempt *trial, uint8_t at, asm_value value, value_kind wanted)
{
    if (wanted == VALUE_WORKING_PAIR)
        require_even(trial, value.number);
    value = through_window(trial, value, wanted);
    return value.kind == wanted && put_nibble(trial, at, (uint64_t)value.number);
}

static bool put_register(attempt *trial, uint8_t at, asm_value value, value_kind wanted)
{
    require_range(trial, value.number, 0, UINT8_MAX, "a register's address is from 0 to 255");
    if (wanted == VALUE_WORKING_PAIR)
        require_even(trial, value.number);
    value = through_window(trial, value, wanted);
    if (value.kind == VALUE_NUMBER)
        return put_byte(trial, at, value.number);
    return value.kind == wanted &&
           put_byte(trial, at, working_escape(trial->family) + value.number);
}

static bool put_relative(attempt *trial, uint8_t at, int64_t target)
{
    const int64_t next = trial->source->address + trial->code.row->layout->length;
    const int16_t distance = (int16_t)(uint16_t)((uint64_t)target - (uint64_t)next);
    require_range(trial, target, INT8_MIN, UINT16_MAX + INT8_MAX, "an address is from 0 to 65535");
    require_range(trial, distance, INT8_MIN, INT8_MAX,
                  "out of range for a relative jump (use JP): it reaches from -128 to 127 bytes");
    return put_byte(trial, at, distance);
}

/* The Super8 keeps the choice of pointer in the low bits. */
static bool put_pointer(attempt *trial, uint8_t at, int64_t number)
{
    require_range(trial, number, 0, UINT8_MAX, "a register pointer is from 0 to 255");
    if (trial->code.row->split_mask)
        require(trial, number % HALF_WINDOW == 0, number, "SRP0 and SRP1 take a multiple of 8");
    else if (trial->family == FAMILY_SUPER8)
        require(trial, number % WORKING_REGISTERS == 0, number, "SRP takes a multiple of 16");
    return put_byte(trial, at, number);
}

static bool put_indexed(attempt *trial, operand_slot slot, int64_t base, asm_value index)
{
    if (slot.kind == SLOT_X) {
        require_range(trial, base, INT8_MIN, UINT8_MAX, "an index's base is from -128 to 255");
        return put_working(trial, INDEX_NIBBLE, index, VALUE_WORKING) &&
               put_byte(trial, slot.at, base);
    }
    if (!put_working(trial, INDEX_NIBBLE, index, VALUE_WORKING_PAIR))
        return false;
    if (slot.kind == SLOT_XS)
        return base >= INT8_MIN && base <= INT8_MAX && put_byte(trial, slot.at, base);
    require_range(trial, base, INT16_MIN, UINT16_MAX, "an offset is from -32768 to 65535");
    require(trial, (trial->code.bytes[1] & 0x0E) != 0, base,
            "an offset from rr0 is from -128 to 127");
    return put_word(trial, slot.at, base, true);
}

static bool put_immediate(attempt *trial, operand_slot slot, int64_t number)
{
    switch (slot.kind) {
    case SLOT_IM:
        require_range(trial, number, -UINT8_MAX - 1, UINT8_MAX, "a byte is from -256 to 255");
        return put_byte(trial, slot.at, number);
    case SLOT_IML:
        require_range(trial, number, -UINT16_MAX - 1, UINT16_MAX, "a word is from -65536 to 65535");
        return put_word(trial, slot.at, number, false);
    case SLOT_IA:
        require(trial, number >= 0 && number <= UINT8_MAX && number % 2 == 0, number,
                "CALL # takes an even address from 0 to 254");
        return put_byte(trial, slot.at, number);
    case SLOT_BIT:
        require_range(trial, number, 0, 7, "a bit's number is from 0 to 7");
        return put_nibble(trial, slot.at, (uint64_t)number << 1);
    default:
        return slot.kind == SLOT_POINTER && put_pointer(trial, slot.at, number);
    }
}

static bool put_direct(attempt *trial, operand_slot slot, asm_value value)
{
    const bool plain = value.kind == VALUE_NUMBER;
    switch (slot.kind) {
    case SLOT_r:
        return put_working(trial, slot.at, value, VALUE_WORKING);
    case SLOT_R:
        return put_register(trial, slot.at, value, VALUE_WORKING);
    case SLOT_R_PLAIN:
        if (trial->family == FAMILY_Z8 &&
            (!plain || (value.number & ~0xF) == working_escape(FAMILY_Z8)))
            return false;
        return put_register(trial, slot.at, value, VALUE_WORKING);
    case SLOT_RR:
        return put_register(trial, slot.at, value, VALUE_WORKING_PAIR);
    case SLOT_DA:
    case SLOT_DA_LOW_FIRST:
        require_range(trial, value.number, 0, UINT16_MAX, "an address is from 0 to 65535");
        return plain && put_word(trial, slot.at, value.number, slot.kind == SLOT_DA_LOW_FIRST);
    case SLOT_RA:
        return plain && put_relative(trial, slot.at, value.number);
    default:
        return plain && slot.kind == SLOT_POINTER && put_pointer(trial, slot.at, value.number);
    }
}

static bool put_operand(attempt *trial, operand_slot slot, const operand *given)
{
    const asm_value value = given->value;
    const value_kind pointer =
        slot.kind == SLOT_Irr || slot.kind == SLOT_IRR ? VALUE_WORKING_PAIR : VALUE_WORKING;
    switch (given->mode) {
    case MODE_DIRECT:
        return put_direct(trial, slot, value);
    case MODE_INDIRECT:
        if (slot.kind == SLOT_Ir || slot.kind == SLOT_Irr)
            return put_working(trial, slot.at, value, pointer);
        return (slot.kind == SLOT_IR || slot.kind == SLOT_IRR) &&
               put_register(trial, slot.at, value, pointer);
    case MODE_IMMEDIATE:
        return value.kind == VALUE_NUMBER && put_immediate(trial, slot, value.number);
    case MODE_INDEXED:
        return slot.kind >= SLOT_X && value.kind == VALUE_NUMBER &&
               put_indexed(trial, slot, value.number, given->index);
    default:
        return slot.kind == SLOT_cc && put_nibble(trial, slot.at, (uint64_t)value.number);
    }
}

static bool try_form(attempt *trial)
{
    const operand_slot *slots = trial->code.row->layout->slots;
    size_t count = layout_operands(trial->code.row->layout);
    if (slots[0].kind == SLOT_cc && trial->source->count == count - 1) {
        put_nibble(trial, slots++->at, CONDITION_ALWAYS);
        count--;
    }
    if (trial->source->count != count)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!put_operand(trial, slots[i], &trial->source->operands[i]))
            return false;
    }
    return true;
}

static bool is_better(const attempt *trial, const attempt *best)
{
    if (!best->code.row)
        return true;
    if (!trial->fault != !best->fault)
        return !trial->fault;
    return trial->code.row->layout->length < best->code.row->layout->length;
}

static bool fail_with_forms(chip_family family, const char *mnemonic, failure *why)
{
    static const char *const notation[] = {
        [SLOT_r] = "r",        [SLOT_Ir] = "@r",      [SLOT_Irr] = "@rr",
        [SLOT_R] = "R",        [SLOT_R_PLAIN] = "R",  [SLOT_IR] = "@R",
        [SLOT_RR] = "RR",      [SLOT_IRR] = "@RR",    [SLOT_IM] = "#n",
        [SLOT_IML] = "#nn",    [SLOT_POINTER] = "#n", [SLOT_IA] = "#n",
        [SLOT_BIT] = "#bit",   [SLOT_DA] = "address", [SLOT_DA_LOW_FIRST] = "address",
        [SLOT_RA] = "address", [SLOT_cc] = "cc",      [SLOT_X] = "n(r)",
        [SLOT_XS] = "n(rr)",   [SLOT_XL] = "nn(rr)",
    };
    char forms[256] = "";
    const encoding_table table = encodings_of(family);
    for (const encoding *row = table.rows; row < table.rows + table.count; row++) {
        for (size_t i = 0; strcmp(row->mnemonic, mnemonic) == 0 && i < layout_operands(row->layout);
             i++)
            append_text(forms, sizeof forms, "%s%s",
                        i > 0      ? ","
                        : forms[0] ? " | "
                                   : "",
                        notation[row->layout->slots[i].kind]);
    }
    if (!forms[0])
        return FAIL(why, "%s takes no operands", mnemonic);
    return FAIL(why, "wrong operands for %s; on the %s it takes %s", mnemonic, family_name(family),
                forms);
}

bool instruction_encode(chip_family family, const register_window *window,
                        const instruction *source, machine_code *code, failure *why)
{
    attempt best = {0};
    const encoding_table table = encodings_of(family);
    for (const encoding *row = table.rows; row < table.rows + table.count; row++) {
        if (row->mnemonic[0] != source->mnemonic[0] || strcmp(row->mnemonic, source->mnemonic) != 0)
            continue;
        attempt trial = {family, window, source, .code = {row, {row->code, row->split_value}}};
        if (try_form(&trial) && is_better(&trial, &best))
            best = trial;
    }
    *code = best.code;
    if (!best.code.row)
        return fail_with_forms(family, source->mnemonic, why);
    return !best.fault || FAIL(why, "%s, not %" PRId64, best.fault, best.faulty);
}
