/* A BASIC program's file, as the keys to press. */
#ifndef Z8WAVE_SIM_ROM_BASIC_PROGRAM_H
#define Z8WAVE_SIM_ROM_BASIC_PROGRAM_H

#include "pins/support/text_reader.h"

/* The most characters that the interpreter takes in one line. */
enum { BASIC_LINE_MAX = 128 };

/* Starts as {0}. The caller frees `keys`, even after a failure. */
typedef struct {
    uint8_t *keys;
    size_t size, capacity;
    uint64_t foreign_line; /* the first with a character outside ASCII, typed as '?'; or 0 */
} basic_program;

/* Each line ends in CR, and RUN follows if the file leaves a program that it has not run. */
bool basic_program_read(basic_program *program, text_reader *reader, failure *why);

#endif
