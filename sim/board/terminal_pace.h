/* When to type the next character, judged as a person would: by whether the screen is still, and
 * whether the firmware seems to be waiting for a key. docs/serial.md gives the rules. */
#ifndef Z8WAVE_SIM_BOARD_TERMINAL_PACE_H
#define Z8WAVE_SIM_BOARD_TERMINAL_PACE_H

#include "sim/machine.h"

/* The way to the firmware, as it is now. */
typedef struct {
    time_ps now;
    time_ps bit_time;
    receiver_state receiver;
} typing_view;

typedef struct {
    time_ps clock_time;
    bool runs_basic;

    time_ps typed_start, typed_end; /* of the last character */
    uint64_t polls_when_typed;
    bool at_line_start;
    time_ps printing_since, printing_end;

    time_ps looked_at; /* or TIME_NEVER, if not since the line fell quiet */
    uint64_t polls_when_looked, polls_when_quiet;
    uint8_t eager_looks; /* in a row */

    bool polled_for_last; /* it polled hard while the last character was on its way */
    bool waits_eagerly;   /* it has done so and then taken the character, so it will again */
    bool has_taken;
} typing_pacer;

typing_pacer pacer_for(const machine *host);

/* The firmware prints a character, which lasts until `end`. */
void pacer_printing(typing_pacer *pacer, const typing_view *view, time_ps end);

/* A character begins, and will last until `end`; and it has ended. */
void pacer_typing(typing_pacer *pacer, const typing_view *view, uint8_t byte, time_ps end);
void pacer_typed(typing_pacer *pacer, const typing_view *view);

/* Watches the firmware, and returns when to look again. */
time_ps pacer_look(typing_pacer *pacer, const typing_view *view);

/* Whether the line is quiet and the firmware is looking for input. */
bool pacer_is_awaited(const typing_pacer *pacer, const typing_view *view);

/* Whether the firmware has had its chance to answer, and the line is quiet. */
bool pacer_has_settled(const typing_pacer *pacer, const typing_view *view);

/* The earliest time for the next character as things stand, or TIME_NEVER. */
time_ps pacer_steady_time(const typing_pacer *pacer, const typing_view *view, uint8_t byte,
                          time_ps asked_at);
time_ps pacer_patient_time(const typing_pacer *pacer, const typing_view *view);

#endif
