/* The terminal: real frames on the UART's pins or, if the board has one, the console's registers
 * on the bus. It shows what comes from either. */
#ifndef Z8WAVE_SIM_BOARD_TERMINAL_H
#define Z8WAVE_SIM_BOARD_TERMINAL_H

#include "sim/machine.h"

#define PIN_RECEIVE PIN_P30 /* in both families */

typedef struct terminal terminal;

typedef struct terminal_listener {
    void (*received)(void *context, uint8_t byte);
    void *context;
    struct terminal_listener *next;
} terminal_listener;

typedef enum {
    PACE_PATIENT, /* also waits until the firmware is looking for input, so nothing is lost */
    PACE_STEADY,  /* only lets each echo finish, so it can break into a running program */
} typing_pace;

terminal *terminal_create(machine *host, failure *why);
void terminal_destroy(terminal *screen);
void terminal_listen(terminal *screen, terminal_listener *listener);

/* Fails if the board has no way to type at the firmware. */
bool terminal_require(const machine *host, failure *why);

/* Queues a copy of the bytes. Steady ones go ahead of patient ones that are still waiting. */
bool terminal_type(terminal *screen, const uint8_t *bytes, size_t size, typing_pace pace,
                   failure *why);

/* --serial-in: queues a file's bytes, patiently. */
bool terminal_type_file(terminal *screen, const char *path, failure *why);

/* Schedules `done` for when the steady bytes now queued have gone. */
void terminal_after_steady(terminal *screen, event *done);

/* Typing makes the terminal hold the chip's receive line high from then on, while the receiver is
 * on. This does so ahead of the typing, or lets go of the line until the next character. */
void terminal_plug(terminal *screen, bool plugged);

/* How many queued bytes have not yet gone. */
size_t terminal_backlog(const terminal *screen);

/* Whether the line has gone quiet and the firmware is looking for input. The terminal only watches
 * for this once it has been given something to type, even no bytes. */
bool terminal_is_awaited(const terminal *screen);

/* Whether something was typed, and it or the answer to it may still be on its way. */
bool terminal_busy(const terminal *screen);

/* Shows a last character whose data bits have gone, and notes input that was never typed. */
void terminal_finish(terminal *screen);

#endif
