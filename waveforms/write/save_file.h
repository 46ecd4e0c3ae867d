/* The GTKWave save file: which signals are shown, and how. */
#ifndef Z8WAVE_WAVEFORMS_WRITE_SAVE_FILE_H
#define Z8WAVE_WAVEFORMS_WRITE_SAVE_FILE_H

#include <stdio.h>

#include "waveforms/write/layout.h"

#define SAVE_FILE_EXTENSION ".gtkw"

/* The view's times are in ticks. False if there is no memory. */
bool save_file_write(FILE *stream, const char *waveform_path, const wave_layout *layout,
                     const wave_view *view);

/* Whether there is a file that we did not write, or that has changed since. */
bool save_file_is_users(const char *path);

#endif
