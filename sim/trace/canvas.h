/* What the parts of the tracer draw on, and the parts themselves. */
#ifndef Z8WAVE_SIM_TRACE_CANVAS_H
#define Z8WAVE_SIM_TRACE_CANVAS_H

#include "sim/asm/disassembler.h"
#include "sim/board/memory.h"
#include "sim/machine.h"
#include "sim/trace/signals.h"
#include "timing/schedule.h"

typedef struct {
    machine *host;
    timeline *line;
    const signal_set *signals;
    timing_corner corner;
} canvas;

/* A cycle, placed in time. */
typedef struct {
    const bus_cycle *cycle;
    const cycle_schedule *edges;
    time_ps start;
    uint64_t end_clock;
    bool follows;                      /* the cycle before it, with no idle clock between */
    time_ps address_active, rw_active; /* times: when the lines stop being what they were */
    time_ps latched;                   /* when the latch's outputs are valid */
} placed_cycle;

static inline void draw_level(const canvas *page, time_ps time, signal_id signal, level value)
{
    if (signal != NO_SIGNAL)
        timeline_bits(page->line, time, signal, (value & LEVEL_HIGH) ? UINT16_MAX : 0,
                      (value & LEVEL_LOW) ? UINT16_MAX : 0);
}

static inline void draw_number(const canvas *page, time_ps time, signal_id signal, uint16_t value)
{
    if (signal != NO_SIGNAL)
        timeline_number(page->line, time, signal, value);
}

static inline void draw_pins(const canvas *page, time_ps time, pin_layer layer, pin_mask pins,
                             pin_levels levels)
{
    if (pins & page->signals->pins)
        timeline_pins(page->line, time, layer, pins, levels);
}

/* The nominal corner shows no part's delay. */
static inline time_ps delay_of(const canvas *page, figure delay)
{
    return page->corner == CORNER_WORST ? delay.time : 0;
}

#endif
