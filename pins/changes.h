/* The signals of a waveform, and the stream of their changes, which travels in batches. */
#ifndef Z8WAVE_PINS_CHANGES_H
#define Z8WAVE_PINS_CHANGES_H

#include <stddef.h>
#include <string.h>

#include "pins/levels.h"
#include "pins/support/compiler.h"
#include "pins/time.h"

enum {
    SIGNAL_MAX = 1024,
    SIGNAL_NAME_SIZE = 80,
    SIGNAL_TEXT_SIZE = 64,
    BATCH_CHANGES = 16384,
    BATCH_TEXT_SIZE = 65536,
};

typedef uint16_t signal_id; /* an index into the waveform's array of signal_info */
#define NO_SIGNAL UINT16_MAX

/* What a signal is to the reader, which decides its colour in a viewer. */
typedef enum {
    LOOK_PLAIN,
    LOOK_STROBE,
    LOOK_ADDRESS,
    LOOK_DATA,
    LOOK_COMMENT,
    LOOK_ALARM,
} signal_look;

typedef struct {
    char name[SIGNAL_NAME_SIZE]; /* unique in the file, without "[7:0]" */
    const char *group;           /* its scope in the file */
    uint8_t width;               /* 1 to 16 bits, or 0 for text */
    signal_look look;
    pin_mask pins; /* if it shows pins: one, or a whole port, which no other signal shows whole */
} signal_info;

/* Bits are coded as in pin_levels. */
typedef struct {
    time_ps time;
    signal_id signal;
    union {
        struct {
            uint16_t high, low;
        };
        struct {
            uint16_t text_at, text_length; /* in the batch's text; any bytes, not terminated */
        };
    };
} signal_change;

typedef struct {
    size_t count;
    size_t text_used;
    signal_change changes[BATCH_CHANGES];
    char text[BATCH_TEXT_SIZE];
} change_batch;

/* Time never runs backwards in a stream. It opens with a value for every signal, and after that
 * holds real changes only, at most one for a signal at an instant. */
typedef struct {
    change_batch *batch;
    change_batch *(*exchange)(void *context, change_batch *full); /* for an empty one */
    void *context;
} change_stream;

/* The batch, with room for that many more changes. */
static inline change_batch *stream_room(change_stream *stream, size_t changes)
{
    if (UNLIKELY(stream->batch->count + changes > BATCH_CHANGES))
        stream->batch = stream->exchange(stream->context, stream->batch);
    return stream->batch;
}

static inline void stream_bits(change_stream *stream, time_ps time, signal_id signal, uint16_t high,
                               uint16_t low)
{
    change_batch *const batch = stream_room(stream, 1);
    batch->changes[batch->count++] =
        (signal_change){.time = time, .signal = signal, .high = high, .low = low};
}

/* The text is shorter than SIGNAL_TEXT_SIZE. */
static inline void stream_text(change_stream *stream, time_ps time, signal_id signal,
                               const char *text, size_t length)
{
    if (stream->batch->count == BATCH_CHANGES ||
        stream->batch->text_used + length >= BATCH_TEXT_SIZE)
        stream->batch = stream->exchange(stream->context, stream->batch);
    change_batch *const batch = stream->batch;
    memcpy(batch->text + batch->text_used, text, length);
    stream_bits(stream, time, signal, (uint16_t)batch->text_used, (uint16_t)length);
    batch->text_used += length;
}

#endif
