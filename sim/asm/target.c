/* Directives that say what the code will run on. */
#include <string.h>

#include "sim/asm/assembly.h"

/* Other assemblers' names for a processor, by how they start, and the chip that stands for each. */
static const struct {
    const char *start, *stand_in;
    bool cmos;
} relatives[] = {
    {"Z86C", "z8611", true}, {"Z86E", "z8611", true}, {"Z86L", "z8611", true},
    {"Z86", "z8611", false}, {"Z88", "z8800", false}, {"SUPER8", "z8800", false},
};

static const chip *processor_named(const char *name, bool *cmos)
{
    failure unused;
    const chip *part = chip_named(same_word(name, "z8") ? "z8611" : name, &unused);
    *cmos = false;
    for (size_t i = 0; !part && i < COUNT_OF(relatives); i++) {
        if (strncmp(upper_case(name).text, relatives[i].start, strlen(relatives[i].start)) == 0) {
            part = chip_named(relatives[i].stand_in, &unused);
            *cmos = relatives[i].cmos;
        }
    }
    return part;
}

/* A word that may be in quotes, and may hold hyphens. */
static name_text scan_setting(const char **at)
{
    name_text setting = {""}, plain = {""};
    *at = skip_blanks(*at);
    const size_t length = argument_length(*at);
    append_text(setting.text, sizeof setting.text, "%.*s", (int)length, *at);
    append_text(plain.text, sizeof plain.text, "%s", unquote(setting.text));
    *at += length;
    return plain;
}

bool obey_cpu(assembly *as, statement *line)
{
    const name_text name = scan_setting(&line->operands);
    const chip *named = processor_named(name.text, &as->now.cmos), *given = as->setup->part;
    if (!named)
        return ERROR(as,
                     "unknown CPU '%s'; use Z8, Super8, a CMOS part such as Z86C91, or one from "
                     "'z8wave list chips'",
                     name.text);
    if (given && given->family != named->family)
        return FATAL(as, "this source is for the %s (cpu %s), and the %s is a %s; use --chip %s",
                     family_name(named->family), name.text, given->name, family_name(given->family),
                     named->name);
    as->now.part = given ? given : named;
    return true;
}

static bool set_window(assembly *as, const char **at, int32_t pointer)
{
    enum { UNKNOWN = -1 };
    const char *after = *at;
    name_text word;
    int64_t base = UNKNOWN;
    if (scan_name(&after, &word) && same_word(word.text, "nothing")) {
        *at = after;
    } else {
        scan_mark(at, '#');
        if (!evaluate_number(as, at, UNKNOWN, UINT8_MAX, &base))
            return false;
    }
    const int unit = pointer == BOTH_POINTERS ? WORKING_REGISTERS : HALF_WINDOW;
    if (base != UNKNOWN && base % unit != 0)
        return ERROR(as, "this register pointer must be a multiple of %d", unit);
    for (int half = 0; half < 2; half++) {
        if (pointer == half || pointer == BOTH_POINTERS) {
            as->now.window.known[half] = base != UNKNOWN;
            as->now.window.base[half] =
                (uint8_t)(base + (pointer == half ? 0 : half * HALF_WINDOW));
        }
    }
    return true;
}

bool obey_setrp(assembly *as, statement *line)
{
    return set_window(as, &line->operands, line->directive->variant);
}

bool obey_assume(assembly *as, statement *line)
{
    static const char *const pointers[] = {"RP0", "RP1", [BOTH_POINTERS] = "RP"};
    do {
        const char *start = line->operands;
        name_text name = {""};
        scan_name(&line->operands, &name);
        int32_t pointer = BOTH_POINTERS;
        while (pointer >= 0 && !same_word(name.text, pointers[pointer]))
            pointer--;
        if (pointer < 0)
            return expected(as, "RP, RP0 or RP1", start);
        if (!expect_mark(as, &line->operands, ':') || !set_window(as, &line->operands, pointer))
            return false;
    } while (scan_mark(&line->operands, ','));
    return true;
}

/* libasm's options. reg-alias only tells its disassembler how to print. */
bool obey_option(assembly *as, statement *line)
{
    const name_text name = scan_setting(&line->operands);
    const bool optimizes = same_word(name.text, "optimize-index");
    if (!optimizes && !same_word(name.text, "reg-alias"))
        return ERROR(as, "unknown option '%s'; there are optimize-index and reg-alias", name.text);
    if (!expect_mark(as, &line->operands, ','))
        return false;
    static const char *const settings[] = {"off",   "on",   "disable", "enable",
                                           "false", "true", "no",      "yes"};
    const name_text setting = scan_setting(&line->operands);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (same_word(setting.text, settings[i])) {
            as->now.optimize_index = optimizes ? i % 2 == 1 : as->now.optimize_index;
            return true;
        }
    }
    return ERROR(as, "an option is on or off, not '%s'", setting.text);
}
