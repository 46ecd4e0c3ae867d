/* Why something could not be done: the one line that the user sees before exit status 2. */
#ifndef Z8WAVE_PINS_SUPPORT_FAILURE_H
#define Z8WAVE_PINS_SUPPORT_FAILURE_H

#include <stdbool.h>
#include <stdint.h>

#include "pins/support/compiler.h"

typedef struct {
    char text[1024];
} failure;

/* Control characters in the result become visible escapes, so it stays one line. */
void failure_set(failure *why, const char *format, ...) PRINTF_LIKE(2, 3);

/* As failure_set, after "path:line: ", "path: " for line 0, or nothing for a NULL path. An
 * argument may be why->text. */
void failure_set_at(failure *why, const char *path, uint64_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

void failure_set_no_memory(failure *why);

/* For `return FAIL(why, ...)`. Macros, so that analysers see the result. */
#define FAIL(...) (failure_set(__VA_ARGS__), false)
#define FAIL_AT(...) (failure_set_at(__VA_ARGS__), false)
#define FAIL_NO_MEMORY(why) (failure_set_no_memory(why), false)

#endif
