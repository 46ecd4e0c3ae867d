/* Cures in words, and as JSON. */
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/cures.h"
#include "timing/report_output.h"
#include "timing/text_table.h"

enum { WORDS_SIZE = 4096, OPTIONS_SIZE = 96 };

typedef struct {
    char words[WORDS_SIZE];
    char options[OPTIONS_SIZE];
    size_t changes;
} cure_text;

static void begin_change(cure_text *text)
{
    if (text->changes++ > 0)
        append_text(text->words, WORDS_SIZE, " with ");
}

static void describe_clock(const cure_list *found, const cure *change, cure_text *text)
{
    const quantity_text hz = format_frequency(change->clock_hz);
    const int digits = (int)strcspn(hz.text, " ");
    begin_change(text);
    append_text(text->words, WORDS_SIZE, "a clock of %s", hz.text);
    append_text(text->options, OPTIONS_SIZE, " --clock %.*s%s", digits, hz.text,
                hz.text + digits + 1);
    if (change->clock_hz <= found->slower_grade_max_hz) {
        append_text(text->words, WORDS_SIZE, " on this grade %u chip", found->design->speed.grade);
        append_text(text->options, OPTIONS_SIZE, " --grade %u", found->design->speed.grade);
    }
}

static void describe(const cure_list *found, const cure *change, cure_text *text)
{
    const memory_design *const design = found->design;
    *text = (cure_text){0};
    if (change->extended) {
        begin_change(text);
        append_text(text->words, WORDS_SIZE, "%s timing",
                    extended_timing_name(design->speed.family));
        append_text(text->options, OPTIONS_SIZE, " --extended");
    }
    if (change->sets_waits) {
        begin_change(text);
        append_text(text->words, WORDS_SIZE, "%u wait state%s", change->waits,
                    change->waits == 1 ? "" : "s");
        append_text(text->options, OPTIONS_SIZE, " --waits %u", change->waits);
    }
    if (change->clock_hz)
        describe_clock(found, change, text);
    if (change->grade) {
        begin_change(text);
        append_text(text->words, WORDS_SIZE, "a grade %u chip", change->grade);
        append_text(text->options, OPTIONS_SIZE, " --grade %u", change->grade);
    }
    for (size_t i = 0; i < design->memory_count; i++) {
        if (change->parts[i]) {
            begin_change(text);
            append_text(text->words, WORDS_SIZE, "part = %s for %s", change->parts[i]->name,
                        design->memories[i].name);
        }
    }
}

/* A row of a device or, with no row, the clock. */
typedef struct {
    size_t device, index;
    const margin_row *row;
} miss;

static bool has_miss(const miss_set *misses, miss which)
{
    return which.row ? misses->rows[which.device] >> which.index & 1 : misses->clock;
}

typedef void miss_visitor(const cure_list *found, miss which, void *context);

static void visit_misses(const cure_list *found, miss_visitor *visit, void *context)
{
    if (found->misses.clock)
        visit(found, (miss){0}, context);
    for (size_t device = 0; device < design_device_count(found->design); device++) {
        margin_row rows[MARGINS_MAX];
        const size_t count = design_margins(found->design, device, rows);
        for (size_t i = 0; i < count; i++) {
            if (margin_fails(&rows[i]))
                visit(found, (miss){device, i, &rows[i]}, context);
        }
    }
}

/* Whether the margin is the same however long DS stays low. */
static bool ignores_stretching(const memory_design *design, miss which)
{
    memory_design trial = *design;
    margin_row rows[MARGINS_MAX];
    if (design->speed.family == FAMILY_Z8)
        trial.mode.extended = !trial.mode.extended;
    else
        trial.mode.waits = (uint16_t)(design_device_mode(design, which.device).waits + 1);
    design_margins(&trial, which.device, rows);
    return rows[which.index].margin == which.row->margin;
}

static void append_why_not_stretch(const memory_design *design, miss which, char *text)
{
    if (!ignores_stretching(design, which))
        return;
    const bool in_socket =
        which.device < design->memory_count && design->memories[which.device].timing.in_socket;
    append_text(text, WORDS_SIZE, " %s cannot help: %s.",
                design->speed.family == FAMILY_Z8 ? "Extended timing" : "A wait state",
                in_socket ? "it does not stretch the socket's cycle"
                          : "it only keeps DS low longer");
}

static void print_miss(const cure_list *found, miss which, void *stream)
{
    char text[WORDS_SIZE] = "";
    if (which.row) {
        append_text(text, sizeof text, "%s %s misses by %s.",
                    design_device_name(found->design, which.device), which.row->symbol,
                    format_time(-which.row->margin).text);
        append_why_not_stretch(found->design, which, text);
    } else {
        append_text(text, sizeof text, "cpu TpC is outside the range of grade %u.",
                    found->design->speed.grade);
    }
    size_t named = 0;
    for (const cure *change = found->cures; change < found->cures + found->count; change++) {
        cure_text said;
        describe(found, change, &said);
        if (!has_miss(&change->remaining, which) && (said.changes == 1 || named == 0))
            append_text(text, sizeof text, "%s%s", named++ ? ", or " : " Cured by ", said.words);
    }
    if (named > 0)
        append_text(text, sizeof text, ".");
    else if (which.row)
        append_text(text, sizeof text, " It takes a faster part or faster glue.");
    print_wrapped(stream, "  ", text);
}

void cures_print(const cure_list *found, FILE *stream)
{
    if (miss_set_is_empty(&found->misses))
        return;
    fputs("Misses:\n", stream);
    visit_misses(found, print_miss, stream);
    size_t whole = 0;
    for (const cure *change = found->cures; change < found->cures + found->count; change++) {
        if (!miss_set_is_empty(&change->remaining))
            continue;
        if (whole++ == 0)
            fputs("\nAny one of these cures the whole board:\n", stream);
        cure_text said;
        describe(found, change, &said);
        if (said.options[0])
            append_text(said.words, sizeof said.words, " (%s)", said.options + 1);
        print_wrapped(stream, "  ", said.words);
    }
    fputc('\n', stream);
}

typedef struct {
    const cure *change;
    json_t *cured;
    int failed;
} cured_rows;

static void add_if_cured(const cure_list *found, miss which, void *context)
{
    cured_rows *const list = context;
    if (has_miss(&list->change->remaining, which))
        return;
    list->failed |= json_array_append_new(
        list->cured,
        json_pack("{so ss}", "device",
                  json_text(which.row ? design_device_name(found->design, which.device) : "cpu"),
                  "symbol", which.row ? which.row->symbol : "TpC"));
}

static json_t *cure_json(const cure_list *found, const cure *change)
{
    cure_text said;
    describe(found, change, &said);
    cured_rows list = {change, json_array(), 0};
    visit_misses(found, add_if_cured, &list);
    json_t *const options = json_array(), *const parts = json_object();
    for (const char *word = said.options; *word++; word += strcspn(word, " "))
        list.failed |= json_array_append_new(options, json_stringn(word, strcspn(word, " ")));
    for (size_t i = 0; i < found->design->memory_count; i++) {
        if (change->parts[i])
            list.failed |= json_object_set_new(parts, found->design->memories[i].name,
                                               json_text(change->parts[i]->name));
    }
    return json_pack("{so so so so sb}", "text", list.failed ? NULL : json_text(said.words),
                     "options", options, "parts", parts, "cures", list.cured, "ok",
                     miss_set_is_empty(&change->remaining));
}

json_t *cures_json(const cure_list *found)
{
    json_t *const list = json_array();
    for (size_t i = 0; i < found->count; i++) {
        if (json_array_append_new(list, cure_json(found, &found->cures[i])) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}
