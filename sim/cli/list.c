/* z8wave list: the chips, the parts and the signals. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/cli/commands.h"
#include "sim/cli/verdict.h"
#include "sim/trace/signals.h"
#include "timing/parts.h"
#include "timing/text_table.h"

enum { CELL_SIZE = 256, NAME_LIST_SIZE = 8192, KILOBYTE = 1024 };

typedef struct {
    char text[CELL_SIZE];
} cell;

static cell size_cell(uint32_t bytes)
{
    cell size = {""};
    if (bytes > 0 && bytes % KILOBYTE == 0)
        append_text(size.text, CELL_SIZE, "%" PRIu32 "K", bytes / KILOBYTE);
    else if (bytes > 0)
        append_text(size.text, CELL_SIZE, "%" PRIu32, bytes);
    return size;
}

static cell grades_cell(const chip *model)
{
    cell grades = {""};
    for (const chip_grade *grade = model->grades; grade->number != 0; grade++) {
        append_text(grades.text, CELL_SIZE, "%s%u: ", grades.text[0] ? "; " : "", grade->number);
        append_text(grades.text, CELL_SIZE, "%s to %s",
                    grade->min_hz ? format_frequency(grade->min_hz).text : "up",
                    format_frequency(grade->max_hz).text);
    }
    return grades;
}

static void fill_chips(text_table *table, const void *context)
{
    (void)context;
    TABLE_ROW(table, TONE_HEADING, "chip", "memory", "pins", "grade: clock", "default");
    for (size_t i = 0; i < chip_count(); i++) {
        const chip *const model = chip_at(i);
        cell pins = {""};
        append_text(pins.text, CELL_SIZE, "%u", model->package_pins);
        TABLE_ROW(table, TONE_PLAIN, model->name, model->summary, pins.text,
                  grades_cell(model).text, format_frequency(model->default_hz).text);
    }
}

static bool list_chips(const board *layout, const char *word, failure *why)
{
    (void)layout;
    if (word)
        return FAIL(why, "'list chips' takes nothing more, but '%s' follows it", word);
    table_print(stdout, wants_colour(stdout), "llnll", fill_chips, NULL);
    return true;
}

typedef struct {
    const char *heading;
    part_kind kind;
    memory_type type;
    uint8_t count;
    uint8_t figures[MEMORY_FIGURE_COUNT];
} part_shelf;

#define READ_FIGURES MEMORY_tACC, MEMORY_tCE, MEMORY_tOE, MEMORY_tDF, MEMORY_tOH
#define WRITE_FIGURES MEMORY_tWP, MEMORY_tDW, MEMORY_tDH, MEMORY_tAS

static const part_shelf shelves[] = {
    {"EPROM", PART_MEMORY, MEMORY_ROM, 5, {READ_FIGURES}},
    {"EEPROM",
     PART_MEMORY,
     MEMORY_EEPROM,
     12,
     {READ_FIGURES, WRITE_FIGURES, MEMORY_tAH, MEMORY_tBLC, MEMORY_tWC}},
    {"SRAM",
     PART_MEMORY,
     MEMORY_RAM,
     12,
     {READ_FIGURES, WRITE_FIGURES, MEMORY_tAW, MEMORY_tCW, MEMORY_tWR}},
    {"Latch", PART_LATCH, MEMORY_RAM, 5, {LATCH_tDQ, LATCH_tLEQ, LATCH_tSU, LATCH_tH, LATCH_tW}},
    {"Glue", PART_GLUE, MEMORY_RAM, 1, {0}},
};

typedef struct {
    const part_library *library;
    const part_shelf *shelf;
    const char *word;          /* that the names must hold, or NULL */
    const library_part *named; /* by that word, or NULL */
} part_view;

static bool is_shown(const part_view *view, const library_part *part)
{
    return part->kind == view->shelf->kind &&
           (part->kind != PART_MEMORY || part->type == view->shelf->type) &&
           (!view->word || part == view->named || strcasestr(part->name, view->word));
}

static void add_part(text_table *table, const part_shelf *shelf, const library_part *part)
{
    cell source = {""};
    append_text(source.text, CELL_SIZE, "%s%s%s%s",
                part->origin == ORIGIN_GENERIC ? "generic: worst of " : "", part->source,
                part->caveats & CAVEAT_25_C ? "; 25 °C" : "",
                part->caveats & CAVEAT_SECOND_HAND ? "; second-hand" : "");
    const cell size = size_cell(part->size);
    const char *cells[TABLE_COLUMN_MAX] = {part->name, size.text};
    quantity_text figures[MEMORY_FIGURE_COUNT];
    for (size_t i = 0; i < shelf->count; i++) {
        const figure *const value = &part->figures[shelf->figures[i]];
        figures[i] =
            value->time < 10 * PS_PER_US ? format_ns(value->time) : format_time(value->time);
        cells[2 + i] = value->standing == FIGURE_KNOWN ? figures[i].text : "-";
    }
    cells[TABLE_COLUMN_MAX - 1] = source.text;
    table_row(table, TONE_PLAIN, cells);
}

static void fill_parts(text_table *table, const void *context)
{
    const part_view *const view = context;
    const part_shelf *const shelf = view->shelf;
    const char *cells[TABLE_COLUMN_MAX] = {shelf->heading,
                                           shelf->kind == PART_MEMORY ? "size" : ""};
    for (size_t i = 0; i < shelf->count; i++)
        cells[2 + i] = shelf->kind == PART_MEMORY
                           ? memory_figure_symbol(shelf->type, shelf->figures[i])
                       : shelf->kind == PART_LATCH ? latch_figure_symbol(shelf->figures[i])
                                                   : "delay";
    cells[TABLE_COLUMN_MAX - 1] = "source";
    table_row(table, TONE_HEADING, cells);
    for (const library_part *part = view->library->first; part; part = part->next) {
        if (is_shown(view, part))
            add_part(table, shelf, part);
    }
}

static bool list_parts(const board *layout, const char *word, failure *why)
{
    part_view view = {layout->parts, shelves, word,
                      word ? part_named(layout->parts, word, why) : NULL};
    bool any = false;
    for (; view.shelf < shelves + COUNT_OF(shelves); view.shelf++) {
        const library_part *part = view.library->first;
        while (part && !is_shown(&view, part))
            part = part->next;
        if (!part)
            continue;
        table_print(stdout, wants_colour(stdout), "lnnnnnnnnnnnnnnl", fill_parts, &view);
        fputc('\n', stdout);
        any = true;
    }
    if (any)
        puts("Times are in ns. A figure shown as - is not known, and is reported as not checked.");
    return any;
}

static void print_group(const signal_set *signals, signal_group group)
{
    char lead[16] = "", names[NAME_LIST_SIZE] = "";
    for (size_t i = 0; i < signals->count; i++) {
        const signal_info *const signal = &signals->infos[i];
        if (!(signals->groups[i] >> group & 1))
            continue;
        append_text(names, sizeof names, "%s%s", names[0] ? " " : "", signal->name);
        if (signal->width > 1)
            append_text(names, sizeof names, "[%u:0]", signal->width - 1U);
    }
    append_text(lead, sizeof lead, "%s: ", signal_group_name(group));
    if (names[0])
        print_wrapped(stdout, lead, names);
}

static bool list_signals(const board *layout, const char *word, failure *why)
{
    if (word)
        return FAIL(why, "'list signals' takes nothing more; for a chip, give --chip %s", word);
    signal_set *const signals = signals_choose(layout, (const char *[]){"all"}, 1, why);
    if (!signals)
        return false;
    printf("The signals of the %s, by group, for --signals:\n\n", layout->chip->name);
    for (signal_group group = 0; group < GROUP_COUNT; group++)
        print_group(signals, group);
    free(signals);
    puts("all: every group above\n");

    const core_type *const core = core_of(layout->chip);
    char names[NAME_LIST_SIZE] = "R0 to R255";
    for (size_t i = 0; i < core->register_count; i++) {
        if (!core->registers[i].in_group)
            append_text(names, sizeof names, " %s", core->registers[i].name);
    }
    print_wrapped(stdout, "By name only: ", names);
    return true;
}

exit_status command_list(const options *given, failure *why)
{
    static const struct {
        const char *name;
        bool (*print)(const board *layout, const char *word, failure *why);
    } lists[] = {{"chips", list_chips}, {"parts", list_parts}, {"signals", list_signals}};

    suggestion guess = {.typed = given->operands.items[0]};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        suggestion_offer(&guess, lists[i].name);
        if (!same_word(guess.typed, lists[i].name))
            continue;
        const board_request request = options_board(given);
        board *const layout = board_create(&request, why);
        const char *const word = given->operands.count > 1 ? given->operands.items[1] : NULL;
        const bool listed = layout && lists[i].print(layout, word, why);
        board_destroy(layout);
        return listed ? STATUS_OK : STATUS_ERROR;
    }
    if (guess.best)
        failure_set(why, "there is no list of '%s'; did you mean %s?", guess.typed, guess.best);
    else
        failure_set(why, "there is no list of '%s'; choose chips, parts or signals", guess.typed);
    return STATUS_ERROR;
}
