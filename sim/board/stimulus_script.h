/* A stimulus script, read and checked whole. */
#ifndef Z8WAVE_SIM_BOARD_STIMULUS_SCRIPT_H
#define Z8WAVE_SIM_BOARD_STIMULUS_SCRIPT_H

#include "pins/support/text_reader.h"
#include "sim/chips.h"

enum { SCRIPT_STEP_MAX = 4000000, EXPECTED_TEXT_MAX = 4096 };

typedef enum {
    STEP_DRIVE, /* of no pins, for a line that has only a time */
    STEP_WAIT,
    STEP_SEND,
    STEP_EXPECT,
    STEP_CLOSE,
    STEP_OPEN,
    STEP_STOP,
} step_kind;

typedef struct {
    step_kind kind;
    bool absolute; /* else `time` counts from the end of the step before */
    time_ps time;
    uint64_t line;
    time_ps within; /* or TIME_NEVER */
    pin_mask pins;
    pin_levels levels;
    uint8_t *text;
    size_t length;
} script_step;

/* Starts as {0}. */
typedef struct {
    script_step *steps;
    size_t count, capacity;
} script;

/* `has_console` makes up for a chip with no UART. The caller frees the script even on failure. */
bool script_read(script *parsed, text_reader *reader, const chip *part, bool has_console,
                 failure *why);
void script_free(script *parsed);

#endif
