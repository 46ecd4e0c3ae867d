/* Which margins the firmware exercised. A margin is constant for a device, a kind of transfer and
 * a timing mode, so a run only counts transfers. */
#ifndef Z8WAVE_SIM_BOARD_MARGIN_LOG_H
#define Z8WAVE_SIM_BOARD_MARGIN_LOG_H

#include "sim/board/board.h"
#include "timing/report.h"

enum { LOGGED_LATCH = BOARD_MEMORY_MAX };

/* The transfers of one device, direction and mode. */
typedef struct {
    uint64_t count;
    occasion first;
    check *violated; /* the row of its worst margin, if that fails */
} margin_uses;

typedef struct {
    const board *layout;
    report *findings;
    /* By memory or LOGGED_LATCH, write, extended timing, waits, and whether WAIT is heeded. */
    margin_uses uses[BOARD_MEMORY_MAX + 1][2][2][AUTOMATIC_WAITS_MAX + 1][2];
} margin_log;

/* Counts one transfer, and returns the count for the caller to add more of the same to. */
uint64_t *margin_log_use(margin_log *log, uint8_t device, bool write, bus_mode mode, bool wait_pin,
                         occasion when);

void margin_log_report(const margin_log *log);

#endif
