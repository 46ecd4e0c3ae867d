#include "timing/checkers/gauge.h"

#include <stdio.h>

gauge gauge_for(report *findings, const char *device, const chip_speed *speed, bus_mode mode,
                const gauge_label *label)
{
    const char *const symbol = parameter_symbol(speed->family, label->parameter);
    if (!symbol)
        return (gauge){.findings = findings};
    check *const row = report_check(findings, device, symbol, label->side);
    if (row->detail[0] == '\0')
        snprintf(row->detail, sizeof row->detail, "%s", label->expected);
    return (gauge){findings, row, parameter_limit(speed, label->parameter, mode),
                   parameter_is_maximum(label->parameter)};
}

void gauge_skip(gauge *meter, const char *reason)
{
    if (meter->row)
        check_skip(meter->row, "%s", reason);
    meter->row = NULL;
}

void gauge_at_least(const gauge *meter, time_ps part, occasion when)
{
    if (!meter->row)
        return;
    if (meter->maximum && gauge_fails(meter, part))
        gauge_measure(meter, part, when);
    else if (!meter->maximum && gauge_passes(meter, part))
        check_holds(meter->findings, meter->row, when);
}
