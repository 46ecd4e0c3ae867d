#include "sim/cli/live_terminal_keys.h"

#include <string.h>

/* Nobody types faster than this; a paste that arrives byte by byte does. */
#define KEYSTROKE_GAP (15 * PS_PER_MS)

/* Firmware that has not looked for input in this time is busy with something else. */
#define PATIENCE (100 * PS_PER_MS)

/* Bounds memory when the input is endless. */
enum { BACKLOG_MAX = 1 << 20 };

void key_queue_add(key_queue *keys, const uint8_t *bytes, size_t size, bool by_hand, time_ps now)
{
    if (size == 0)
        return;
    const bool after_pause = now - keys->last_arrival >= KEYSTROKE_GAP;
    if (keys->keystrokes == keys->count) {
        if (by_hand && size == 1 && after_pause && terminal_backlog(keys->screen) == 0)
            keys->keystrokes++;
        else if (!after_pause && keys->keystrokes > 0)
            keys->keystrokes--; /* that one was the start of a paste */
    }
    memcpy(keys->bytes + keys->count, bytes, size);
    keys->count += size;
    keys->last_arrival = now;
}

static bool is_insistent(const key_queue *keys, size_t index)
{
    return index < keys->keystrokes || keys->bytes[index] == KEY_ESCAPE ||
           keys->bytes[index] == KEY_INTERRUPT;
}

static bool hand_over(key_queue *keys, size_t size, typing_pace pace, failure *why)
{
    if (size == 0)
        return true;
    if (!terminal_type(keys->screen, keys->bytes, size, pace, why))
        return false;
    keys->count -= size;
    keys->keystrokes -= size < keys->keystrokes ? size : keys->keystrokes;
    keys->backlog = terminal_backlog(keys->screen);
    memmove(keys->bytes, keys->bytes + size, keys->count);
    return true;
}

bool key_queue_serve(key_queue *keys, time_ps now, failure *why)
{
    const size_t backlog = terminal_backlog(keys->screen);
    const bool awaited = terminal_is_awaited(keys->screen);
    if (awaited || backlog < keys->backlog)
        keys->last_taken = now;
    keys->backlog = backlog;
    if (keys->count == 0)
        return true;

    if (!is_insistent(keys, 0)) {
        size_t size = 1;
        while (size < keys->count && !is_insistent(keys, size))
            size++;
        return backlog >= BACKLOG_MAX || hand_over(keys, size, PACE_PATIENT, why);
    }
    if (awaited && backlog == 0)
        return hand_over(keys, 1, PACE_PATIENT, why);
    if (now - keys->last_taken >= PATIENCE && now - keys->last_arrival >= KEYSTROKE_GAP)
        return hand_over(keys, 1, PACE_STEADY, why);
    return true;
}
