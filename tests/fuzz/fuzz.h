/* A fuzz target is tests/fuzz/fuzz_NAME.c, with its seeds, and each finding once fixed, in
 * tests/fuzz/seeds/NAME/. `make fuzz FUZZ=NAME` fuzzes it, and `make test` replays the seeds. */
#ifndef Z8WAVE_TESTS_FUZZ_FUZZ_H
#define Z8WAVE_TESTS_FUZZ_FUZZ_H

#include "pins/support/text_reader.h"

/* Each target defines this, and returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The input as a file, alone in its folder, for a parser that takes a path. */
typedef struct {
    char path[256];
} fuzz_file;

fuzz_file fuzz_file_create(const char *name, const uint8_t *data, size_t size);
void fuzz_file_remove(fuzz_file *file);

/* Aborts unless a refusal is what we promise: one line, and not an empty one. */
void fuzz_check_failure(const failure *why);

#endif
