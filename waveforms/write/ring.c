#include "waveforms/write/ring.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

/* Enough that the simulation runs on while libfst packs a section. */
enum { RING_BATCHES = 16 };

struct batch_ring {
    change_stream stream;
    batch_consumer *consume;
    void *context;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t moved; /* only one side ever waits: the ring is full or it is empty */
    uint64_t filled, consumed;
    bool stopping;
    change_batch filling, batches[RING_BATCHES];
};

static void *consume_batches(void *context)
{
    batch_ring *const ring = context;
    pthread_mutex_lock(&ring->lock);
    for (;;) {
        while (ring->consumed == ring->filled && !ring->stopping)
            pthread_cond_wait(&ring->moved, &ring->lock);
        if (ring->consumed == ring->filled)
            break;
        const change_batch *const batch = &ring->batches[ring->consumed % RING_BATCHES];
        pthread_mutex_unlock(&ring->lock);
        if (batch->count > 0)
            ring->consume(ring->context, batch);
        pthread_mutex_lock(&ring->lock);
        ring->consumed++;
        pthread_cond_signal(&ring->moved);
    }
    pthread_mutex_unlock(&ring->lock);
    return NULL;
}

/* Stores one at a time to lines that the other core has read would each wait for it; a copy in
 * bulk does not. So batches are filled in one place, which stays in the filler's cache. */
static void copy_into_ring(batch_ring *ring)
{
    const change_batch *const from = &ring->filling;
    change_batch *const to = &ring->batches[ring->filled % RING_BATCHES];
    to->count = from->count;
    to->text_used = from->text_used;
    memcpy(to->changes, from->changes, from->count * sizeof *from->changes);
    memcpy(to->text, from->text, from->text_used);
}

static change_batch *exchange_batch(void *context, change_batch *full)
{
    batch_ring *const ring = context;
    copy_into_ring(ring);
    pthread_mutex_lock(&ring->lock);
    ring->filled++;
    pthread_cond_signal(&ring->moved);
    while (ring->filled - ring->consumed == RING_BATCHES)
        pthread_cond_wait(&ring->moved, &ring->lock);
    pthread_mutex_unlock(&ring->lock);
    full->count = full->text_used = 0;
    return full;
}

/* Signals are for the main thread, whose waits they must interrupt. */
static int start_thread_without_signals(batch_ring *ring)
{
    sigset_t blocked, before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const int error = pthread_create(&ring->thread, NULL, consume_batches, ring);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

static void free_ring(batch_ring *ring)
{
    pthread_cond_destroy(&ring->moved);
    pthread_mutex_destroy(&ring->lock);
    free(ring);
}

batch_ring *batch_ring_start(batch_consumer *consume, void *context, failure *why)
{
    batch_ring *const ring = calloc(1, sizeof *ring);
    if (!ring) {
        failure_set_no_memory(why);
        return NULL;
    }
    ring->stream = (change_stream){&ring->filling, exchange_batch, ring};
    ring->consume = consume;
    ring->context = context;
    pthread_mutex_init(&ring->lock, NULL);
    pthread_cond_init(&ring->moved, NULL);
    const int error = start_thread_without_signals(ring);
    if (error == 0)
        return ring;
    failure_set(why, "cannot start the waveform writer: %s", strerror(error));
    free_ring(ring);
    return NULL;
}

change_stream *batch_ring_stream(batch_ring *ring)
{
    return &ring->stream;
}

void batch_ring_stop(batch_ring *ring)
{
    if (!ring)
        return;
    copy_into_ring(ring);
    pthread_mutex_lock(&ring->lock);
    ring->filled++;
    ring->stopping = true;
    pthread_cond_signal(&ring->moved);
    pthread_mutex_unlock(&ring->lock);
    pthread_join(ring->thread, NULL);
    free_ring(ring);
}
