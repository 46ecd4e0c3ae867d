/* A datasheet parameter with its row of the report and its limit, both looked up once. */
#ifndef Z8WAVE_TIMING_CHECKERS_GAUGE_H
#define Z8WAVE_TIMING_CHECKERS_GAUGE_H

#include "timing/report.h"
#include "timing/tables.h"

/* The time of an edge that was not seen. Any distance from it is long, and none overflows. */
#define UNSEEN (-4 * TIME_MAX)

typedef struct {
    report *findings;
    check *row; /* NULL if the parameter does not apply: the gauge then measures nothing */
    time_ps limit;
    bool maximum;
} gauge;

typedef struct {
    chip_parameter parameter;
    fault_side side;
    const char *expected;
} gauge_label;

gauge gauge_for(report *findings, const char *device, const chip_speed *speed, bus_mode mode,
                const gauge_label *label);

/* Lists the parameter as not checked, and measures it no more. */
void gauge_skip(gauge *meter, const char *reason);

static inline time_ps gauge_margin(const gauge *meter, time_ps measured)
{
    return meter->maximum ? meter->limit - measured : measured - meter->limit;
}

/* Whether a measurement would pass, or fail, whatever the resolution hides. */
static inline bool gauge_passes(const gauge *meter, time_ps measured)
{
    return gauge_margin(meter, measured) >= meter->findings->resolution;
}

static inline bool gauge_fails(const gauge *meter, time_ps measured)
{
    const time_ps margin = gauge_margin(meter, measured);
    return margin < 0 && -margin >= meter->findings->resolution;
}

static inline void gauge_measure(const gauge *meter, time_ps measured, occasion when)
{
    if (!meter->row)
        return;
    if (meter->maximum)
        check_maximum(meter->findings, meter->row, meter->limit, measured, when);
    else
        check_minimum(meter->findings, meter->row, meter->limit, measured, when);
}

static inline void gauge_since(const gauge *meter, time_ps edge, occasion now)
{
    if (edge != UNSEEN)
        gauge_measure(meter, now.time - edge, now);
}

/* For an interval of which only a part was seen: counted if that part already settles it. */
void gauge_at_least(const gauge *meter, time_ps part, occasion when);

#endif
