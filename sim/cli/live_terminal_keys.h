/* What the user types or pastes, on its way to the simulated terminal. Pasted text waits for the
 * firmware to ask for it. A keystroke, an ESC or a Ctrl-C waits only briefly, so that it reaches a
 * program that is not asking. */
#ifndef Z8WAVE_SIM_CLI_LIVE_TERMINAL_KEYS_H
#define Z8WAVE_SIM_CLI_LIVE_TERMINAL_KEYS_H

#include "sim/board/terminal.h"

enum { KEY_QUEUE_SIZE = 4096, KEY_INTERRUPT = 0x03, KEY_ESCAPE = 0x1B };

/* Starts as {0} but for `screen`. Times are simulated. */
typedef struct {
    terminal *screen;
    uint8_t bytes[KEY_QUEUE_SIZE];
    size_t count;
    size_t keystrokes; /* how many of the first bytes came one by one */
    time_ps last_arrival;
    time_ps last_taken; /* when the firmware was last seen to want input */
    size_t backlog;     /* the terminal's, as we left it */
} key_queue;

static inline size_t key_queue_room(const key_queue *keys)
{
    return KEY_QUEUE_SIZE - keys->count;
}

/* `by_hand` is false for a source that cannot be a keyboard. */
void key_queue_add(key_queue *keys, const uint8_t *bytes, size_t size, bool by_hand, time_ps now);

/* Hands the terminal whatever is due. */
bool key_queue_serve(key_queue *keys, time_ps now, failure *why);

#endif
