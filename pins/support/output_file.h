/* Output that replaces the earlier file only when whole: it is written under a temporary name
 * and renamed. Standard output ("-"), devices and pipes are written directly. */
#ifndef Z8WAVE_PINS_SUPPORT_OUTPUT_FILE_H
#define Z8WAVE_PINS_SUPPORT_OUTPUT_FILE_H

#include <stdio.h>

#include "pins/support/failure.h"

/* Starts as {0}, which every function but open accepts as "no file". */
typedef struct {
    FILE *stream;
    char *path;
    char *temporary; /* NULL when written directly */
    char *target;    /* what the temporary replaces: `path`, or where its link leads */
} output_file;

bool output_open(output_file *file, const char *path, failure *why);

/* Closes the stream and reports any write that failed, but renames nothing, so that a command
 * can finish all its outputs before it replaces any. */
bool output_finish(output_file *file, failure *why);

/* Finishes if need be, renames into place and releases the file. */
bool output_commit(output_file *file, failure *why);

/* Flushes a stream, and fails if any write to it has. A pipe that its reader has closed is no
 * failure, here or in output_finish: nobody wants the rest. */
bool stream_flush(FILE *stream, const char *name, failure *why);

/* Removes the temporary and releases the file. Harmless after a commit. */
void output_discard(output_file *file);

#endif
