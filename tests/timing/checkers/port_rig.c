#include "tests/timing/checkers/port_rig.h"

#include "pins/support/words.h"

void port_rig_open(port_rig *bench, chip_speed speed, const pin_use *use,
                   const port_signals *signals)
{
    *bench = (port_rig){0};
    bench->checkers = port_checkers_create(&speed, ALL_PINS, &bench->findings, signals);
    assert_non_null(bench->checkers);
    port_checkers_use(bench->checkers, 0, use);
    port_checkers_observe(bench->checkers, 0, bench->levels);
}

void port_rig_close(port_rig *bench)
{
    port_checkers_destroy(bench->checkers);
    report_free(&bench->findings);
}

void port_rig_drive(port_rig *bench, time_ps time, pin_mask pins, pin_levels levels)
{
    bench->levels = levels_replace(bench->levels, pins, levels);
    if (pins & port_checkers_pins(bench->checkers))
        port_checkers_observe(bench->checkers, time, bench->levels);
}

void port_rig_set(port_rig *bench, time_ps time, pin which, bool high)
{
    port_rig_drive(bench, time, PIN_MASK(which),
                   levels_all(ALL_PINS, high ? LEVEL_HIGH : LEVEL_LOW));
}

const char *port_rig_violations(port_rig *bench, time_ps end)
{
    port_checkers_finish(bench->checkers, end);
    for (const check *row = bench->findings.checks; row; row = row->next) {
        if (row->violations > 0)
            append_text(bench->failed, sizeof bench->failed, "%s%s", bench->failed[0] ? " " : "",
                        row->symbol);
    }
    return bench->failed;
}

const check *port_rig_row(port_rig *bench, const char *device, const char *symbol)
{
    return report_check(&bench->findings, device, symbol, SIDE_NONE);
}

const note *port_rig_note(const port_rig *bench, const char *symbol)
{
    const note *remark = bench->findings.notes;
    while (remark && strcmp(remark->symbol, symbol) != 0)
        remark = remark->next;
    return remark;
}
