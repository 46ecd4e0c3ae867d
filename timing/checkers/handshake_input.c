/* The chip takes bytes: the device drives the data and DAV, and the chip RDY. */
#include "timing/checkers/handshake.h"

static const gauge_label labels[HS_GAUGE_COUNT] = {
    [HS_SETUP] = {PARAM_TsDI_DAV, SIDE_DEVICE, "the data must be valid by the time DAV falls"},
    [HS_HOLD_FROM_DAV] = {PARAM_ThDI_DAV, SIDE_DEVICE,
                          "the data must hold this long after DAV falls"},
    [HS_HOLD_FROM_RDY] = {PARAM_ThDI_RDY, SIDE_DEVICE, "the data must hold until RDY falls"},
    [HS_WIDTH] = {PARAM_TwDAV, SIDE_DEVICE, "DAV must stay low this long"},
    [HS_DAV_FALL_RDY_FALL] = {PARAM_TdDAVIf_RDY, SIDE_CHIP, "RDY must fall this soon after DAV"},
    [HS_RDY_FALL_DAV_RISE] = {PARAM_TdRDYOf_DAV, SIDE_DEVICE, "DAV must stay low until RDY falls"},
    [HS_DAV_RISE_RDY_RISE] = {PARAM_TdDAVIr_RDY, SIDE_CHIP,
                              "RDY rises this soon after DAV, once the port has been read"},
};

/* Data that becomes defined this soon after DAV falls is late, rather than missing. */
#define LATE_DATA_WINDOW PS_PER_US

static void end_unbroken_hold(handshake_checker *checker)
{
    if (!checker->holding)
        return;
    const occasion now = checker->now;
    gauge_at_least(&checker->gauges[HS_HOLD_FROM_DAV], now.time - checker->strobe.time, now);
    if (!checker->unanswered && checker->rdy_fell != UNSEEN)
        gauge_at_least(&checker->gauges[HS_HOLD_FROM_RDY], now.time - checker->rdy_fell, now);
}

static void begin_transfer(handshake_checker *checker)
{
    const occasion now = checker->now;
    handshake_advance(checker, TIME_NEVER);
    checker->now = now;
    end_unbroken_hold(checker);
    checker->strobe = now;
    checker->in_step = true;
    checker->unanswered = checker->has_rdy;
    checker->data_left = UNSEEN;
    checker->data_late = handshake_undefined_data(checker) != 0;
    checker->holding = !checker->data_late;
    if (checker->data_late) {
        checker->due = now.time + LATE_DATA_WINDOW;
    } else if (checker->data_pins) {
        handshake_setup(checker);
        handshake_holds(checker, RULE_DATA_UNDEFINED);
    }
    handshake_show_byte(checker);
    handshake_count_byte(checker);
}

static void dav_fell(handshake_checker *checker)
{
    const gauge *const answer = &checker->gauges[HS_DAV_FALL_RDY_FALL];
    const time_ps waited = checker->now.time - checker->strobe.time;
    if (checker->unanswered && gauge_fails(answer, waited)) {
        gauge_measure(answer, waited, checker->now);
        checker->unanswered = false;
    }
    if (checker->rdy_early)
        return;
    if (!checker->rdy_high || checker->unanswered) {
        handshake_breach(checker, RULE_DAV_WHILE_BUSY, SIDE_DEVICE,
                         "DAV fell before the chip was ready again; it must wait for RDY to rise");
        checker->in_step = false;
        return;
    }
    if (checker->has_rdy)
        handshake_in_turn(checker, RULE_DAV_WHILE_BUSY);
    begin_transfer(checker);
}

static void dav_rose(handshake_checker *checker)
{
    handshake_since(checker, HS_WIDTH, checker->dav_fell);
    if (checker->in_step && !checker->rdy_high)
        handshake_since(checker, HS_RDY_FALL_DAV_RISE, checker->rdy_fell);
}

static void rdy_fell(handshake_checker *checker)
{
    const occasion now = checker->now;
    if (!checker->unanswered) {
        if (checker->in_step)
            handshake_breach(checker, RULE_RDY_OUT_OF_TURN, SIDE_CHIP,
                             "RDY fell with no byte on offer; it must wait for DAV to fall");
        checker->rdy_early = checker->in_step;
        checker->in_step = false;
        return;
    }
    checker->unanswered = false;
    handshake_in_turn(checker, RULE_RDY_OUT_OF_TURN);
    handshake_since(checker, HS_DAV_FALL_RDY_FALL, checker->strobe.time);
    if (checker->dav_high)
        gauge_measure(&checker->gauges[HS_RDY_FALL_DAV_RISE], checker->dav_rose - now.time, now);
    if (checker->data_left != UNSEEN)
        gauge_measure(&checker->gauges[HS_HOLD_FROM_RDY], checker->data_left - now.time, now);
}

static void rdy_rose(handshake_checker *checker)
{
    checker->rdy_early = false;
    if (!checker->in_step)
        return;
    if (!checker->dav_high) {
        handshake_breach(checker, RULE_RDY_OUT_OF_TURN, SIDE_CHIP,
                         "RDY rose while DAV was low; it must wait for DAV to rise");
        checker->in_step = false;
        return;
    }
    handshake_in_turn(checker, RULE_RDY_OUT_OF_TURN);
    handshake_delay_or_wait(checker, HS_DAV_RISE_RDY_RISE, checker->dav_rose,
                            "RDY waited for the firmware to read the port");
}

static void data_changed(handshake_checker *checker)
{
    const occasion now = checker->now;
    if (checker->data_late && !handshake_undefined_data(checker)) {
        if (!checker->dav_high)
            gauge_measure(&checker->gauges[HS_SETUP], checker->strobe.time - now.time, now);
        checker->due = checker->dav_high ? checker->due : TIME_NEVER;
        checker->data_late = false;
    } else if (checker->holding) {
        checker->holding = false;
        handshake_since(checker, HS_HOLD_FROM_DAV, checker->strobe.time);
        if (checker->unanswered)
            checker->data_left = now.time;
        else
            handshake_since(checker, HS_HOLD_FROM_RDY, checker->rdy_fell);
    }
}

static void finish(handshake_checker *checker)
{
    const occasion end = checker->now;
    end_unbroken_hold(checker);
    if (checker->unanswered)
        gauge_at_least(&checker->gauges[HS_DAV_FALL_RDY_FALL], end.time - checker->strobe.time,
                       end);
    else if (!checker->dav_high)
        handshake_left_open(checker, "DAV had not risen again by the end");
    else if (!checker->rdy_high && handshake_is_stuck(checker))
        report_note(checker->findings, checker->device, "unread", end,
                    "RDY was still low at the end: the firmware had not read the port, so the "
                    "device could send nothing more");
}

const handshake_direction handshake_input = {labels,   dav_fell,     dav_rose, rdy_fell,
                                             rdy_rose, data_changed, finish};
