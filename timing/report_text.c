#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/report_output.h"
#include "timing/text_table.h"

enum { SENTENCE_SIZE = 1024 };

/* Longer times are shown with their own unit. */
#define PLAIN_NS_MAX (100 * PS_PER_US)

typedef struct {
    const report *findings;
    bool margins_only; /* no counts, and every row */
} table_view;

const char *fault_side_name(fault_side side)
{
    static const char *const names[] = {NULL, "chip", "firmware", "device", "board"};
    return names[side];
}

double traffic_bytes_per_second(const port_traffic *traffic)
{
    if (traffic->bytes < 2 || traffic->last <= traffic->first)
        return 0;
    return (double)(traffic->bytes - 1) * (double)PS_PER_S /
           (double)(traffic->last - traffic->first);
}

static bool simply_holds(const check *row)
{
    return row->violations == 0 && row->undecided == 0 && !row->not_checked;
}

/* Every run has these, and they are only news when they fail. */
static bool is_routine(const check *row)
{
    return row->ideal || strcmp(row->symbol, "TpC") == 0 ||
           strcmp(row->symbol, parameter_symbol(FAMILY_Z8, PARAM_TwRESET)) == 0;
}

static bool is_in_table(const table_view *view, const check *row)
{
    if (!check_is_used(row))
        return false;
    return view->margins_only || (row->has_figures && !(simply_holds(row) && is_routine(row)));
}

static quantity_text figure_cell(const check *row, time_ps time)
{
    if (!row->has_figures)
        return (quantity_text){""};
    return llabs(time) < PLAIN_NS_MAX ? format_ns(time) : format_time(time);
}

static void add_check(text_table *table, const table_view *view, const check *row)
{
    const char *const mark = row->violations    ? "FAILS"
                             : row->undecided   ? "undecided"
                             : row->not_checked ? "not checked"
                             : row->ideal       ? "ideal"
                                                : "";
    char count[24] = "";
    if (!view->margins_only)
        append_text(count, sizeof count, "%" PRIu64, row->count);
    const text_tone tone = row->violations     ? TONE_BAD
                           : simply_holds(row) ? TONE_PLAIN
                                               : TONE_DOUBTFUL;
    /* What a violation has to say comes after the table. */
    const bool told_below = !view->margins_only && (row->violations || row->not_checked);
    TABLE_ROW(table, tone, row->device, row->symbol, figure_cell(row, row->limit).text,
              figure_cell(row, row->worst).text, figure_cell(row, row->margin).text, count, mark,
              told_below ? "" : row->detail);
}

static bool is_first_of_device(const report *findings, const check *row)
{
    const check *first = findings->checks;
    while (strcmp(first->device, row->device) != 0)
        first = first->next;
    return first == row;
}

static void fill_checks(text_table *table, const void *context)
{
    const table_view *const view = context;
    if (view->margins_only)
        TABLE_ROW(table, TONE_HEADING, "device", "time (ns)", "needs", "gets", "margin", "", "",
                  "from");
    else
        TABLE_ROW(table, TONE_HEADING, "device", "time (ns)", "limit", "worst", "margin", "count");
    for (const check *first = view->findings->checks; first; first = first->next) {
        if (!is_first_of_device(view->findings, first))
            continue;
        for (const check *row = first; row; row = row->next) {
            if (strcmp(row->device, first->device) == 0 && is_in_table(view, row))
                add_check(table, view, row);
        }
    }
}

static void print_checks(const table_view *view, FILE *stream, bool colour)
{
    const check *row = view->findings->checks;
    while (row && !is_in_table(view, row))
        row = row->next;
    if (!row)
        return;
    table_print(stream, colour, "llnnnnll", fill_checks, view);
    fputc('\n', stream);
}

/* "3 times, first at 31.25 us, PC 1000, address 2000". */
static void append_occasion(char text[SENTENCE_SIZE], uint64_t count, occasion first)
{
    if (count > 1)
        append_text(text, SENTENCE_SIZE, "%" PRIu64 " times%s", count,
                    first.has_time ? ", first" : "");
    else
        append_text(text, SENTENCE_SIZE, "once");
    if (first.has_time)
        append_text(text, SENTENCE_SIZE, " at %s", format_time(first.time).text);
    if (first.has_pc)
        append_text(text, SENTENCE_SIZE, ", PC %04X", first.pc);
    if (first.has_address)
        append_text(text, SENTENCE_SIZE, ", address %04X", first.address);
}

static void print_violation(const check *row, FILE *stream)
{
    char text[SENTENCE_SIZE] = "";
    append_text(text, sizeof text, "%s %s: ", row->device, row->symbol);
    const bool measured = row->has_figures && row->margin < 0;
    if (measured)
        append_text(text, sizeof text, "%s must be at %s %s, so it misses by %s%s",
                    format_time(row->worst).text, row->worst > row->limit ? "most" : "least",
                    format_time(row->limit).text, format_time(-row->margin).text,
                    row->detail[0] ? " (" : "");
    append_text(text, sizeof text, "%s%s", row->detail, measured && row->detail[0] ? ")" : "");
    print_wrapped(stream, "  ", text);

    text[0] = '\0';
    if (row->side != SIDE_NONE)
        append_text(text, sizeof text, "the %s's fault", fault_side_name(row->side));
    if (row->first.has_time || row->violations > 1) {
        append_text(text, sizeof text, "%s", text[0] ? "; " : "");
        append_occasion(text, row->violations, row->first);
    }
    if (text[0])
        print_wrapped(stream, "    ", text);
}

typedef struct {
    const check *row;
    time_ps time;
    size_t place;
} violation_rank;

static bool comes_before(violation_rank a, violation_rank b)
{
    if (a.time != b.time)
        return a.time < b.time;
    return a.row->margin != b.row->margin ? a.row->margin < b.row->margin : a.place < b.place;
}

/* The earliest first, since it often causes the rest; at one time, the worst. */
static violation_rank next_violation(const report *findings, violation_rank last)
{
    violation_rank best = {0};
    size_t place = 0;
    for (const check *row = findings->checks; row; row = row->next) {
        const violation_rank rank = {row, row->first.has_time ? row->first.time : -1, place++};
        if (row->violations > 0 && (!last.row || comes_before(last, rank)) &&
            (!best.row || comes_before(rank, best)))
            best = rank;
    }
    return best;
}

static void print_violations(const report *findings, FILE *stream, bool colour)
{
    violation_rank at = next_violation(findings, (violation_rank){0});
    if (!at.row)
        return;
    print_toned(stream, colour, TONE_BAD, "Violations:");
    fputc('\n', stream);
    for (; at.row; at = next_violation(findings, at))
        print_violation(at.row, stream);
    fputc('\n', stream);
}

/* What rows that share a line have in common besides their device; NULL leaves a row out. */
typedef const char *row_grouping(const check *row);

static const char *why_not_checked(const check *row)
{
    return row->not_checked ? row->violations ? "" : row->detail : NULL;
}

static const char *why_undecided(const check *row)
{
    return row->undecided && !row->has_figures ? row->detail : NULL;
}

static const char *rule_kept(const check *row)
{
    return row->count > 0 && !row->has_figures && simply_holds(row) ? "" : NULL;
}

static bool share_a_line(row_grouping *grouping, const check *a, const check *b)
{
    return grouping(b) && strcmp(a->device, b->device) == 0 &&
           strcmp(grouping(a), grouping(b)) == 0;
}

static void print_groups(const report *findings, FILE *stream, const char *heading,
                         row_grouping *grouping)
{
    bool any = false;
    for (const check *row = findings->checks; row; row = row->next) {
        if (!grouping(row))
            continue;
        const check *first = findings->checks;
        while (!share_a_line(grouping, row, first))
            first = first->next;
        if (first != row)
            continue;
        char text[SENTENCE_SIZE] = "";
        append_text(text, sizeof text, "%s %s", row->device, row->symbol);
        for (const check *other = row->next; other; other = other->next) {
            if (share_a_line(grouping, row, other))
                append_text(text, sizeof text, ", %s", other->symbol);
        }
        append_text(text, sizeof text, "%s%s", grouping(row)[0] ? ": " : "", grouping(row));
        if (!any)
            fprintf(stream, "%s:\n", heading);
        any = true;
        print_wrapped(stream, "  ", text);
    }
    if (any)
        fputc('\n', stream);
}

static void print_traffic(const report *findings, FILE *stream)
{
    for (const port_traffic *port = findings->traffic; port; port = port->next) {
        fprintf(stream, "%s %s: %" PRIu64 " byte%s", port->device, port->input ? "input" : "output",
                port->bytes, port->bytes == 1 ? "" : "s");
        const double rate = traffic_bytes_per_second(port);
        if (rate > 0)
            fprintf(stream, " at %.*f bytes/s", rate < 100 ? 2 : 0, rate);
        fputs(port->next ? "\n" : "\n\n", stream);
    }
}

static bool same_remark(const note *a, const note *b)
{
    return a == b || (!a->first.has_time && !b->first.has_time && strcmp(a->text, b->text) == 0);
}

void report_print_notes(const report *findings, FILE *stream)
{
    if (!findings->notes)
        return;
    fputs("Notes:\n", stream);
    for (const note *remark = findings->notes; remark; remark = remark->next) {
        const note *first = findings->notes;
        while (!same_remark(first, remark))
            first = first->next;
        if (first != remark)
            continue;
        char text[SENTENCE_SIZE] = "";
        for (const note *other = remark; other; other = other->next) {
            if (same_remark(remark, other))
                append_text(text, sizeof text - NOTE_TEXT_SIZE, "%s%s", text[0] ? ", " : "",
                            other->device);
        }
        append_text(text, sizeof text, ": %s", remark->text);
        if (remark->first.has_time) {
            append_text(text, sizeof text, " (");
            append_occasion(text, remark->count, remark->first);
            append_text(text, sizeof text, ")");
        }
        print_wrapped(stream, "  ", text);
    }
    fputc('\n', stream);
}

void report_print_verdict(const report *findings, FILE *stream, bool colour)
{
    const report_totals totals = report_total(findings);
    const bool nothing = totals.passed + totals.failed + totals.undecided == 0;
    char text[SENTENCE_SIZE] = "";
    if (totals.failed > 0)
        append_text(text, sizeof text, "fails %zu check%s", totals.failed,
                    totals.failed == 1 ? "" : "s");
    else
        append_text(text, sizeof text, "%s", nothing ? "nothing could be checked" : "passes");
    if (totals.not_checked > 0 && !nothing)
        append_text(text, sizeof text, ", %zu not checked", totals.not_checked);
    if (totals.undecided > 0)
        append_text(text, sizeof text, ", %zu undecided", totals.undecided);
    const bool whole = !nothing && totals.not_checked + totals.undecided == 0;
    fputs("Verdict: ", stream);
    print_toned(stream, colour,
                totals.failed > 0 ? TONE_BAD
                : whole           ? TONE_GOOD
                                  : TONE_DOUBTFUL,
                text);
    fputc('\n', stream);
}

void report_print_margins(const report *findings, FILE *stream, bool colour)
{
    print_checks(&(table_view){findings, true}, stream, colour);
}

void report_print(const report *findings, FILE *stream, bool colour)
{
    print_checks(&(table_view){findings, false}, stream, colour);
    print_groups(findings, stream, "Rules kept", rule_kept);
    print_traffic(findings, stream);
    print_violations(findings, stream, colour);
    print_groups(findings, stream, "Undecided", why_undecided);
    print_groups(findings, stream, "Not checked", why_not_checked);
    report_print_notes(findings, stream);
    report_print_verdict(findings, stream, colour);
}
