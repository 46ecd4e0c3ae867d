/* Which recorded bit is which pin: as --map says, and otherwise by name. */
#ifndef Z8WAVE_WAVEFORMS_READ_PROBES_H
#define Z8WAVE_WAVEFORMS_READ_PROBES_H

#include "waveforms/capture.h"
#include "waveforms/read/signal_table.h"

typedef struct {
    const recorded_signal *signal; /* NULL if the pin was not recorded */
    uint32_t place;                /* counted from the last bit written */
    uint32_t width;                /* of the signal, as it is taken to be */
    bool inverted;
} probe;

/* Starts as {0}. */
typedef struct {
    probe of_pin[PIN_COUNT];
    pin_mask mapped;
} probe_set;

static inline bool same_bit(const probe *a, const probe *b)
{
    return a->signal && b->signal && a->signal->channel == b->signal->channel &&
           a->place == b->place;
}

/* One "NAME=SIGNAL[,SIGNAL...]". These give the cause of a failure without the file's name. */
bool probes_map(probe_set *probes, const signal_table *table, const capture_settings *settings,
                const char *map, failure *why);

/* The wanted pins that were not mapped. */
bool probes_find(probe_set *probes, const signal_table *table, const capture_settings *settings,
                 failure *why);

#endif
