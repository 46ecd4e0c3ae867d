/* The bus's rows of the report: whose fault each would be, and which probes it needs. */
#include "pins/support/words.h"
#include "timing/checkers/bus/rules.h"

enum { AS = 1, DS = 2, RW = 4, AD = 8, WAIT = 16 };

static const struct {
    fault_side side;
    unsigned needs;
} parameters[BUS_PARAMETER_COUNT] = {
    [PARAM_TdA_AS] = {SIDE_CHIP, AS | AD},
    [PARAM_TdAS_A] = {SIDE_CHIP, AS | AD},
    [PARAM_TdAS_DR] = {SIDE_BOARD, AS | DS | RW | AD},
    [PARAM_TwAS] = {SIDE_CHIP, AS},
    [PARAM_TdAz_DS] = {SIDE_CHIP, AS | DS | RW | AD},
    [PARAM_TwDSR] = {SIDE_CHIP, DS | RW},
    [PARAM_TwDSW] = {SIDE_CHIP, DS | RW},
    [PARAM_TdDSR_DR] = {SIDE_BOARD, DS | RW | AD},
    [PARAM_ThDR_DS] = {SIDE_BOARD, DS | RW | AD},
    [PARAM_TdDS_A] = {SIDE_CHIP, DS | AD},
    [PARAM_TdDS_AS] = {SIDE_CHIP, AS | DS},
    [PARAM_TdRW_AS] = {SIDE_CHIP, AS | RW},
    [PARAM_TdDS_RW] = {SIDE_CHIP, DS | RW},
    [PARAM_TdDW_DSW] = {SIDE_CHIP, DS | RW | AD},
    [PARAM_TdDS_DW] = {SIDE_CHIP, DS | RW | AD},
    [PARAM_TdA_DR] = {SIDE_BOARD, AS | DS | RW | AD},
    [PARAM_TdAS_DS] = {SIDE_CHIP, AS | DS},
    [PARAM_TdAS_W] = {SIDE_BOARD, AS | DS | WAIT},
    [PARAM_ThDS_W] = {SIDE_BOARD, AS | DS | WAIT},
};

void bus_rules_init(bus_rules *rules, const chip_speed *speed, pin_mask seen, bool heeds_wait,
                    report *findings)
{
    *rules = (bus_rules){.findings = findings, .seen = seen, .heeds_wait = heeds_wait};
    bus_limits_init(&rules->table, speed, findings->resolution);
    for (chip_parameter which = 0; which < (chip_parameter)BUS_PARAMETER_COUNT; which++) {
        const gauge_label label = {which, parameters[which].side, parameter_meaning(which)};
        rules->gauges[which] = gauge_for(findings, BUS_DEVICE, speed, (bus_mode){0}, &label);
    }
    rules->undefined = report_check(findings, BUS_DEVICE, "bus-undefined", SIDE_CHIP);
    rules->strobe_order = report_check(findings, BUS_DEVICE, "strobe-order", SIDE_CHIP);
}

static const struct {
    unsigned need;
    pin_mask pins;
    const char *name;
} probes[] = {
    {AS, PIN_MASK(PIN_AS), "AS"},       {DS, PIN_MASK(PIN_DS), "DS"},
    {RW, PIN_MASK(PIN_RW), "R/W"},      {AD, PORT_MASK(1), "AD0-AD7"},
    {WAIT, PIN_MASK(PIN_WAIT), "WAIT"},
};

static void skip_if_unrecorded(const bus_rules *rules, check *row, unsigned needs)
{
    char names[CHECK_DETAIL_SIZE / 2] = "";
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        if ((needs & probes[i].need) && !(rules->seen & probes[i].pins))
            append_text(names, sizeof names, "%s%s", names[0] ? ", " : "", probes[i].name);
    }
    if (names[0])
        check_skip(row, "no probe on %s", names);
}

static void skip_other_lines(const bus_rules *rules, pin_mask pins, const char *name)
{
    if ((rules->seen & pins) != pins && (rules->seen & (PORT_MASK(0) | PORT_MASK(1))))
        check_skip(report_check(rules->findings, BUS_DEVICE, name, SIDE_NONE),
                   "not all have a probe; the figures are those of the lines that do");
}

void bus_rules_finish(bus_rules *rules)
{
    if ((rules->seen & PIN_MASK(PIN_DS)) && !rules->has_transfers)
        return; /* more probes would have shown nothing more */
    for (size_t i = 0; i < BUS_PARAMETER_COUNT; i++) {
        check *const row = rules->gauges[i].row;
        const bool in_doubt = i == PARAM_TwDSW && rules->directionless > 0;
        if (row && (row->count == 0 || in_doubt))
            skip_if_unrecorded(rules, row, parameters[i].needs);
    }
    skip_other_lines(rules, PORT_MASK(1), "AD0-AD7");
    skip_other_lines(rules, rules->address_pins, "A8-A15");
    check *const floated = rules->gauges[PARAM_TdAz_DS].row;
    if (rules->reads > 0 && !check_is_used(floated))
        check_skip(floated, "a bus that holds its last value does not show when it floats");
    if (!(rules->seen & PIN_MASK(PIN_RW)) && rules->reads > 0)
        report_note(rules->findings, BUS_DEVICE, "direction", (occasion){0},
                    "without R/W, reads were told from writes by how soon DS falls");
}
