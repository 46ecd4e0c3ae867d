/* Turns times into the ticks of a coarse timescale, or of a waveform that begins before zero. Of
 * a signal's changes within one tick only the last is kept, and only if it is still a change. */
#ifndef Z8WAVE_WAVEFORMS_WRITE_ROUNDING_H
#define Z8WAVE_WAVEFORMS_WRITE_ROUNDING_H

#include "waveforms/write/layout.h"
#include "waveforms/write/ring.h"

typedef struct rounding rounding;

/* To the nearest, and upward from halfway. */
int64_t ticks_in(time_ps time, time_ps timescale);

/* Ticks are counted from `origin`. NULL if there is no memory; else for the caller to free. */
rounding *rounding_create(const wave_layout *layout, int64_t origin, batch_consumer *consume,
                          void *context);
void rounding_take(rounding *stage, const change_batch *batch);

/* Passes on what is held back, and gives the number of changes that were merged away. */
uint64_t rounding_finish(rounding *stage);

#endif
