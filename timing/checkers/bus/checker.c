#include "timing/checkers/bus/checker.h"

#include <stdlib.h>

#include "pins/pinout.h"
#include "pins/support/words.h"
#include "timing/checkers/bus/rules.h"

struct bus_checker {
    bus_settings settings;
    cycle_decoder decoder;
    bus_rules rules;
    bus_totals totals;
    pin_levels known; /* the last 0 or 1 of each pin of port 0 */

    /* A cycle is judged once the next is known, as its neighbours help to tell its mode. */
    bool has_held;
    bus_record held;
    cycle_shape held_shape;
    bool follows_transfer, previous_extended;
};

static void describe(const bus_checker *checker, const cycle_shape *shape, char *text, size_t size)
{
    const bool slow = checker->rules.table.family == FAMILY_SUPER8;
    if (checker->settings.dm & checker->held.latched.low & ~checker->held.latched.high)
        append_text(text, size, "data space");
    if (shape->mode.extended)
        append_text(text, size, "%s%s", text[0] ? ", " : "", slow ? "slow" : "extended");
    if (shape->mode.waits > 0)
        append_text(text, size, "%s%u wait%s", text[0] ? ", " : "", shape->mode.waits,
                    shape->mode.waits == 1 ? "" : "s");
}

static void draw(const bus_checker *checker, const char *remark)
{
    static const char *const names[] = {"read", "write", "access"};
    const bus_settings *const settings = &checker->settings;
    const logged_transfer *const transfer = &checker->rules.transfer;
    const bool moves_data = record_is_transfer(&checker->held);
    const bool has_ds = (settings->seen & PIN_MASK(PIN_DS)) != 0;
    const uint16_t no_address = moves_data || !has_ds ? transfer->unknown_address : UINT16_MAX;
    char text[SIGNAL_TEXT_SIZE] = "";
    if (moves_data)
        append_text(text, sizeof text, "%s%s%s", names[transfer->direction], remark[0] ? ", " : "",
                    remark);
    timeline_text(settings->line, transfer->time, settings->cycle,
                  moves_data || !has_ds ? text : "internal");
    timeline_bits(settings->line, transfer->time, settings->address, transfer->address | no_address,
                  (uint16_t)~transfer->address | no_address);
    timeline_bits(settings->line, transfer->time, settings->data, 0, 0);
    if (moves_data)
        timeline_bits(settings->line, checker->rules.data_valid, settings->data,
                      transfer->data | transfer->unknown_data,
                      (uint8_t)~transfer->data | transfer->unknown_data);
}

static void judge_held(bus_checker *checker)
{
    const cycle_shape *const shape = &checker->held_shape;
    const bool moves_data = record_is_transfer(&checker->held);
    bus_rules_judge(&checker->rules, &checker->held, shape);
    checker->follows_transfer = moves_data;
    checker->previous_extended = shape->mode.extended;

    bus_totals *const totals = &checker->totals;
    totals->cycles++;
    if (totals->transfers == 0)
        totals->first_transfer = record_start(&checker->held);
    totals->transfers += moves_data;
    totals->reads += shape->direction == TRANSFER_READ;
    totals->writes += shape->direction == TRANSFER_WRITE;
    totals->extended += moves_data && shape->mode.extended;
    totals->with_waits += shape->mode.waits > 0;

    if (!checker->settings.log && !checker->settings.line)
        return;
    char remark[SIGNAL_TEXT_SIZE] = "";
    describe(checker, shape, remark, sizeof remark);
    if (checker->settings.log && moves_data)
        log_transfer(checker->settings.log, &checker->rules.transfer, remark);
    if (checker->settings.line)
        draw(checker, remark);
}

static void take_cycle(void *context, const bus_record *cycle)
{
    bus_checker *const checker = context;
    const bus_limits *const table = &checker->rules.table;
    const cycle_shape shape = recognise_cycle(table, checker->settings.seen, cycle);
    if (checker->has_held) {
        if (checker->follows_transfer && record_is_transfer(&checker->held) &&
            record_is_transfer(cycle) && shape.mode.extended == checker->previous_extended)
            heed_neighbours(table, &checker->held, shape.mode.extended, &checker->held_shape);
        judge_held(checker);
    }
    memcpy(&checker->held, cycle,
           offsetof(bus_record, port1) + cycle->port1_count * sizeof cycle->port1[0]);
    checker->held_shape = shape;
    checker->has_held = true;
}

static void take_oddity(void *context, bus_oddity what, time_ps time)
{
    bus_rules *const rules = &((bus_checker *)context)->rules;
    report *const findings = rules->findings;
    const occasion when = occasion_at(time);
    if (what == ODDITY_RESET) {
        report_note(findings, BUS_DEVICE, "reset", when,
                    "AS pulsed while DS stayed low, which was taken as a reset");
    } else if (what == ODDITY_STROBE_UNDEFINED) {
        check_breach(findings, rules->undefined, when, "AS or DS was undefined; it must be 0 or 1");
    } else if (findings->resolution > time_max(0, rules->table.limits[false][PARAM_TwAS])) {
        /* A whole pulse can fall between two samples. */
        check_holds(findings, rules->strobe_order, when);
        rules->strobe_order->undecided++;
    } else {
        check_breach(findings, rules->strobe_order, when, "%s",
                     what == ODDITY_SECOND_DS ? "DS pulsed with no pulse of AS before it"
                                              : "AS pulsed while DS was low");
    }
}

static void set_address_pins(bus_checker *checker, pin_mask pins)
{
    checker->settings.address_pins = checker->rules.address_pins = pins;
    checker->decoder.address_pins = pins & checker->settings.seen;
}

bus_checker *bus_checker_create(const chip_speed *speed, const bus_settings *settings,
                                report *findings)
{
    bus_checker *const checker = calloc(1, sizeof *checker);
    if (!checker)
        return NULL;
    checker->settings = *settings;
    cycle_decoder_init(&checker->decoder, settings->seen, 0,
                       (bus_listener){take_cycle, take_oddity, checker});
    bus_rules_init(&checker->rules, speed, settings->seen, settings->heeds_wait, findings);
    set_address_pins(checker, settings->address_pins);
    return checker;
}

void bus_checker_destroy(bus_checker *checker)
{
    free(checker);
}

/* A pin whose very first move comes in the midst of a transfer is a port that firmware wrote. */
static void sort_port0(bus_checker *checker, pin_mask doubtful, pin_levels levels)
{
    const pin_mask defined = levels_defined(levels) & doubtful;
    const pin_mask moved =
        levels_changed(checker->known, levels) & defined & levels_defined(checker->known);
    checker->known = levels_replace(checker->known, defined, levels);
    const bool strobing =
        cycle_decoder_is_strobing(&checker->decoder) && !reads_high(levels, PIN_DS);
    for (pin_mask rest = checker->decoder.open ? moved : 0; rest; rest &= rest - 1) {
        const pin_mask group = port0_group(checker->rules.table.family, lowest_pin(rest));
        if (strobing)
            set_address_pins(checker, checker->settings.address_pins & ~group);
        else
            checker->settings.proven_address_pins |= group;
    }
}

void bus_checker_observe(bus_checker *checker, time_ps time, pin_levels levels)
{
    const pin_mask doubtful =
        checker->decoder.address_pins & ~checker->settings.proven_address_pins;
    if (levels_changed(checker->known, levels) & doubtful)
        sort_port0(checker, doubtful, levels);
    cycle_decoder_step(&checker->decoder, time, levels);
}

time_ps bus_checker_settled(const bus_checker *checker, time_ps now)
{
    if (checker->has_held)
        return record_start(&checker->held);
    if (checker->decoder.open)
        return record_start(&checker->decoder.cycle);
    return checker->decoder.as_fell != UNSEEN ? checker->decoder.as_fell : now;
}

static void note_plain_io(const bus_checker *checker)
{
    const bus_settings *const settings = &checker->settings;
    const pin_mask plain =
        PORT_MASK(0) & settings->seen & ~settings->address_pins & ~settings->proven_address_pins;
    char names[64] = "";
    for (pin_mask rest = plain; rest; rest &= rest - 1)
        append_text(names, sizeof names, "%s%s", names[0] ? " " : "", pin_name(lowest_pin(rest)));
    if (plain)
        report_note(checker->rules.findings, BUS_DEVICE, "port-0", (occasion){0},
                    "%s moved while DS was low, as plain I/O does, and so were not checked as "
                    "address lines; --address-mask says which are",
                    names);
}

bus_totals bus_checker_finish(bus_checker *checker)
{
    cycle_decoder_finish(&checker->decoder);
    if (checker->has_held)
        judge_held(checker);
    checker->has_held = false;
    bus_rules_finish(&checker->rules);
    note_plain_io(checker);
    return checker->totals;
}
