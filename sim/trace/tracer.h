/* Turns a running machine into a waveform. It only watches: a run is the same without it. */
#ifndef Z8WAVE_SIM_TRACE_TRACER_H
#define Z8WAVE_SIM_TRACE_TRACER_H

#include "sim/image/symbols.h"
#include "sim/machine.h"
#include "sim/trace/signals.h"
#include "timing/schedule.h"
#include "waveforms/writer.h"

/* The clocks that the machine may run between two flushes, to keep the timeline small. */
enum { TRACER_SLICE_CLOCKS = 256 };

typedef struct tracer tracer;

/* From here on it follows the ports, which costs little. NULL if there is no memory. */
tracer *tracer_create(machine *host, const signal_set *signals, timing_corner corner,
                      const label_table *labels, change_stream *stream);
void tracer_destroy(tracer *trace);

/* For the checkers, which write what they decode. */
port_signals tracer_port_signals(const tracer *trace);

/* Starts to follow the bus. The waveform begins at `begin`, which is not before the machine's
 * clock. */
void tracer_begin(tracer *trace, time_ps begin);

void tracer_violation(tracer *trace, const check *row, time_ps time);

/* Sends on what can no longer change, up to `settled` at most. */
void tracer_flush(tracer *trace, time_ps settled);

/* Sends on the rest, and says what the save file should show. */
bool tracer_finish(tracer *trace, time_ps end, wave_view *view, failure *why);

#endif
