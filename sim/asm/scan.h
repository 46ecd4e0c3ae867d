/* The words, numbers and strings of a source line. A scanner moves `*at` past what it takes. */
#ifndef Z8WAVE_SIM_ASM_SCAN_H
#define Z8WAVE_SIM_ASM_SCAN_H

#include <stddef.h>

#include "pins/support/failure.h"

enum { NAME_LENGTH_MAX = 127 };

typedef struct {
    char text[NAME_LENGTH_MAX + 1];
} name_text;

const char *skip_blanks(const char *at);

/* Whether only blanks and a comment are left. */
bool at_end(const char *at);

/* Takes the character if it is the next but for blanks. */
bool scan_mark(const char **at, char mark);

/* Of the run of letters, digits and the like at `at`. */
size_t word_length(const char *at);

/* False, taking nothing, if no name is next or it is too long. */
bool scan_name(const char **at, name_text *name);
name_text upper_case(const char *name);

bool starts_number(const char *at);
bool scan_number(const char **at, int64_t *number, failure *why);

/* Of the string at `at` with its quotes; 0 if there is none, or it is not closed. */
size_t string_length(const char *at);

/* One character or escape from inside a string that `quote` encloses. */
bool scan_character(const char **at, char quote, uint8_t *character, failure *why);

/* Up to the next comma outside strings and brackets, or the end, less trailing blanks. */
size_t argument_length(const char *at);

#endif
