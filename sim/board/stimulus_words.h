/* The words of one line of a stimulus script, and its way of writing text and levels. */
#ifndef Z8WAVE_SIM_BOARD_STIMULUS_WORDS_H
#define Z8WAVE_SIM_BOARD_STIMULUS_WORDS_H

#include <stddef.h>

#include "pins/levels.h"
#include "pins/support/failure.h"

enum { WORD_SIZE = 64 };

/* A word ends at a blank, a quote or "=", which is a word itself. A comment is no word. */
typedef struct {
    char word[WORD_SIZE]; /* "" at the end of the line; a long word is cut */
    const char *start;    /* of that word in the line */
    const char *rest;
} word_cursor;

word_cursor first_word(const char *line);
void next_word(word_cursor *at);

/* Moves on if the present word is this one, in any letter case. */
bool take_word(word_cursor *at, const char *word);

/* Takes quoted text with C's escapes. The caller frees it, even on failure. */
bool take_text(word_cursor *at, uint8_t **text, size_t *length, failure *why);

/* Returned by value, for use as `spell_text(...).text` in an argument list. */
typedef struct {
    char text[72];
} spelling;

/* In quotes, and cut if it is long. */
spelling spell_text(const uint8_t *text, size_t length);

/* "P2=0x5A P31=z" */
spelling spell_levels(pin_mask pins, pin_levels levels);

#endif
