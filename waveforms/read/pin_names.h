/* The names that people give a Z8's pins in a recording. */
#ifndef Z8WAVE_WAVEFORMS_READ_PIN_NAMES_H
#define Z8WAVE_WAVEFORMS_READ_PIN_NAMES_H

#include "waveforms/capture.h"

/* What a name stands for: one pin, or eight that are numbered from `first_index`. */
typedef struct {
    pin first;
    uint8_t count; /* 0 if it is not a pin's name */
    int32_t first_index;
    /* Equal for names that differ only in case, punctuation and bit number: P1, p1.0 and P10. */
    unsigned family;
} named_pins;

/* The name has no range. */
named_pins pins_called(const char *name, const capture_settings *settings);

/* The number in "D0" to "D99", which is what PulseView calls a channel; else -1. */
int default_channel_number(const char *name);

#endif
