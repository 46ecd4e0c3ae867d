#include "timing/checkers/handshake.h"

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/checkers/transfer_log.h"

/* No datasheet limits a device's answer, so one is overdue when it has taken this long and also
 * several times as long as any before it. */
#define STUCK_AFTER (100 * PS_PER_US)
enum { STUCK_FACTOR = 4 };

static const char *const rule_names[RULE_COUNT] = {
    [RULE_DAV_WHILE_BUSY] = "dav-while-busy",
    [RULE_DAV_OUT_OF_TURN] = "dav-out-of-turn",
    [RULE_RDY_OUT_OF_TURN] = "rdy-out-of-turn",
    [RULE_DATA_CHANGED] = "data-changed",
    [RULE_DATA_UNDEFINED] = "data-undefined",
    [RULE_LINE_UNDEFINED] = "line-undefined",
    [RULE_HANGING] = "hanging",
};

static const bool needs_data[HS_GAUGE_COUNT] = {
    [HS_SETUP] = true, [HS_HOLD_FROM_DAV] = true, [HS_HOLD_FROM_RDY] = true};

static bool needs_rdy(handshake_gauge which)
{
    return which == HS_HOLD_FROM_RDY || which >= HS_DAV_FALL_RDY_FALL;
}

void handshake_init(handshake_checker *checker, const chip_speed *speed, pin_mask seen,
                    report *findings, const port_signals *signals)
{
    *checker = (handshake_checker){
        .findings = findings, .signals = signals, .speed = *speed, .seen = seen, .due = TIME_NEVER};
}

/* A Super8 has one set of limits for each mode; a Z8's apply whether or not RDY is heeded. */
static bool applies(const handshake_checker *checker, handshake_gauge which)
{
    if (!checker->direction->labels[which].expected)
        return false;
    if (checker->use.strobed)
        return !needs_rdy(which);
    return checker->speed.family == FAMILY_Z8 || (which != HS_WIDTH && which != HS_HOLD_FROM_DAV);
}

static void skip_unrecorded(handshake_checker *checker)
{
    char no_rdy[64], no_data[64];
    snprintf(no_rdy, sizeof no_rdy, "RDY (%s) is not recorded", pin_name(checker->use.rdy));
    snprintf(no_data, sizeof no_data, "%s is not %srecorded", checker->device,
             checker->data_pins ? "wholly " : "");
    const bool lacks_rdy = !checker->use.strobed && !checker->has_rdy;
    const bool lacks_data =
        checker->data_pins != PORT_BITS(checker->use.port, checker->use.data_bits);
    for (handshake_gauge which = 0; which < HS_GAUGE_COUNT; which++) {
        gauge *const meter = &checker->gauges[which];
        if (lacks_rdy && needs_rdy(which))
            gauge_skip(meter, no_rdy);
        else if (lacks_data && needs_data[which] && !checker->data_pins)
            gauge_skip(meter, no_data);
        else if (lacks_data && needs_data[which] && meter->row)
            check_skip(meter->row, "%s", no_data);
    }
    if (lacks_rdy) {
        check_skip(checker->rules[RULE_DAV_WHILE_BUSY], "%s", no_rdy);
        check_skip(checker->rules[RULE_RDY_OUT_OF_TURN], "%s", no_rdy);
    }
    if (lacks_data && !checker->use.input)
        check_skip(checker->rules[RULE_DATA_CHANGED], "%s", no_data);
}

static void look_up_rows(handshake_checker *checker)
{
    const bus_mode deskew = {.waits = checker->use.deskew};
    for (handshake_gauge which = 0; which < HS_GAUGE_COUNT; which++) {
        checker->gauges[which] = (gauge){.findings = checker->findings};
        if (applies(checker, which))
            checker->gauges[which] = gauge_for(checker->findings, checker->device, &checker->speed,
                                               deskew, &checker->direction->labels[which]);
    }
    const fault_side sender = checker->use.input ? SIDE_DEVICE : SIDE_CHIP;
    const fault_side receiver = checker->use.input ? SIDE_CHIP : SIDE_DEVICE;
    for (handshake_rule rule = 0; rule < RULE_COUNT; rule++)
        checker->rules[rule] = report_check(checker->findings, checker->device, rule_names[rule],
                                            rule == RULE_RDY_OUT_OF_TURN ? receiver : sender);
    checker->traffic = report_traffic(checker->findings, checker->device, checker->use.input);
    skip_unrecorded(checker);
}

static void show_state(handshake_checker *checker)
{
    static const char *const states[2][2] = {{"taken", "offered"}, {"busy", "idle"}};
    const port_signals *const signals = checker->signals;
    if (!signals->line)
        return;
    const char *const state =
        checker->use.enabled ? states[checker->dav_high][checker->rdy_high] : "";
    if (state != checker->state)
        timeline_text(signals->line, checker->now.time, signals->handshake_state[checker->use.port],
                      state);
    checker->state = state;
}

static void start(handshake_checker *checker, occasion now, const handshake_use *use,
                  pin_levels levels)
{
    const pin_mask push_pull = checker->push_pull;
    const chip_speed speed = checker->speed;
    handshake_init(checker, &speed, checker->seen, checker->findings, checker->signals);
    checker->push_pull = push_pull;
    checker->use = *use;
    checker->direction = use->input ? &handshake_input : &handshake_output;
    checker->device = port_name(use->port);
    checker->has_rdy = !use->strobed && (checker->seen & PIN_MASK(use->rdy));
    checker->data_pins = PORT_BITS(use->port, use->data_bits) & checker->seen;
    checker->pins =
        checker->data_pins | PIN_MASK(use->dav) | (checker->has_rdy ? PIN_MASK(use->rdy) : 0);
    look_up_rows(checker);

    checker->now = now;
    checker->levels = levels;
    checker->dav_high = reads_high(levels, use->dav);
    checker->rdy_high = !checker->has_rdy || reads_high(levels, use->rdy);
    checker->in_step = checker->dav_high && checker->rdy_high;
    checker->started = now.time;
    checker->dav_fell = checker->dav_rose = checker->rdy_fell = checker->rdy_rose = UNSEEN;
    checker->data_changed = checker->data_left = UNSEEN;
    show_state(checker);
}

static bool same_use(const handshake_use *a, const handshake_use *b)
{
    return a->enabled == b->enabled && a->input == b->input && a->strobed == b->strobed &&
           a->deskew == b->deskew && a->port == b->port && a->data_bits == b->data_bits &&
           a->dav == b->dav && a->rdy == b->rdy;
}

void handshake_use_from(handshake_checker *checker, occasion now, const handshake_use *use,
                        pin_levels levels)
{
    if (same_use(&checker->use, use))
        return;
    if (checker->use.enabled) {
        handshake_advance(checker, TIME_NEVER);
        checker->now = now;
        if (checker->unanswered && checker->has_rdy)
            report_note(checker->findings, checker->device, "abandoned", now,
                        "the handshake was turned off or changed while a byte was on offer");
        checker->use.enabled = false;
        checker->pins = 0;
        show_state(checker);
    }
    if (use->enabled)
        start(checker, now, use, levels);
}

static void edge_passed(handshake_checker *checker, time_ps *edge)
{
    const time_ps last = time_max(time_max(checker->dav_fell, checker->dav_rose),
                                  time_max(checker->rdy_fell, checker->rdy_rose));
    if (last != UNSEEN && !(checker->dav_high && checker->rdy_high))
        checker->longest_wait = time_max(checker->longest_wait, checker->now.time - last);
    *edge = checker->now.time;
}

static void move_dav(handshake_checker *checker)
{
    (checker->dav_high ? checker->direction->dav_fell : checker->direction->dav_rose)(checker);
    edge_passed(checker, checker->dav_high ? &checker->dav_fell : &checker->dav_rose);
    checker->dav_high = !checker->dav_high;
}

static void move_rdy(handshake_checker *checker)
{
    (checker->rdy_high ? checker->direction->rdy_fell : checker->direction->rdy_rose)(checker);
    edge_passed(checker, checker->rdy_high ? &checker->rdy_fell : &checker->rdy_rose);
    checker->rdy_high = !checker->rdy_high;
}

static void move_data(handshake_checker *checker, pin_levels levels)
{
    checker->levels = levels;
    checker->direction->data_changed(checker);
    checker->data_changed = checker->now.time;
}

/* Changes at one instant are taken in the order that the protocol asks for. */
void handshake_step(handshake_checker *checker, occasion now, pin_levels levels)
{
    const pin_mask changed = levels_changed(checker->levels, levels) & checker->pins;
    if (!changed)
        return;
    checker->now = now;
    const pin_mask fought = changed & ~checker->data_pins & levels.high & levels.low;
    if (UNLIKELY(fought))
        handshake_breach(checker, RULE_LINE_UNDEFINED, SIDE_BOARD,
                         (fought & PIN_MASK(checker->use.dav))
                             ? "DAV was undefined (x); it must be 0 or 1"
                             : "RDY was undefined (x); it must be 0 or 1");

    const bool dav_moves = checker->dav_high != reads_high(levels, checker->use.dav);
    const bool rdy_moves =
        checker->has_rdy && checker->rdy_high != reads_high(levels, checker->use.rdy);
    const bool data_moves = (changed & checker->data_pins) != 0;
    const bool data_first = dav_moves && checker->dav_high;
    const bool rdy_first =
        checker->unanswered ? checker->rdy_high : checker->dav_high != checker->rdy_high;
    checker->edges_coincide = dav_moves && rdy_moves;
    if (data_moves && data_first)
        move_data(checker, levels);
    if (rdy_moves && rdy_first)
        move_rdy(checker);
    if (dav_moves)
        move_dav(checker);
    if (rdy_moves && !rdy_first)
        move_rdy(checker);
    if (data_moves && !data_first)
        move_data(checker, levels);
    checker->levels = levels;
    show_state(checker);
}

void handshake_advance(handshake_checker *checker, time_ps time)
{
    if (checker->due >= time)
        return;
    checker->due = TIME_NEVER;
    checker->now = checker->strobe;
    handshake_breach(checker, RULE_DATA_UNDEFINED, SIDE_DEVICE,
                     "the data was floating or undefined when DAV fell; every bit must be 0 or 1");
}

void handshake_finish(handshake_checker *checker, occasion end)
{
    if (!checker->use.enabled)
        return;
    handshake_advance(checker, TIME_NEVER);
    checker->now = end;
    checker->direction->finish(checker);
}

void handshake_breach(handshake_checker *checker, handshake_rule rule, fault_side side,
                      const char *text)
{
    check *const row = checker->rules[rule];
    if (row->violations == 0)
        row->side = side;
    check_breach(checker->findings, row, checker->now, "%s", text);
}

void handshake_in_turn(handshake_checker *checker, handshake_rule rule)
{
    handshake_holds(checker, rule);
    checker->rules[rule]->undecided += checker->edges_coincide && checker->findings->resolution > 0;
}

void handshake_setup(const handshake_checker *checker)
{
    if (checker->data_changed != UNSEEN)
        handshake_since(checker, HS_SETUP, checker->data_changed);
    else
        gauge_at_least(&checker->gauges[HS_SETUP], checker->now.time - checker->started,
                       checker->now);
}

void handshake_delay_or_wait(handshake_checker *checker, handshake_gauge which, time_ps edge,
                             const char *waited_for)
{
    const gauge *const meter = &checker->gauges[which];
    if (!meter->row || edge == UNSEEN)
        return;
    const time_ps delay = checker->now.time - edge;
    if (gauge_passes(meter, delay)) {
        gauge_measure(meter, delay, checker->now);
        return;
    }
    check_holds(checker->findings, meter->row, checker->now);
    if (!waited_for || !gauge_fails(meter, delay))
        return;
    if (checker->wait_note)
        checker->wait_note->count++;
    else
        checker->wait_note = report_note(checker->findings, checker->device, "wait", checker->now,
                                         "%s, beyond %s; the first wait was %s", waited_for,
                                         meter->row->symbol, format_time(delay).text);
}

void handshake_show_byte(const handshake_checker *checker)
{
    const port_signals *const signals = checker->signals;
    const uint8_t port = checker->use.port, others = (uint8_t)~checker->use.data_bits;
    const uint8_t unseen = port_of(~checker->seen, port) & checker->use.data_bits;
    const uint8_t ones = port_of(levels_read(checker->levels), port) & checker->use.data_bits;
    if (signals->line)
        timeline_bits(signals->line, checker->now.time, signals->handshake_byte[port], ones,
                      port_of(checker->levels.low, port) | others | unseen);
}

void handshake_count_byte(handshake_checker *checker)
{
    port_traffic *const traffic = checker->traffic;
    if (traffic->bytes++ == 0)
        traffic->first = checker->now.time;
    traffic->last = checker->now.time;

    FILE *const log = checker->signals->log;
    if (!log)
        return;
    log_time(log, checker->now.time);
    fprintf(log, "%-6s %-4s ", checker->device, checker->use.input ? "in" : "out");
    const pin_levels levels = checker->levels;
    if (PORT_BITS(checker->use.port, checker->use.data_bits) &
        (~checker->seen | (levels.high & levels.low)))
        fputs("xx\n", log);
    else
        fprintf(log, "%02X\n",
                port_of(levels_read(levels) & checker->data_pins, checker->use.port));
}

static time_ps still_for(const handshake_checker *checker)
{
    const time_ps dav = time_max(checker->dav_fell, checker->dav_rose);
    const time_ps rdy = time_max(checker->rdy_fell, checker->rdy_rose);
    return checker->now.time - time_max(checker->started, time_max(dav, rdy));
}

bool handshake_is_stuck(const handshake_checker *checker)
{
    const time_ps still = still_for(checker);
    return still > STUCK_AFTER && still / STUCK_FACTOR > checker->longest_wait;
}

void handshake_left_open(handshake_checker *checker, const char *what)
{
    char text[CHECK_DETAIL_SIZE] = "";
    append_text(text, sizeof text, "%s, after %s", what, format_time(still_for(checker)).text);
    if (handshake_is_stuck(checker))
        handshake_breach(checker, RULE_HANGING, SIDE_DEVICE, text);
    else if (still_for(checker) > checker->longest_wait)
        report_note(checker->findings, checker->device, "in-flight", checker->now,
                    "%s, which is too soon to call the transfer hanging", text);
}
