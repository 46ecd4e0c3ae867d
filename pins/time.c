#include "pins/time.h"

crystal crystal_at(uint32_t hz)
{
    return (crystal){
        .hz = hz, .whole_ps = (uint64_t)PS_PER_S / hz, .rest = (uint64_t)PS_PER_S % hz};
}

uint64_t crystal_period_from(const crystal *xtal, time_ps time)
{
    if (time <= 0)
        return 0;
    /* Floating point only gets us near; the exact edges decide. */
    uint64_t period = (uint64_t)((double)time * 1e-12 * xtal->hz);
    while (period > 0 && crystal_time(xtal, period - 1) >= time)
        period--;
    while (crystal_time(xtal, period) < time)
        period++;
    return period;
}
