/* Checks the blocks of an FST without libfst, whose reader takes half a file for a whole one. */
#ifndef Z8WAVE_WAVEFORMS_LIBFST_BLOCKS_H
#define Z8WAVE_WAVEFORMS_LIBFST_BLOCKS_H

#include <stdbool.h>
#include <stdint.h>

enum { ZLIB_RATIO_MAX = 1032 }; /* of a size to its packed size */

/* Whether the bytes open as an FST does. */
bool fst_is_recognised(const uint8_t *bytes, uint64_t size);

/* Whether finished blocks fill the file exactly, and are all that its header counts. */
bool fst_is_whole(int file);

#endif
