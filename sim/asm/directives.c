/* The table of directives, and those that define names, place code and make data. */
#include <stdlib.h>
#include <string.h>

#include "sim/asm/assembly.h"
#include "sim/asm/listing.h"

static bool obey_equate(assembly *as, statement *line)
{
    const char *at = line->operands;
    symbol_kind kind = (symbol_kind)line->directive->variant;
    if (kind == SYMBOL_CONSTANT && scan_mark(&at, '$') && at_end(at))
        kind = SYMBOL_LABEL;
    asm_value value;
    const bool valid = evaluate(as, &line->operands, &value);
    as->now.doubtful |= !valid;
    define_value(as, line->label.text, kind, value);
    listing_set_value(as->list, value);
    return valid;
}

static bool obey_org(assembly *as, statement *line)
{
    int64_t address;
    if (!evaluate_number(as, &line->operands, 0, UINT16_MAX, &address))
        return false;
    as->now.address = (uint32_t)address;
    return true;
}

static bool obey_segment(assembly *as, statement *line)
{
    name_text name = {""};
    const char *start = line->operands;
    scan_name(&line->operands, &name);
    const bool registers = same_word(name.text, "data") || same_word(name.text, "reg");
    if (!registers && !same_word(name.text, "code"))
        return expected(as, "CODE or DATA", start);
    if (registers != as->now.in_registers) {
        const uint32_t left_at = as->now.address;
        as->now.address = as->now.other_segment_address;
        as->now.other_segment_address = left_at;
        as->now.in_registers = registers;
    }
    return true;
}

/* Skips the bytes, unless a value to fill them with follows. */
static bool leave_room(assembly *as, const char **at, int64_t count)
{
    int64_t fill;
    if (!scan_mark(at, ','))
        return advance(as, count);
    bool valid = evaluate_number(as, at, INT8_MIN, UINT8_MAX, &fill);
    while (valid && count-- > 0)
        valid = emit(as, (uint8_t)fill);
    return valid;
}

static bool obey_reserve(assembly *as, statement *line)
{
    symbol *label = as->now.last_label;
    if (label && label->value.number == as->now.address)
        label->kind = SYMBOL_STORAGE;
    listing_set_address(as->list, (uint16_t)as->now.address);
    int64_t count;
    return evaluate_number(as, &line->operands, 0, IMAGE_SIZE, &count) &&
           leave_room(as, &line->operands, count);
}

static bool obey_align(assembly *as, statement *line)
{
    int64_t unit;
    return evaluate_number(as, &line->operands, 1, IMAGE_SIZE, &unit) &&
           leave_room(as, &line->operands, (unit - as->now.address % unit) % unit);
}

static bool emit_string(assembly *as, const char **at, size_t length)
{
    const char quote = **at, *end = *at + length - 1;
    for (++*at; *at < end;) {
        uint8_t character;
        failure cause;
        if (!scan_character(at, quote, &character, &cause))
            return ERROR(as, "%s", cause.text);
        if (!emit(as, character))
            return false;
    }
    *at = end + 1;
    return true;
}

static bool emit_item(assembly *as, const char **at, int32_t size)
{
    *at = skip_blanks(*at);
    const size_t string = string_length(*at);
    if (size == 1 && string > 0 && string == argument_length(*at))
        return emit_string(as, at, string);
    const int64_t span = INT64_C(1) << 8 * size;
    int64_t number;
    bool valid = evaluate_number(as, at, -span, span - 1, &number);
    while (valid && size-- > 0)
        valid = emit(as, (uint8_t)((uint64_t)number >> 8 * size));
    return valid;
}

static bool emit_items(assembly *as, const char **at, int32_t size)
{
    do {
        if (!emit_item(as, at, size))
            return false;
    } while (scan_mark(at, ','));
    return true;
}

static bool obey_data(assembly *as, statement *line)
{
    return emit_items(as, &line->operands, line->directive->variant);
}

static bool obey_asciz(assembly *as, statement *line)
{
    return emit_items(as, &line->operands, 1) && emit(as, 0);
}

static bool obey_error(assembly *as, statement *line)
{
    const char *text = skip_blanks(line->operands);
    const size_t quoted = string_length(text);
    if (at_end(text))
        return ERROR(as, "stopped by ERROR");
    return quoted ? ERROR(as, "%.*s", (int)quoted - 2, text + 1) : ERROR(as, "%s", text);
}

static bool obey_assert(assembly *as, statement *line)
{
    const char *text = skip_blanks(line->operands);
    int64_t holds;
    return evaluate_number(as, &line->operands, INT64_MIN, INT64_MAX, &holds) &&
           (holds || ERROR(as, "the assertion '%.*s' fails", (int)argument_length(text), text));
}

static bool ignore(assembly *as, statement *line)
{
    (void)as;
    line->operands = "";
    return true;
}

/* Its operand is a start address, which these chips have no use for. */
static bool obey_end(assembly *as, statement *line)
{
    as->now.ended = true;
    int64_t start;
    return at_end(line->operands) || evaluate_number(as, &line->operands, 0, UINT16_MAX, &start);
}

/* In strcmp's order. */
static const directive directives[] = {
    {":=", obey_equate, DIRECTIVE_NAMING, SYMBOL_VARIABLE},
    {"=", obey_equate, DIRECTIVE_NAMING, SYMBOL_CONSTANT},
    {"ALIGN", obey_align, DIRECTIVE_PLACING, 0},
    {"ASCII", obey_data, DIRECTIVE_PLAIN, 1},
    {"ASCIZ", obey_asciz, DIRECTIVE_PLAIN, 0},
    {"ASSERT", obey_assert, DIRECTIVE_PLAIN, 0},
    {"ASSUME", obey_assume, DIRECTIVE_PLAIN, 0},
    {"BINCLUDE", obey_incbin, DIRECTIVE_PLAIN, 0},
    {"BLOCK", obey_reserve, DIRECTIVE_PLAIN, 0},
    {"BYTE", obey_data, DIRECTIVE_PLAIN, 1},
    {"CPU", obey_cpu, DIRECTIVE_PLAIN, 0},
    {"DB", obey_data, DIRECTIVE_PLAIN, 1},
    {"DD", obey_data, DIRECTIVE_PLAIN, 4},
    {"DEFB", obey_data, DIRECTIVE_PLAIN, 1},
    {"DEFL", obey_equate, DIRECTIVE_NAMING, SYMBOL_VARIABLE},
    {"DEFM", obey_data, DIRECTIVE_PLAIN, 1},
    {"DEFS", obey_reserve, DIRECTIVE_PLAIN, 0},
    {"DEFW", obey_data, DIRECTIVE_PLAIN, 2},
    {"DL", obey_data, DIRECTIVE_PLAIN, 4},
    {"DS", obey_reserve, DIRECTIVE_PLAIN, 0},
    {"DW", obey_data, DIRECTIVE_PLAIN, 2},
    {"EJECT", ignore, DIRECTIVE_NO_OPERANDS, 0},
    {"ELIF", obey_else, DIRECTIVE_CONDITIONAL, 0},
    {"ELSE", obey_else, DIRECTIVE_CONDITIONAL, 0},
    {"ELSEIF", obey_else, DIRECTIVE_CONDITIONAL, 0},
    {"END", obey_end, DIRECTIVE_PLAIN, 0},
    {"ENDIF", obey_endif, DIRECTIVE_CONDITIONAL, 0},
    {"ENDM", obey_endm, DIRECTIVE_NO_OPERANDS, 0},
    {"ENDR", obey_endm, DIRECTIVE_NO_OPERANDS, 0},
    {"EQU", obey_equate, DIRECTIVE_NAMING, SYMBOL_CONSTANT},
    {"ERROR", obey_error, DIRECTIVE_PLAIN, 0},
    {"FUNCTION", obey_function, DIRECTIVE_NAMING, 0},
    {"GLOBAL", ignore, DIRECTIVE_PLAIN, 0},
    {"IF", obey_if, DIRECTIVE_CONDITIONAL, IF_VALUE},
    {"IFDEF", obey_if, DIRECTIVE_CONDITIONAL, IF_DEFINED},
    {"IFNDEF", obey_if, DIRECTIVE_CONDITIONAL, IF_UNDEFINED},
    {"INCBIN", obey_incbin, DIRECTIVE_PLAIN, 0},
    {"INCLUDE", obey_include, DIRECTIVE_PLAIN, 0},
    {"LISTING", ignore, DIRECTIVE_PLAIN, 0},
    {"LONG", obey_data, DIRECTIVE_PLAIN, 4},
    {"MACRO", obey_macro, DIRECTIVE_NAMING, 0},
    {"NEWPAGE", ignore, DIRECTIVE_NO_OPERANDS, 0},
    {"OPTION", obey_option, DIRECTIVE_PLAIN, 0},
    {"ORG", obey_org, DIRECTIVE_PLACING, 0},
    {"PAGE", ignore, DIRECTIVE_PLAIN, 0},
    {"PUBLIC", ignore, DIRECTIVE_PLAIN, 0},
    {"REG", obey_equate, DIRECTIVE_NAMING, SYMBOL_CONSTANT},
    {"RELAXED", ignore, DIRECTIVE_PLAIN, 0},
    {"REPT", obey_rept, DIRECTIVE_PLAIN, 0},
    {"SEGMENT", obey_segment, DIRECTIVE_PLACING, 0},
    {"SET", obey_equate, DIRECTIVE_NAMING, SYMBOL_VARIABLE},
    {"SETRP", obey_setrp, DIRECTIVE_PLAIN, BOTH_POINTERS},
    {"SETRP0", obey_setrp, DIRECTIVE_PLAIN, 0},
    {"SETRP1", obey_setrp, DIRECTIVE_PLAIN, 1},
    {"SFR", obey_equate, DIRECTIVE_NAMING, SYMBOL_CONSTANT},
    {"TITLE", ignore, DIRECTIVE_PLAIN, 0},
    {"WORD", obey_data, DIRECTIVE_PLAIN, 2},
};

static int compare_name(const void *name, const void *entry)
{
    return strcmp(name, ((const directive *)entry)->name);
}

const directive *directive_named(const char *name)
{
    const name_text key = upper_case(name + (name[0] == '.'));
    return bsearch(key.text, directives, COUNT_OF(directives), sizeof directives[0], compare_name);
}

void directive_suggest(suggestion *guess)
{
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        suggestion_offer(guess, directives[i].name);
}
