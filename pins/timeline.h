/* Turns what several sources say, each a little out of step with the others, into one ordered
 * stream of changes. Entries wait here until a flush says that nothing earlier can come. Of two
 * entries for one thing at one instant the later wins. */
#ifndef Z8WAVE_PINS_TIMELINE_H
#define Z8WAVE_PINS_TIMELINE_H

#include "pins/changes.h"

/* Pins are resolved from these layers. A recording needs only the first. */
typedef enum {
    LAYER_NETS,
    LAYER_BUS,       /* the chip's bus cycles... */
    LAYER_BUS_OWNED, /* ...which count only on the pins that are high here */
    LAYER_MEMORY,    /* two, for a memory that still drives when the next begins */
    LAYER_MEMORY_2,
    LAYER_PULLS,
    LAYER_COUNT
} pin_layer;

typedef struct timeline timeline;

/* Pins start floating, other bits unknown and text empty. NULL if there is no memory. */
timeline *timeline_create(const signal_info *signals, size_t count, change_stream *stream);
void timeline_destroy(timeline *line);

/* The stream opens at `begin`, with the values that hold then, and takes nothing after `end`.
 * Both start as TIME_NEVER. */
void timeline_begin_at(timeline *line, time_ps begin);
void timeline_end_at(timeline *line, time_ps end);

/* Changes every signal that shows one of the pins. */
void timeline_pins(timeline *line, time_ps time, pin_layer layer, pin_mask pins, pin_levels levels);

/* For signals that show no pins. NO_SIGNAL is ignored, and long text is cut. */
void timeline_bits(timeline *line, time_ps time, signal_id signal, uint16_t high, uint16_t low);
void timeline_text(timeline *line, time_ps time, signal_id signal, const char *text);

static inline void timeline_number(timeline *line, time_ps time, signal_id signal, uint16_t value)
{
    timeline_bits(line, time, signal, value, (uint16_t)~value);
}

/* Sends on all that lies before `time`; TIME_NEVER at the end. An entry that then arrives for an
 * earlier time is a fault of the caller, and lands at `time`. */
void timeline_flush(timeline *line, time_ps time);

/* Whether memory ran out, so that entries were lost. */
bool timeline_failed(const timeline *line);

#endif
