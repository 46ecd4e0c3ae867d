/* The command line, parsed. Zero or NULL means "not given" unless a default is named. */
#ifndef Z8WAVE_SIM_CLI_OPTIONS_H
#define Z8WAVE_SIM_CLI_OPTIONS_H

#include "sim/board/board.h"
#include "timing/schedule.h"

typedef enum { STATUS_OK, STATUS_VIOLATION, STATUS_ERROR } exit_status;

typedef struct {
    const char **items;
    size_t count;
} argument_list;

typedef struct {
    argument_list operands; /* what is not an option; `run` also finds these in `loads` */
    const char *chip, *board;
    uint32_t clock_hz;
    uint8_t grade;
    bool romless;
    argument_list loads, part_files, dumps, maps, handshakes;
    argument_list defines, include_folders; /* asm: -D NAME=VALUE, -I FOLDER */
    time_ps duration, from, resolution;     /* --for, --from, --resolution; else TIME_NEVER */
    const char *until_pc, *from_pc;
    bool strict, stop_on_violation, view, terminal, pty, extended;
    const char *output, *json, *log, *svg, *listing;
    argument_list signals;
    time_ps timescale; /* 1 ps by default */
    timing_corner corner;
    const char *stimulus, *serial_in, *serial_out;
    const char *frame; /* check: the serial frame, such as 7O2 */
    const char *address_mask;
    uint32_t baud;
    uint8_t waits;
    bool help, version;
} options;

/* The part of the options that describes the board; it borrows their strings. */
board_request options_board(const options *given);

#endif
