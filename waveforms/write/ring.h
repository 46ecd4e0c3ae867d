/* A bounded ring of batches from the thread that fills them to a thread that consumes them. */
#ifndef Z8WAVE_WAVEFORMS_WRITE_RING_H
#define Z8WAVE_WAVEFORMS_WRITE_RING_H

#include "pins/changes.h"
#include "pins/support/failure.h"

typedef struct batch_ring batch_ring;
typedef void batch_consumer(void *context, const change_batch *batch);

batch_ring *batch_ring_start(batch_consumer *consume, void *context, failure *why);
change_stream *batch_ring_stream(batch_ring *ring);

/* Returns when all that was sent has been consumed, and frees the ring. Accepts NULL. */
void batch_ring_stop(batch_ring *ring);

#endif
