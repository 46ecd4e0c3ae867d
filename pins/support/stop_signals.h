/* SIGINT, SIGTERM and SIGHUP, held back and polled, so that a command can end with whole files. */
#ifndef Z8WAVE_PINS_SUPPORT_STOP_SIGNALS_H
#define Z8WAVE_PINS_SUPPORT_STOP_SIGNALS_H

#include <stdbool.h>
#include <stdio.h>

/* Call before starting any thread. */
void stop_signals_hold(void);

/* Whether one has come. It stays pending, so asking again gives the same answer. */
bool stop_signal_pending(void);

/* Reads `size` bytes, or fewer at the end, on failure (which sets `error` to an errno value), or
 * when one of the signals comes while a pipe or terminal has nothing to give. It goes past the
 * stream's buffer, so read the stream in no other way. */
size_t read_until_stopped(FILE *stream, void *bytes, size_t size, int *error);

#endif
