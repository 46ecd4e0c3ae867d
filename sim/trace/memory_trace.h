/* The board's side of each machine cycle: the latch, and each memory's pins and data, with their
 * delays. An output is unknown from the moment that it may change until it is guaranteed. */
#ifndef Z8WAVE_SIM_TRACE_MEMORY_TRACE_H
#define Z8WAVE_SIM_TRACE_MEMORY_TRACE_H

#include "sim/trace/canvas.h"

typedef struct {
    bool shows_devices;
    bool second_layer;   /* reads take turns, since one may outlast its cycle */
    time_ps port_access; /* the memory port's TdA(DI) */
} memory_trace;

void memory_trace_init(memory_trace *trace, const canvas *page);
void memory_trace_cycle(memory_trace *trace, const canvas *page, placed_cycle *placed);

#endif
