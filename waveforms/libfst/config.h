/* What libfst includes in place of its own configuration when we build it. Its system calls go
 * through our guards, and two needlessly slow ones are made quick. */
#ifndef Z8WAVE_WAVEFORMS_LIBFST_CONFIG_H
#define Z8WAVE_WAVEFORMS_LIBFST_CONFIG_H

#include <stdio.h>
#include <sys/mman.h>
#include <zlib.h>

#include "waveforms/libfst/guard.h"

#define HAVE_FSEEKO 1
#if __has_include(<alloca.h>)
#define HAVE_ALLOCA_H 1
#endif

/* Each timestamp is an fwrite of two or three bytes, which would take the stream's lock. */
static inline size_t libfst_write(const void *bytes, size_t size, size_t count, FILE *stream)
{
    if (count != 1 || size > 8)
        return fwrite(bytes, size, count, stream);
    for (size_t i = 0; i < size; i++)
        putc_unlocked(((const unsigned char *)bytes)[i], stream);
    return count;
}

#define fwrite libfst_write
#define fflush libfst_flush
#define fclose libfst_close
#define tmpfile libfst_scratch_file
#undef mmap
#define mmap libfst_map

/* It packs timestamps at zlib's level 9, which takes longer than all else together. */
#define compress2(to, to_size, from, from_size, level)                                             \
    compress2(to, to_size, from, from_size, Z_BEST_SPEED)

#endif
