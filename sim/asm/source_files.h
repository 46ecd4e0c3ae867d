/* Source files, read once and kept for every pass. */
#ifndef Z8WAVE_SIM_ASM_SOURCE_FILES_H
#define Z8WAVE_SIM_ASM_SOURCE_FILES_H

#include "pins/support/text_reader.h"

/* The most text in a file, and in one pass with its includes, macros and functions expanded. */
enum { SOURCE_TEXT_MAX = 32 << 20, SOURCE_LINES_MAX = 1000000 };

typedef struct source_file {
    struct source_file *next;
    char *path;
    char **lines;
    size_t count;
} source_file;

typedef struct {
    const source_file *file; /* NULL on the command line */
    size_t line;             /* from 1 */
} source_place;

/* Adds the file to the front of the list, which owns it even on failure. */
bool source_files_read(source_file **files, text_reader *reader, failure *why);
void source_files_free(source_file *files);

#endif
