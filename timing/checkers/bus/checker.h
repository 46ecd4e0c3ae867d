/* The checker of the external bus. It sees pins only, and knows the datasheet's limits but not
 * where a simulation puts its edges. */
#ifndef Z8WAVE_TIMING_CHECKERS_BUS_CHECKER_H
#define Z8WAVE_TIMING_CHECKERS_BUS_CHECKER_H

#include <stdio.h>

#include "pins/timeline.h"
#include "timing/report.h"
#include "timing/tables.h"

typedef struct {
    pin_mask seen;
    pin_mask address_pins;        /* those of port 0 that are taken to carry A8-A15 */
    pin_mask proven_address_pins; /* the others may yet turn out to be plain I/O */
    pin_mask dm;                  /* its pin, if that acts as DM */
    bool heeds_wait;

    FILE *log;      /* may be NULL */
    timeline *line; /* NULL if there is no waveform */
    signal_id address, data, cycle;
} bus_settings;

/* The pins of port 0 that firmware makes address or I/O together with this one. */
static inline pin_mask port0_group(chip_family family, pin bit)
{
    return family == FAMILY_Z8 ? (pin_mask)0xF << (bit & 4) : PIN_MASK(bit);
}

typedef struct {
    uint64_t cycles; /* with or without a transfer */
    uint64_t transfers, reads, writes, extended, with_waits;
    time_ps first_transfer;
} bus_totals;

typedef struct bus_checker bus_checker;

/* The report's resolution must be set by now. NULL if there is no memory. */
bus_checker *bus_checker_create(const chip_speed *speed, const bus_settings *settings,
                                report *findings);
void bus_checker_destroy(bus_checker *checker);

/* One call for each instant, in order. */
void bus_checker_observe(bus_checker *checker, time_ps time, pin_levels levels);

/* The time before which it will add nothing to the timeline and report no violation. */
time_ps bus_checker_settled(const bus_checker *checker, time_ps now);

bus_totals bus_checker_finish(bus_checker *checker);

#endif
