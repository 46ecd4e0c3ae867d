/* How we have libfst pack a file. The benchmark times libfst alone with the same settings. */
#ifndef Z8WAVE_WAVEFORMS_LIBFST_SETTINGS_H
#define Z8WAVE_WAVEFORMS_LIBFST_SETTINGS_H

#include <fstapi.h>

#define FST_PACK_TYPE FST_WR_PT_LZ4

/* libfst walks a section once for each signal, so one that fits the cache packs fastest. */
enum { FST_SECTION_CHANGES = 1 << 16 };

#endif
