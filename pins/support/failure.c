#include "pins/support/failure.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "pins/support/utf8.h"

/* Room for a whole path, or a quoted line, and the cause that follows it. */
enum { DRAFT_SIZE = 8192, ESCAPE_LENGTH = 4 };

/* Copies what fits in `room`, with escapes, and returns its length. `*text` moves past it. */
static size_t copy_visible(char *to, size_t room, const char **text)
{
    size_t used = 0;
    while (**text != '\0' && used + ESCAPE_LENGTH < room) {
        uint32_t character;
        size_t length = utf8_decode(*text, &character);
        if (length == 0 || character < ' ' || (character >= 0x7F && character < 0xA0)) {
            used += (size_t)snprintf(to + used, room - used, "\\x%02X", (uint8_t)(*text)[0]);
            length = 1;
        } else {
            memcpy(to + used, *text, length);
            used += length;
        }
        *text += length;
    }
    to[used] = '\0';
    return used;
}

/* A message too long loses its middle, since the place comes first and the cause last. */
static void keep(failure *why, const char *draft)
{
    enum { HEAD = 400, TAIL = 150 };
    const char *rest = draft;
    copy_visible(why->text, sizeof why->text, &rest);
    if (*rest == '\0')
        return;
    size_t used = copy_visible(why->text, HEAD, &draft);
    used += (size_t)snprintf(why->text + used, sizeof why->text - used, "...");
    rest = draft + strlen(draft) - TAIL;
    while ((*rest & 0xC0) == 0x80)
        rest++;
    copy_visible(why->text + used, sizeof why->text - used, &rest);
}

void failure_set(failure *why, const char *format, ...)
{
    char draft[DRAFT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(draft, sizeof draft, format, arguments);
    va_end(arguments);
    keep(why, draft);
}

void failure_set_at(failure *why, const char *path, uint64_t line, const char *format, ...)
{
    char cause[DRAFT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (path == NULL)
        keep(why, cause);
    else if (line == 0)
        failure_set(why, "%s: %s", path, cause);
    else
        failure_set(why, "%s:%" PRIu64 ": %s", path, line, cause);
}

void failure_set_no_memory(failure *why)
{
    failure_set(why, "out of memory");
}
