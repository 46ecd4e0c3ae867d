#include "sim/cli/options.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/cli/option_table.h"

enum { OPERAND_CODE = 1, FIRST_LONG_CODE = 256, OPTION_COUNT_MAX = 80, BAUD_MAX = 10000000 };

static bool list_add(argument_list *list, const char *item, failure *why)
{
    const char **items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (items == NULL)
        return FAIL_NO_MEMORY(why);
    items[list->count++] = item;
    list->items = items;
    return true;
}

static bool parse_timescale(const char *text, time_ps *timescale, failure *why)
{
    if (!parse_time(text, timescale, why))
        return false;
    for (time_ps allowed = 1; allowed <= PS_PER_US; allowed *= 10) {
        if (*timescale == allowed)
            return true;
    }
    return FAIL(why, "'%s' is not one of 1ps, 10ps, 100ps, 1ns, 10ns, 100ns and 1us", text);
}

static bool parse_corner(const char *text, timing_corner *corner, failure *why)
{
    *corner = same_word(text, "nominal") ? CORNER_NOMINAL : CORNER_WORST;
    return *corner == CORNER_NOMINAL || same_word(text, "worst") ||
           FAIL(why, "'%s' is neither worst nor nominal", text);
}

static bool parse_count(const char *text, value_kind kind, void *field, failure *why)
{
    uint64_t number;
    if (!parse_number(text, kind == VALUE_BAUD ? BAUD_MAX : UINT8_MAX, &number, why))
        return false;
    if (kind == VALUE_BAUD)
        *(uint32_t *)field = (uint32_t)number;
    else
        *(uint8_t *)field = (uint8_t)number;
    return number > 0 || kind == VALUE_WAITS || FAIL(why, "it cannot be 0");
}

static bool store_value(value_kind kind, const char *text, void *field, failure *why)
{
    switch (kind) {
    case VALUE_FLAG:
        *(bool *)field = true;
        return true;
    case VALUE_TEXT:
        *(const char **)field = text;
        return true;
    case VALUE_LIST:
        return list_add(field, text, why);
    case VALUE_TIME:
        return parse_time(text, field, why);
    case VALUE_TIMESCALE:
        return parse_timescale(text, field, why);
    case VALUE_FREQUENCY:
        return parse_frequency(text, field, why);
    case VALUE_CORNER:
        return parse_corner(text, field, why);
    default:
        return parse_count(text, kind, field, why);
    }
}

static bool take_option(const option_row *row, const char *text, options *given, failure *why)
{
    if (row->argument != NULL && (text == NULL || text[0] == '\0' || strncmp(text, "--", 2) == 0))
        return FAIL(why, "--%s needs a value: --%s %s", row->name, row->name, row->argument);
    return store_value(row->kind, text, (char *)given + row->field, why) ||
           FAIL(why, "--%s: %s", row->name, why->text);
}

static int option_code(size_t index)
{
    const option_row *row = option_at(index);
    return row->letter != 0 ? row->letter : FIRST_LONG_CODE + (int)index;
}

static const option_row *option_with_code(command_id command, int code)
{
    for (size_t i = 0; option_at(i) != NULL; i++) {
        if (option_applies(option_at(i), command) && option_code(i) == code)
            return option_at(i);
    }
    return NULL;
}

static bool refuse_for_other_commands(command_id command, const char *typed, unsigned takers,
                                      failure *why)
{
    char names[80] = "";
    for (command_id other = 0; other < COMMAND_COUNT; other++) {
        if ((takers >> other & 1) != 0) {
            const char *joint = names[0] == '\0' ? "" : takers >> other == 1 ? " and " : ", ";
            append_text(names, sizeof names, "%s'%s'", joint, command_at(other)->name);
        }
    }
    return FAIL(why, "%s is an option of %s, not of '%s'", typed, names, command_at(command)->name);
}

/* `word` is the argument that getopt_long could make nothing of. */
static bool refuse_unknown(command_id command, const char *word, failure *why)
{
    char typed[80] = "", completions[160] = "";
    append_text(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    const char *name = typed + strspn(typed, "-");
    suggestion guess = {.typed = name};
    unsigned takers = 0, completion_count = 0;
    for (size_t i = 0; option_at(i) != NULL; i++) {
        const option_row *row = option_at(i);
        bool same_letter = row->letter != 0 && typed[1] == row->letter && typed[2] == '\0';
        if (!option_applies(row, command)) {
            takers |= strcmp(name, row->name) == 0 || same_letter ? row->commands : 0;
            continue;
        }
        suggestion_offer(&guess, row->name);
        if (typed[1] == '-' && strncmp(row->name, name, strlen(name)) == 0) {
            append_text(completions, sizeof completions, "%s--%s",
                        completion_count++ > 0 ? " or " : "", row->name);
        }
    }
    if (takers != 0 && (guess.best == NULL || guess.distance > 0))
        return refuse_for_other_commands(command, typed, takers, why);
    if (completion_count > 1)
        return FAIL(why, "%s is ambiguous: it could be %s", typed, completions);
    if (guess.best != NULL)
        return FAIL(why, "unknown option %s; did you mean --%s?", typed, guess.best);
    return FAIL(why, "unknown option %s; see 'z8wave %s --help'", typed, command_at(command)->name);
}

static bool take_operand(command_id command, const char *text, options *given, failure *why)
{
    if (text[0] == '\0')
        return FAIL(why, "an argument is empty");
    return list_add(&given->operands, text, why) &&
           (command != COMMAND_RUN || list_add(&given->loads, text, why));
}

static bool count_operands(command_id command, const argument_list *operands, failure *why)
{
    const command_row *row = command_at(command);
    if (operands->count < row->min_operands)
        return FAIL(why, "something is missing: z8wave %s %s", row->name, row->operands);
    if (operands->count <= row->max_operands)
        return true;
    const char *extra = operands->items[row->max_operands];
    if (command == COMMAND_TIMING)
        return FAIL(why, "unexpected '%s'; name a board file with --board FILE", extra);
    return FAIL(why, "unexpected '%s': z8wave %s %s", extra, row->name, row->operands);
}

typedef struct {
    struct option longs[OPTION_COUNT_MAX + 1];
    char letters[2 * OPTION_COUNT_MAX];
} getopt_tables;

static void make_getopt_tables(command_id command, getopt_tables *tables)
{
    /* '-' hands over operands in their order, and ':' tells a missing value from a wrong name. */
    *tables = (getopt_tables){.letters = "-:"};
    size_t count = 0;
    for (size_t i = 0; option_at(i) != NULL && count < OPTION_COUNT_MAX; i++) {
        const option_row *row = option_at(i);
        if (!option_applies(row, command))
            continue;
        tables->longs[count++] = (struct option){
            row->name, row->argument ? required_argument : no_argument, NULL, option_code(i)};
        if (row->letter != 0) {
            append_text(tables->letters, sizeof tables->letters, "%c%s", row->letter,
                        row->argument ? ":" : "");
        }
    }
}

static bool take_code(command_id command, int code, const char *word, options *given, failure *why)
{
    if (code == OPERAND_CODE)
        return take_operand(command, word, given, why);
    const option_row *row = option_with_code(command, code == ':' || code == '?' ? optopt : code);
    if (row == NULL)
        return refuse_unknown(command, word, why);
    if (code == '?')
        return FAIL(why, "--%s takes no value", row->name);
    return take_option(row, code == ':' ? NULL : optarg, given, why);
}

bool options_parse(command_id command, int argc, char **argv, options *given, failure *why)
{
    *given = (options){
        .duration = TIME_NEVER, .from = TIME_NEVER, .resolution = TIME_NEVER, .timescale = 1};
    getopt_tables tables;
    make_getopt_tables(command, &tables);
    optind = 0;
    for (int at = 1, code;
         (code = getopt_long(argc, argv, tables.letters, tables.longs, NULL)) >= 0; at = optind) {
        if (!take_code(command, code, argv[at], given, why))
            return false;
        if (given->help || given->version)
            return true;
    }
    for (int at = optind; at < argc; at++) {
        if (!take_operand(command, argv[at], given, why))
            return false;
    }
    return count_operands(command, &given->operands, why);
}

void options_free(options *given)
{
    free(given->operands.items);
    for (size_t i = 0; option_at(i) != NULL; i++) {
        if (option_at(i)->kind == VALUE_LIST) {
            argument_list *list = (void *)((char *)given + option_at(i)->field);
            free(list->items);
            list->items = NULL;
        }
    }
}

board_request options_board(const options *given)
{
    return (board_request){
        .path = given->board,
        .chip = given->chip,
        .clock_hz = given->clock_hz,
        .grade = given->grade,
        .romless = given->romless,
        .baud = given->baud,
        .part_files = given->part_files.items,
        .part_file_count = given->part_files.count,
        .loads = given->loads.items,
        .load_count = given->loads.count,
    };
}
