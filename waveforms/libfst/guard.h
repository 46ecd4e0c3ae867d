/* libfst ignores failed writes, and then crashes on the files that it maps. These stand in for
 * the calls that it makes, keep it alive and note the first error. */
#ifndef Z8WAVE_WAVEFORMS_LIBFST_GUARD_H
#define Z8WAVE_WAVEFORMS_LIBFST_GUARD_H

#include <stdio.h>
#include <sys/types.h>

int libfst_flush(FILE *stream);
int libfst_close(FILE *stream);
FILE *libfst_scratch_file(void);
void *libfst_map(void *address, size_t size, int protection, int flags, int file, off_t offset);

/* The first errno that libfst has met on this thread since the last call, or 0. Always 0 with an
 * installed libfst. */
int libfst_take_error(void);

#endif
