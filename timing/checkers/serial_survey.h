/* What a stretch of a recording says about a serial line: its rate, and where a frame begins. */
#ifndef Z8WAVE_TIMING_CHECKERS_SERIAL_SURVEY_H
#define Z8WAVE_TIMING_CHECKERS_SERIAL_SURVEY_H

#include "timing/checkers/instant.h"
#include "timing/checkers/pin_use.h"

/* Fills in the bit time of `format`, and with `any_length` also the length of its frame. False if
 * the line does not look like a serial one. */
bool survey_serial_rate(serial_format *format, bool any_length, instant_list stretch);

/* The usual rate within 3% of this one, or else this one. */
time_ps nearest_usual_bit_time(time_ps bit_time);

/* A recording may begin in the midst of a frame. Returns when the first whole one starts, or the
 * stretch's own start if there is nothing to skip. */
time_ps survey_first_frame(const serial_format *format, instant_list stretch);

#endif
