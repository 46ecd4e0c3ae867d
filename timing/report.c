#include "timing/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FREE_LIST(head)                                                                            \
    while (head) {                                                                                 \
        void *const item = (head);                                                                 \
        (head) = (head)->next;                                                                     \
        free(item);                                                                                \
    }

void report_free(report *findings)
{
    FREE_LIST(findings->checks)
    FREE_LIST(findings->notes)
    FREE_LIST(findings->traffic)
}

static void *allocate_row(report *findings, size_t size)
{
    void *const row = calloc(1, size);
    findings->out_of_memory |= row == NULL;
    return row;
}

static occasion located(const report *findings, occasion when)
{
    if (findings->locate && when.has_time && !when.has_pc)
        findings->locate(findings->context, &when);
    return when;
}

check *report_check(report *findings, const char *device, const char *symbol, fault_side side)
{
    check **link = &findings->checks;
    for (; *link; link = &(*link)->next) {
        if (strcmp((*link)->symbol, symbol) == 0 && strcmp((*link)->device, device) == 0)
            return *link;
    }
    check *const row = *link = allocate_row(findings, sizeof *row);
    if (!row)
        return &findings->spare_check;
    snprintf(row->device, sizeof row->device, "%s", device);
    snprintf(row->symbol, sizeof row->symbol, "%s", symbol);
    row->side = side;
    return row;
}

void check_count(report *findings, check *row, uint64_t count, bool violated, occasion first)
{
    const bool earlier = first.time < row->first.time;
    if (violated ? row->violations == 0 || earlier
                 : row->count == 0 || (row->violations == 0 && earlier))
        row->first = located(findings, first);
    row->count += count;
    row->violations += violated ? count : 0;
}

static void count_one(report *findings, check *row, bool violated, occasion when)
{
    check_count(findings, row, 1, violated, when);
    if (violated && findings->violated)
        findings->violated(findings->context, row, when.time);
}

static bool measure(report *findings, check *row, time_ps limit, time_ps measured, time_ps margin,
                    occasion when)
{
    if (!row->has_figures || margin < row->margin) {
        row->has_figures = true;
        row->limit = limit;
        row->worst = measured;
        row->margin = margin;
    }
    const bool undecided = margin < findings->resolution && margin > -findings->resolution;
    const bool violated = margin < 0 && !undecided;
    row->undecided += undecided;
    count_one(findings, row, violated, when);
    return !violated;
}

bool check_minimum(report *findings, check *row, time_ps limit, time_ps measured, occasion when)
{
    return measure(findings, row, limit, measured, measured - limit, when);
}

bool check_maximum(report *findings, check *row, time_ps limit, time_ps measured, occasion when)
{
    return measure(findings, row, limit, measured, limit - measured, when);
}

void check_holds(report *findings, check *row, occasion when)
{
    count_one(findings, row, false, when);
}

void check_breach(report *findings, check *row, occasion when, const char *format, ...)
{
    if (row->violations == 0) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(row->detail, sizeof row->detail, format, arguments);
        va_end(arguments);
    }
    count_one(findings, row, true, when);
}

void check_skip(check *row, const char *format, ...)
{
    row->not_checked = true;
    if (row->violations > 0)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row->detail, sizeof row->detail, format, arguments);
    va_end(arguments);
}

note *report_note(report *findings, const char *device, const char *symbol, occasion when,
                  const char *format, ...)
{
    note **link = &findings->notes;
    for (; *link; link = &(*link)->next) {
        if (strcmp((*link)->symbol, symbol) == 0 && strcmp((*link)->device, device) == 0) {
            (*link)->count++;
            return *link;
        }
    }
    note *const remark = *link = allocate_row(findings, sizeof *remark);
    if (!remark)
        return &findings->spare_note;
    snprintf(remark->device, sizeof remark->device, "%s", device);
    snprintf(remark->symbol, sizeof remark->symbol, "%s", symbol);
    remark->count = 1;
    remark->first = located(findings, when);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark->text, sizeof remark->text, format, arguments);
    va_end(arguments);
    return remark;
}

port_traffic *report_traffic(report *findings, const char *device, bool input)
{
    port_traffic **link = &findings->traffic;
    for (; *link; link = &(*link)->next) {
        if ((*link)->input == input && strcmp((*link)->device, device) == 0)
            return *link;
    }
    port_traffic *const traffic = *link = allocate_row(findings, sizeof *traffic);
    if (!traffic)
        return &findings->spare_traffic;
    snprintf(traffic->device, sizeof traffic->device, "%s", device);
    traffic->input = input;
    return traffic;
}

report_totals report_total(const report *findings)
{
    report_totals totals = {.first_violation = TIME_NEVER};
    for (const check *row = findings->checks; row; row = row->next) {
        totals.failed += row->violations > 0;
        totals.undecided += row->undecided > 0;
        totals.not_checked += row->not_checked;
        totals.passed += row->count > 0 && !row->violations && !row->undecided && !row->not_checked;
        if (row->violations > 0 && row->first.has_time)
            totals.first_violation = time_min(totals.first_violation, row->first.time);
    }
    return totals;
}
