/* The chip gives bytes: it drives the data and DAV, and the device RDY. */
#include "timing/checkers/handshake.h"

static const gauge_label labels[HS_GAUGE_COUNT] = {
    [HS_SETUP] = {PARAM_TdDO_DAV, SIDE_CHIP, "the data must be valid this long before DAV falls"},
    [HS_WIDTH] = {PARAM_TwDAVO, SIDE_CHIP, "DAV must stay low this long"},
    [HS_DAV_FALL_RDY_FALL] = {PARAM_TdDAVOf_RDY, SIDE_DEVICE, "RDY must not fall before DAV"},
    [HS_RDY_FALL_DAV_RISE] = {PARAM_TdRDY_DAV, SIDE_CHIP,
                              "DAV must rise this soon after RDY falls"},
    [HS_DAV_RISE_RDY_RISE] = {PARAM_TdDAVOr_RDY, SIDE_DEVICE, "RDY must not rise before DAV"},
    [HS_RDY_RISE_DAV_FALL] = {PARAM_TdRDYr_DAV, SIDE_CHIP,
                              "with a byte waiting, DAV must fall this soon after RDY rises"},
};

static time_ps internal_clocks(const handshake_checker *checker, int64_t count)
{
    return count * 2 * PS_PER_S / checker->speed.clock_hz + 1;
}

static void judge_data(handshake_checker *checker)
{
    const pin_mask undefined = handshake_undefined_data(checker);
    const pin_mask released = ~(checker->levels.high | checker->levels.low | checker->push_pull);
    if (undefined & ~released) {
        handshake_breach(checker, RULE_DATA_UNDEFINED, SIDE_BOARD,
                         "the data was floating or undefined when DAV fell; every bit must be 0 "
                         "or 1");
        return;
    }
    handshake_holds(checker, RULE_DATA_UNDEFINED);
    if (undefined && checker->open_drain_note)
        checker->open_drain_note->count++;
    else if (undefined)
        checker->open_drain_note =
            report_note(checker->findings, checker->device, "open-drain", checker->now,
                        "the 1 bits of the data float, as the port is open drain: add pull-ups or "
                        "make it push-pull");
}

/* The limit binds only if the byte was on the pins, and deskewed, when RDY rose. */
static void judge_next_byte(handshake_checker *checker)
{
    const time_ps deskewed = checker->data_changed +
                             internal_clocks(checker, checker->use.deskew + 1) +
                             checker->findings->resolution;
    if (checker->data_changed > checker->dav_fell && deskewed <= checker->rdy_rose)
        handshake_since(checker, HS_RDY_RISE_DAV_FALL, checker->rdy_rose);
    else
        handshake_delay_or_wait(checker, HS_RDY_RISE_DAV_FALL, checker->rdy_rose, NULL);
}

/* RDY that falls just ahead of DAV is the device's fault: the chip can no longer hold back. */
static void dav_fell_while_busy(handshake_checker *checker)
{
    const time_ps lead = checker->now.time - checker->rdy_fell;
    if (checker->rdy_early)
        gauge_measure(&checker->gauges[HS_DAV_FALL_RDY_FALL], -lead, checker->now);
    if (!checker->rdy_early || lead > internal_clocks(checker, 2))
        handshake_breach(checker, RULE_DAV_WHILE_BUSY, SIDE_CHIP,
                         "DAV fell while RDY was low; it must wait for RDY to rise");
}

static void dav_fell(handshake_checker *checker)
{
    if (checker->data_pins) {
        handshake_setup(checker);
        judge_data(checker);
    }
    if (!checker->rdy_high) {
        dav_fell_while_busy(checker);
    } else if (checker->has_rdy) {
        handshake_in_turn(checker, RULE_DAV_WHILE_BUSY);
        if (checker->dav_fell != UNSEEN && checker->in_step)
            judge_next_byte(checker);
    }
    checker->in_step = checker->unanswered = checker->holding = checker->rdy_high;
    checker->rdy_early = false;
    handshake_show_byte(checker);
}

static void byte_taken(handshake_checker *checker)
{
    if (checker->holding && checker->data_pins)
        handshake_holds(checker, RULE_DATA_CHANGED);
    checker->unanswered = checker->holding = false;
    handshake_count_byte(checker);
}

static void dav_rose(handshake_checker *checker)
{
    const occasion now = checker->now;
    handshake_since(checker, HS_WIDTH, checker->dav_fell);
    if (!checker->has_rdy) {
        if (checker->unanswered)
            byte_taken(checker);
    } else if (checker->unanswered) {
        handshake_breach(checker, RULE_DAV_OUT_OF_TURN, SIDE_CHIP,
                         "DAV rose before the byte was taken; it must wait for RDY to fall");
        checker->in_step = checker->unanswered = checker->holding = false;
    } else if (checker->in_step) {
        handshake_in_turn(checker, RULE_DAV_OUT_OF_TURN);
        handshake_since(checker, HS_RDY_FALL_DAV_RISE, checker->rdy_fell);
        if (checker->rdy_early)
            gauge_measure(&checker->gauges[HS_DAV_RISE_RDY_RISE], checker->rdy_rose - now.time,
                          now);
    }
    checker->rdy_early = false;
}

static void rdy_fell(handshake_checker *checker)
{
    if (checker->unanswered) {
        handshake_holds(checker, RULE_RDY_OUT_OF_TURN);
        handshake_since(checker, HS_DAV_FALL_RDY_FALL, checker->dav_fell);
        byte_taken(checker);
    } else if (checker->in_step) {
        handshake_breach(checker, RULE_RDY_OUT_OF_TURN, SIDE_DEVICE,
                         "RDY fell with no byte on offer; it must wait for DAV to fall");
        checker->rdy_early = true;
    }
}

static void rdy_rose(handshake_checker *checker)
{
    if (!checker->dav_high) {
        checker->rdy_early = checker->in_step;
        return;
    }
    if (checker->in_step && !checker->rdy_early)
        handshake_since(checker, HS_DAV_RISE_RDY_RISE, checker->dav_rose);
    checker->in_step = true;
    checker->rdy_early = false;
}

/* Once RDY has fallen the device has the byte, and the next may replace it under a low DAV. */
static void data_changed(handshake_checker *checker)
{
    if (!checker->unanswered)
        return;
    handshake_breach(checker, RULE_DATA_CHANGED, SIDE_FIRMWARE,
                     "the data changed while DAV was low; it must hold until the byte is taken");
    checker->holding = false;
    handshake_show_byte(checker);
}

static void finish(handshake_checker *checker)
{
    const occasion end = checker->now;
    if (checker->dav_high && checker->rdy_high)
        return;
    if (checker->dav_high && checker->dav_fell == UNSEEN)
        report_note(checker->findings, checker->device, "never-ready", end,
                    "RDY was low at the end and no byte had been offered");
    else if (checker->dav_high)
        handshake_left_open(checker, "RDY had not risen again by the end");
    else if (checker->in_step && !checker->unanswered)
        gauge_at_least(&checker->gauges[HS_RDY_FALL_DAV_RISE], end.time - checker->rdy_fell, end);
    else
        handshake_left_open(checker, "RDY had not fallen to take the byte by the end");
}

const handshake_direction handshake_output = {labels,   dav_fell,     dav_rose, rdy_fell,
                                              rdy_rose, data_changed, finish};
