/* The chip's side of each machine cycle: strobes, address, write data and the status pins. */
#ifndef Z8WAVE_SIM_TRACE_BUS_TRACE_H
#define Z8WAVE_SIM_TRACE_BUS_TRACE_H

#include "sim/trace/canvas.h"

enum { SCHEDULED_WAITS = 8 };

typedef struct {
    cycle_schedule schedules[2][SCHEDULED_WAITS]; /* by extended timing and waits */
    cycle_schedule long_wait;
    pin_mask owned;
    bool acknowledging;

    /* How a cycle ends depends on whether another follows at once. */
    struct {
        bool open;
        uint64_t clock;
        time_ps time, address_end, rw_end, write_data_end;
        bool external, data, writing, reset;
    } tail;
} bus_trace;

void bus_trace_init(bus_trace *trace, const canvas *page);

/* Draws the change to the machine's present bus setup. */
void bus_trace_set_up(bus_trace *trace, const canvas *page);

placed_cycle bus_trace_cycle(bus_trace *trace, const canvas *page, const bus_cycle *cycle);

/* Ends the last cycle if it is over before `clock`, by which no other has begun. */
void bus_trace_idle(bus_trace *trace, const canvas *page, uint64_t clock);

#endif
