/* Numbers as instruments and spreadsheets write them: signed, with a decimal point or comma and an
 * exponent. They are read exactly, and remember how many digits they had. */
#ifndef Z8WAVE_WAVEFORMS_READ_DECIMAL_H
#define Z8WAVE_WAVEFORMS_READ_DECIMAL_H

#include <stdbool.h>

#include "pins/time.h"

enum { SECOND_EXPONENT = 12 }; /* a second is ten to this power, in picoseconds */

typedef struct {
    int64_t digits;
    int exponent; /* the value is digits times ten to this power */
    bool has_fraction, has_exponent;
} decimal;

/* Gives the rest of the text, past any blanks, or NULL if it does not begin with a number. */
const char *decimal_read(const char *text, decimal *number);

/* The number times ten to the `power`, to the nearest. False beyond TIME_MAX either way. */
bool decimal_scaled(decimal number, int power, int64_t *result);

/* For "ns", "µs", "seconds" and the like: which power of ten picoseconds that is. */
bool time_unit_exponent(const char *unit, int *exponent);

/* In hertz, from "Samplerate: 24 MHz" or "Acquisition with 8/8 channels at 24 MHz"; else 0. */
int64_t sample_rate_in(const char *text);

#endif
