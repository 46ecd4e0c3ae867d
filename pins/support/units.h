/* Quantities as people type and read them. A parser takes the whole text, in any letter case,
 * with a decimal point or comma; its failure names the value, and the caller adds the place. */
#ifndef Z8WAVE_PINS_SUPPORT_UNITS_H
#define Z8WAVE_PINS_SUPPORT_UNITS_H

#include "pins/support/failure.h"
#include "pins/time.h"

/* "200us", "1.5 ms", "3 µs". Never negative, and only zero may lack its unit. */
bool parse_time(const char *text, time_ps *time, failure *why);

/* "8MHz", "7,3728 MHz", "8000000"; from CLOCK_MIN_HZ to CLOCK_MAX_HZ. */
bool parse_frequency(const char *text, uint32_t *hz, failure *why);

/* Hexadecimal, with or without 0x, %, $ or h. A range is "FIRST-LAST". */
bool parse_address(const char *text, uint16_t *address, failure *why);
bool parse_range(const char *text, uint16_t *first, uint16_t *last, failure *why);

/* Decimal unless marked hexadecimal as above, or binary by 0b. */
bool parse_number(const char *text, uint64_t max, uint64_t *number, failure *why);

/* Returned by value, for use as `format_time(t).text` in an argument list. */
typedef struct {
    char text[40];
} quantity_text;

quantity_text format_ns(time_ps time);       /* "-58", "43.333": exact, no unit */
quantity_text format_time(time_ps time);     /* "31.25 us": exact, in the unit that suits */
quantity_text format_frequency(uint32_t hz); /* "7.3728 MHz" */

#endif
