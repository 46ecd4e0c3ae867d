/* Small jobs on words, the same in every locale. */
#ifndef Z8WAVE_PINS_SUPPORT_WORDS_H
#define Z8WAVE_PINS_SUPPORT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#define BLANKS " \t\r\n\v\f"

/* Equal but for ASCII letter case. */
bool same_word(const char *a, const char *b);

/* Cuts blanks from both ends, in place; unquote also takes off one pair of matching quotes. */
char *trim(char *text);
char *unquote(char *text);

/* The length, with its quotes, of the quotation that `text` begins with; 0 if there is none. */
size_t quoted_length(const char *text);

/* Appends to a NUL-terminated buffer, and cuts what does not fit at a character's edge. */
void append_text(char *buffer, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Finds what the user probably meant: set `typed`, offer every candidate, then read `best`,
 * which stays NULL when nothing is near. */
typedef struct {
    const char *typed;
    const char *best;
    size_t distance;
} suggestion;

void suggestion_offer(suggestion *guess, const char *candidate);

#endif
