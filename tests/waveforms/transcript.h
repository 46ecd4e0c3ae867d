/* All that a recording gives, in a form that a test can compare. */
#ifndef Z8WAVE_TESTS_WAVEFORMS_TRANSCRIPT_H
#define Z8WAVE_TESTS_WAVEFORMS_TRANSCRIPT_H

#include "waveforms/capture.h"

typedef struct {
    /* "0:1x 80:10": nanoseconds, and the found pins from the highest. Or the failure. */
    char text[2048];
    bool failed;
    pin_mask pins;
    uint64_t last_line;
    time_ps resolution, end;
    resolution_source source;
    failure warning;
} transcript;

/* As for a Z8, with every pin wanted. `maps` holds any number of them, a space apart. */
transcript transcribe(const char *path, const char *maps);

/* Writes the file first. */
transcript transcribe_text(const char *path, const char *text, const char *maps);

/* Runs a shell command that begins with a program's name; skips the test if it is not installed. */
void run_tool(const char *command);

#endif
