/* Measures one decoded cycle against the datasheet. */
#ifndef Z8WAVE_TIMING_CHECKERS_BUS_RULES_H
#define Z8WAVE_TIMING_CHECKERS_BUS_RULES_H

#include "timing/checkers/bus/modes.h"
#include "timing/checkers/transfer_log.h"

#define BUS_DEVICE "cpu"

typedef struct {
    report *findings;
    pin_mask seen;
    pin_mask address_pins; /* those of port 0 */
    bool heeds_wait;
    bus_limits table;
    gauge gauges[BUS_PARAMETER_COUNT];
    check *undefined, *strobe_order;

    bool shows_float;            /* a read has shown z between its address and its data */
    uint16_t automatic_waits[2]; /* as last seen, by the level of DM */
    bool has_transfers;
    uint64_t reads, directionless;
    note *unanswered;

    const bus_record *cycle;
    bus_mode mode;
    logged_transfer transfer; /* what the cycle carried */
    time_ps data_valid;
} bus_rules;

void bus_rules_init(bus_rules *rules, const chip_speed *speed, pin_mask seen, bool heeds_wait,
                    report *findings);
void bus_rules_judge(bus_rules *rules, const bus_record *cycle, const cycle_shape *shape);

/* Lists what the recorded pins did not allow. */
void bus_rules_finish(bus_rules *rules);

#endif
