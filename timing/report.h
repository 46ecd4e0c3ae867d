/* The findings of a command: one row for each device and parameter or rule, and notes. */
#ifndef Z8WAVE_TIMING_REPORT_H
#define Z8WAVE_TIMING_REPORT_H

#include <stdbool.h>
#include <stddef.h>

#include "pins/support/compiler.h"
#include "pins/time.h"
#include "timing/figures.h"

enum { CHECK_SYMBOL_SIZE = 32, CHECK_DETAIL_SIZE = 256, NOTE_TEXT_SIZE = 400 };

/* When something happened, and what the chip was doing. */
typedef struct {
    bool has_time, has_pc, has_address;
    time_ps time;
    uint16_t pc, address;
} occasion;

static inline occasion occasion_at(time_ps time)
{
    return (occasion){.has_time = true, .time = time};
}

typedef enum { SIDE_NONE, SIDE_CHIP, SIDE_FIRMWARE, SIDE_DEVICE, SIDE_BOARD } fault_side;

typedef struct check {
    char device[DEVICE_NAME_SIZE];
    char symbol[CHECK_SYMBOL_SIZE];
    bool has_figures; /* the next three are those of the worst measurement */
    time_ps limit, worst, margin;
    uint64_t count, violations, undecided;
    bool not_checked;
    bool ideal;      /* its part's figure was left out, so it is only worth showing if it fails */
    occasion first;  /* the first violation, or else the first use */
    fault_side side; /* who is at fault if it fails */
    char detail[CHECK_DETAIL_SIZE]; /* what was expected, the sum, or why it was not checked */
    struct check *next;
} check;

typedef struct note {
    char device[DEVICE_NAME_SIZE];
    char symbol[CHECK_SYMBOL_SIZE];
    char text[NOTE_TEXT_SIZE];
    uint64_t count;
    occasion first;
    struct note *next;
} note;

/* The bytes that one handshake moved. */
typedef struct port_traffic {
    char device[DEVICE_NAME_SIZE];
    bool input;
    uint64_t bytes;
    time_ps first, last;
    struct port_traffic *next;
} port_traffic;

/* Starts as {0}, and must not move once it has rows. */
typedef struct {
    check *checks;
    note *notes;
    port_traffic *traffic;
    time_ps resolution; /* of a recording: a margin smaller than this, either way, is undecided */

    /* A live run knows more than a checker: it fills in the PC, and marks each violation. */
    void (*locate)(void *context, occasion *when);
    void (*violated)(void *context, const check *row, time_ps time);
    void *context;

    /* With no memory for a row, callers get one of these, and the command fails at its end. */
    bool out_of_memory;
    check spare_check;
    note spare_note;
    port_traffic spare_traffic;
} report;

void report_free(report *findings);

/* Finds or adds a row; it stays where it is, so look it up once. A row that is never used is
 * left out of what the user sees. */
check *report_check(report *findings, const char *device, const char *symbol, fault_side side);

/* Each records one measurement, and returns false if it is a violation. */
bool check_minimum(report *findings, check *row, time_ps limit, time_ps measured, occasion when);
bool check_maximum(report *findings, check *row, time_ps limit, time_ps measured, occasion when);

/* For a rule with no figure. The text of the first breach is kept. */
void check_holds(report *findings, check *row, occasion when);
void check_breach(report *findings, check *row, occasion when, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Counts uses in bulk, without telling `violated`. */
void check_count(report *findings, check *row, uint64_t count, bool violated, occasion first);

void check_skip(check *row, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool check_is_used(const check *row)
{
    return row->count > 0 || row->not_checked;
}

/* Counts one more of the note for this device and symbol. Its first text is kept. */
note *report_note(report *findings, const char *device, const char *symbol, occasion when,
                  const char *format, ...) PRINTF_LIKE(5, 6);

port_traffic *report_traffic(report *findings, const char *device, bool input);

typedef struct {
    size_t passed, failed, undecided, not_checked; /* rows */
    time_ps first_violation;                       /* or TIME_NEVER */
} report_totals;

report_totals report_total(const report *findings);

#endif
