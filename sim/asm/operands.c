/* From an instruction's text to its bytes. */
#include <string.h>

#include "sim/asm/assembly.h"
#include "sim/asm/builtin_names.h"

bool index_mnemonics(assembly *as)
{
    for (size_t family = 0; family < COUNT_OF(as->mnemonics); family++) {
        const encoding_table table = encodings_of((chip_family)family);
        for (const encoding *row = table.rows; row < table.rows + table.count; row++) {
            symbol *mnemonic = names_intern(&as->mnemonics[family], row->mnemonic);
            if (!mnemonic)
                return FAIL_NO_MEMORY(as->why);
            mnemonic->value.number = layout_operands(row->layout) > 0;
        }
    }
    return true;
}

bool fail_unknown_operation(assembly *as, const char *name)
{
    const chip_family family = as->now.part->family, other = other_family(family);
    if (as->now.error >= ERROR_PLAIN)
        return false;
    if (names_find(&as->mnemonics[other], name))
        return ERROR(as, "%s is a %s instruction, and the %s is a %s%s", upper_case(name).text,
                     family_name(other), as->now.part->name, family_name(family),
                     as->setup->part ? "" : "; choose the family with CPU or --chip");
    suggestion guess = {.typed = name};
    for (const symbol *each = as->mnemonics[family].first; each; each = each->next)
        suggestion_offer(&guess, each->name);
    for (const symbol *each = as->macros.first; each; each = each->next)
        suggestion_offer(&guess, each->name);
    directive_suggest(&guess);
    if (guess.best && same_word(guess.best, name))
        return ERROR(as, "the macro %s is used before it is defined", guess.best);
    if (guess.best)
        return ERROR(as, "unknown instruction '%s'; did you mean %s?", name, guess.best);
    return ERROR(as, "unknown instruction '%s'", name);
}

/* Only a jump has one, and only before a comma, so a label may be called C or Z. */
static bool scan_condition(assembly *as, const char *mnemonic, const char **at, operand *parsed)
{
    const char *after = *at;
    name_text name;
    uint8_t code = 0;
    if (mnemonic[0] != 'J' || !scan_name(&after, &name) || *skip_blanks(after) != ',')
        return false;
    if (!condition_named(upper_case(name.text).text, &code))
        note_error(as, ERROR_PLAIN,
                   "unknown condition '%s'; use Z, NZ, C, NC, EQ, NE, MI, PL, OV, NOV, "
                   "LT, LE, GT, GE, ULT, ULE, UGT, UGE, T or F",
                   name.text);
    *parsed = (operand){.mode = MODE_CONDITION, .value = {code, VALUE_NUMBER}};
    *at = after;
    return true;
}

static bool parse_operand(assembly *as, const char **at, operand *parsed)
{
    parsed->mode = scan_mark(at, '#')   ? MODE_IMMEDIATE
                   : scan_mark(at, '@') ? MODE_INDIRECT
                                        : MODE_DIRECT;
    const bool bracketed = *skip_blanks(*at) == '(';
    if (!evaluate(as, at, &parsed->value))
        return false;
    if (parsed->mode != MODE_DIRECT)
        return true;
    if (bracketed && parsed->value.kind != VALUE_NUMBER)
        return ERROR(as, "brackets do not make a register indirect; write @r1 or @rr2");
    if (!scan_mark(at, '('))
        return true;
    parsed->mode = MODE_INDEXED;
    if (!evaluate(as, at, &parsed->index) || !expect_mark(as, at, ')'))
        return false;
    if (as->now.optimize_index && parsed->value.kind == VALUE_NUMBER && parsed->value.number == 0)
        *parsed = (operand){.mode = MODE_INDIRECT, .value = parsed->index};
    return true;
}

static bool parse_operands(assembly *as, const char **at, instruction *parsed)
{
    if (at_end(*at))
        return true;
    do {
        if (parsed->count == OPERANDS_MAX)
            return ERROR(as, "too many operands for %s", parsed->mnemonic);
        operand *next = &parsed->operands[parsed->count++];
        if (!(parsed->count == 1 && scan_condition(as, parsed->mnemonic, at, next)) &&
            !parse_operand(as, at, next))
            return false;
    } while (scan_mark(at, ','));
    return at_end(*at) || expected(as, "a comma or the end of the line", *at);
}

static void check_chip_has(assembly *as, const encoding *row)
{
    const chip *part = as->now.part;
    const chip_feature needs = encoding_needs(part->family, row);
    char what[48];
    failure cause;
    if (row->cmos && !as->now.cmos)
        note_error(as, ERROR_PLAIN,
                   "the %s has no %s instruction; only CMOS Z8s have it, which are "
                   "not simulated: 'cpu z86c91' assembles for one",
                   part->name, row->mnemonic);
    if (!needs || (as->now.cmos && !as->setup->part))
        return;
    snprintf(what, sizeof what,
             strncmp(row->mnemonic, "LDC", 3) == 0 ? "%s to memory" : "%s instruction",
             row->mnemonic);
    if (!chip_require(part, needs, what, &cause))
        note_error(as, ERROR_PLAIN, "%s", cause.text);
}

static bool has_form(const assembly *as, chip_family family, const instruction *parsed)
{
    machine_code code;
    failure unused;
    return instruction_encode(family, &as->now.window, parsed, &code, &unused);
}

/* Looks for a near miss, which says more than the list of forms in `cause` does. */
static bool fail_on_form(assembly *as, instruction parsed, const failure *cause)
{
    const chip_family family = as->now.part->family, other = other_family(family);
    if (has_form(as, other, &parsed))
        return ERROR(as, "only the %s has this form: %s", family_name(other), cause->text);
    for (size_t i = 0; i < parsed.count; i++) {
        asm_value *value = &parsed.operands[i].value;
        if (value->kind != VALUE_WORKING_PAIR || parsed.operands[i].mode != MODE_DIRECT)
            continue;
        value->kind = VALUE_WORKING;
        if (has_form(as, family, &parsed))
            return ERROR(as,
                         "%s takes one register here, not the pair rr%d; add +0 for its high half, "
                         "or +1 for its low",
                         parsed.mnemonic, (int)value->number);
    }
    return ERROR(as, "%s", cause->text);
}

bool assemble_instruction(assembly *as, statement *line)
{
    const chip_family family = as->now.part->family;
    const name_text mnemonic = upper_case(line->operation.text);
    instruction parsed = {.mnemonic = mnemonic.text, .address = (uint16_t)as->now.address};
    if (!names_find(&as->mnemonics[family], parsed.mnemonic))
        return fail_unknown_operation(as, line->operation.text);
    if (!parse_operands(as, &line->operands, &parsed))
        return false;

    machine_code code;
    failure cause;
    if (!instruction_encode(family, &as->now.window, &parsed, &code, &cause)) {
        if (!code.row)
            return fail_on_form(as, parsed, &cause);
        note_error(as, ERROR_PLAIN, "%s", cause.text);
    }
    check_chip_has(as, code.row);
    for (size_t i = 0; i < code.row->layout->length; i++) {
        if (!emit(as, code.bytes[i]))
            return false;
    }
    return true;
}
