/* What the start of a recording says about its bus: the clock, and what the shared pins carry. */
#ifndef Z8WAVE_TIMING_CHECKERS_BUS_SURVEY_H
#define Z8WAVE_TIMING_CHECKERS_BUS_SURVEY_H

#include "timing/checkers/bus/checker.h"
#include "timing/checkers/instant.h"

/* Fills in `address_pins`, `proven_address_pins`, `dm` and `heeds_wait` from `seen`. */
void survey_bus_pins(bus_settings *settings, chip_family family, pin dm_pin, instant_list start);

typedef enum { CLOCK_UNKNOWN, CLOCK_FROM_STROBES, CLOCK_FROM_XTAL } clock_source;

typedef struct {
    clock_source source;
    uint32_t hz;
    bool out_of_memory;
} clock_estimate;

/* `slow_grade` holds up to `slow_grade_hz`, and `fast_grade` up to `fastest_hz`. */
typedef struct {
    chip_family family;
    uint8_t slow_grade, fast_grade;
    uint32_t slow_grade_hz, fastest_hz;
} clock_range;

clock_estimate survey_clock(const clock_range *range, pin_mask seen, time_ps resolution,
                            instant_list start);

#endif
