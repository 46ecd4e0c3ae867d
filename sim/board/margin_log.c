#include "sim/board/margin_log.h"

#include "timing/margins.h"

static const char *device_name(const board *layout, uint8_t device)
{
    return device == LOGGED_LATCH ? "latch" : layout->memories[device].name;
}

/* The margins that such a transfer depends on. */
static size_t margins_used(const board *layout, uint8_t device, bool write, bus_mode mode,
                           bool wait_pin, margin_row rows[MARGINS_MAX])
{
    const size_t all = device == LOGGED_LATCH
                           ? latch_margins(&layout->speed, mode, &layout->latch, rows)
                           : memory_margins(&layout->speed, mode, wait_pin, &layout->latch,
                                            &layout->memories[device].timing, rows);
    size_t used = 0;
    for (size_t i = 0; i < all; i++) {
        if (rows[i].use & (write ? ON_WRITES : ON_READS))
            rows[used++] = rows[i];
    }
    return used;
}

static check *worst_miss(const margin_log *log, uint8_t device, bool write, bus_mode mode,
                         bool wait_pin)
{
    margin_row rows[MARGINS_MAX];
    const size_t count = margins_used(log->layout, device, write, mode, wait_pin, rows);
    const margin_row *worst = NULL;
    for (size_t i = 0; i < count; i++) {
        if (rows[i].checked && rows[i].margin < (worst ? worst->margin : 0))
            worst = &rows[i];
    }
    if (!worst)
        return NULL;
    return report_check(log->findings, device_name(log->layout, device), worst->symbol, SIDE_BOARD);
}

uint64_t *margin_log_use(margin_log *log, uint8_t device, bool write, bus_mode mode, bool wait_pin,
                         occasion when)
{
    margin_uses *const uses = &log->uses[device][write][mode.extended][mode.waits][wait_pin];
    if (uses->count++ == 0) {
        uses->first = when;
        uses->violated = worst_miss(log, device, write, mode, wait_pin);
    }
    if (uses->violated && log->findings->violated)
        log->findings->violated(log->findings->context, uses->violated, when.time);
    return &uses->count;
}

static void report_mode(const margin_log *log, uint8_t device, bus_mode mode, bool wait_pin)
{
    const board *const layout = log->layout;
    bool used = false;
    for (int write = 0; write <= 1; write++) {
        const margin_uses *const uses =
            &log->uses[device][write][mode.extended][mode.waits][wait_pin];
        if (uses->count == 0)
            continue;
        margin_row rows[MARGINS_MAX];
        const size_t count = margins_used(layout, device, write, mode, wait_pin, rows);
        for (size_t i = 0; i < count; i++)
            report_margin(log->findings, device_name(layout, device), &rows[i], uses->count,
                          uses->first);
        used = true;
    }
    if (used && device != LOGGED_LATCH)
        note_memory_assumptions(log->findings, device_name(layout, device), &layout->speed, mode,
                                &layout->latch, &layout->memories[device].timing);
}

void margin_log_report(const margin_log *log)
{
    for (uint8_t device = 0; device != LOGGED_LATCH + 1; device++) {
        for (int extended = 0; extended <= 1; extended++) {
            for (uint16_t waits = 0; waits != AUTOMATIC_WAITS_MAX + 1; waits++) {
                report_mode(log, device, (bus_mode){extended, waits}, false);
                report_mode(log, device, (bus_mode){extended, waits}, true);
            }
        }
    }
}
