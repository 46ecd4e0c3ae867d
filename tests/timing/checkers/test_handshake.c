/* Every rule, on every port and direction: once exactly at its limit, and once 1 ps beyond.
 *
 * A script is steps of "NANOSECONDS:WHAT". V and R set DAV and RDY, and D the data, to a number,
 * z or x; E ends the run. The time that carries a + or - is the one that moves by 1 ps. */
#include <stdlib.h>

#include "pins/pinout.h"
#include "sim/chips.h"
#include "tests/timing/checkers/port_rig.h"

typedef enum { Z8_8, Z8_12, SUPER8, SUPER8_STROBED } setting;

typedef struct {
    setting chip;
    bool input;
    const char *broken; /* the rules that fail; the first is the case's own */
    fault_side side;
    const char *script;
} rule_case;

#define IN true
#define OUT false

static const rule_case cases[] = {
    {Z8_8, IN, "TsDI(DAV)", SIDE_DEVICE, "100:V0 100+:D5A 200:R0 400:V1 500:R1"},
    {Z8_8, IN, "ThDI(DAV)", SIDE_DEVICE, "50:D5A 100:V0 200:R0 330-:DA5 400:V1 500:R1"},
    {Z8_8, IN, "TwDAV", SIDE_DEVICE, "50:D5A 100:V0 200:R0 275-:V1 400:R1"},
    {Z8_8, IN, "TdDAVIf(RDY)", SIDE_CHIP, "50:D5A 100:V0 275+:R0 400:V1 500:R1"},
    {Z8_12, IN, "ThDI(DAV)", SIDE_DEVICE, "50:D5A 100:V0 200:R0 260-:Dz 400:V1 500:R1"},
    {Z8_12, IN, "TwDAV", SIDE_DEVICE, "50:D5A 100:V0 200:R0 220-:V1 300:R1"},
    {Z8_12, IN, "TdDAVIf(RDY)", SIDE_CHIP, "50:D5A 100:V0 220+:R0 400:V1 500:R1"},
    {Z8_8, IN, "dav-while-busy", SIDE_DEVICE, "50:D5A 100:V0 200:R0 400:V1 900-:V0 900:R1 999:R0"},
    {Z8_8, IN, "rdy-out-of-turn", SIDE_CHIP, "50:D5A 100-:R0 100:V0 300:E"},
    {Z8_8, IN, "rdy-out-of-turn", SIDE_CHIP, "50:D5A 100:V0 200:R0 400-:R1 400:V1"},
    {Z8_8, IN, "hanging", SIDE_DEVICE, "50:D5A 100:V0 200:R0 100200+:E"},
    {Z8_8, OUT, "TdDO(DAV)", SIDE_CHIP, "50+:D5A 100:V0 200:R0 300:V1 400:R1"},
    {Z8_8, OUT, "TdRDY(DAV)", SIDE_CHIP, "9:D5A 100:V0 200:R0 400+:V1 500:R1"},
    {Z8_8, OUT, "TdDAVOf(RDY) rdy-out-of-turn", SIDE_DEVICE, "9:D5A 100-:R0 100:V0 200:V1 300:R1"},
    {Z8_8, OUT, "TdDAVOr(RDY)", SIDE_DEVICE, "9:D5A 100:V0 200:R0 300-:R1 300:V1"},
    {Z8_12, OUT, "TdDO(DAV)", SIDE_CHIP, "70+:D5A 100:V0 200:R0 300:V1 400:R1"},
    {Z8_12, OUT, "TdRDY(DAV)", SIDE_CHIP, "9:D5A 100:V0 200:R0 340+:V1 500:R1"},
    {Z8_8, OUT, "dav-while-busy", SIDE_CHIP, "9:D5A 100:V0 200:R0 300:V1 900-:V0 900:R1"},
    {Z8_8, OUT, "dav-out-of-turn", SIDE_CHIP, "9:D5A 100:V0 200-:V1 200:R0 300:R1"},
    {Z8_8, OUT, "data-changed", SIDE_FIRMWARE, "9:D5A 100:V0 200-:DA5 200:R0 300:V1 400:R1"},
    {Z8_8, OUT, "hanging", SIDE_DEVICE, "9:D5A 100:V0 100100+:E"},
    {Z8_8, OUT, "hanging", SIDE_DEVICE, "9:D5A 100:V0 200:R0 300:V1 100300+:E"},
    {SUPER8, IN, "TsDI(DAV)", SIDE_DEVICE, "100:V0 100+:D5A 200:R0 400:V1 450:R1"},
    {SUPER8, IN, "ThDI(RDY)", SIDE_DEVICE, "50:D5A 100:V0 120-:Dz 120:R0 130:V1 150:R1"},
    {SUPER8, IN, "TdDAVIf(RDY)", SIDE_CHIP, "50:D5A 100:V0 300+:R0 400:V1 450:R1"},
    {SUPER8, IN, "TdRDY(DAV)", SIDE_DEVICE, "50:D5A 100:V0 200-:V1 200:R0 250:R1"},
    {SUPER8, IN, "dav-while-busy", SIDE_DEVICE,
     "50:D5A 100:V0 200:R0 400:V1 900-:V0 900:R1 999:R0"},
    {SUPER8_STROBED, IN, "TsDI(DAV)", SIDE_DEVICE, "100:V0 100+:D5A 200:V1"},
    {SUPER8_STROBED, IN, "TwDAV", SIDE_DEVICE, "50:D5A 100:V0 145-:V1 200:R0"},
    {SUPER8_STROBED, IN, "ThDI(DAV)", SIDE_DEVICE, "50:D5A 100:V0 200:V1 230-:Dz"},
    /* With a deskew of 2 at 20 MHz: 90 + 200 and 150 + 200 ns. */
    {SUPER8, OUT, "TdDO(DAV)", SIDE_CHIP, "10+:D5A 300:V0 400:R0 450:V1 500:R1"},
    {SUPER8, OUT, "TdRDYf(DAV)", SIDE_CHIP, "9:D5A 300:V0 400:R0 510+:V1 600:R1"},
    {SUPER8, OUT, "TdDAVOf(RDY) rdy-out-of-turn", SIDE_DEVICE,
     "9:D5A 300-:R0 300:V0 400:V1 500:R1"},
    {SUPER8, OUT, "TdDAVOr(RDY)", SIDE_DEVICE, "9:D5A 300:V0 400:R0 500-:R1 500:V1"},
    {SUPER8, OUT, "TdRDYr(DAV)", SIDE_CHIP, "9:D5A 300:V0 400:R0 450:V1 500:D33 900:R1 1010+:V0"},
    {SUPER8_STROBED, OUT, "TdDO(DAV)", SIDE_CHIP, "10+:D5A 300:V0 700:V1"},
    {SUPER8_STROBED, OUT, "TwDAVO", SIDE_CHIP, "9:D5A 300:V0 650-:V1"},
    {SUPER8_STROBED, OUT, "data-changed", SIDE_FIRMWARE, "9:D5A 300:V0 700-:DA5 700:V1"},
};

static void set_value(port_rig *bench, time_ps time, pin_mask pins, const char *value)
{
    const pin_mask ones = strtoull(value, NULL, 16) << lowest_pin(pins);
    port_rig_drive(bench, time, pins,
                   *value == 'z'   ? levels_all(pins, LEVEL_FLOAT)
                   : *value == 'x' ? levels_all(pins, LEVEL_UNKNOWN)
                                   : levels_driving(pins, ones));
}

/* Returns what failed. */
static const char *play(port_rig *bench, setting which, uint8_t port, bool input,
                        const char *script, time_ps nudge)
{
    static const chip_speed speeds[] = {{FAMILY_Z8, 8, 8000000},
                                        {FAMILY_Z8, 12, 12000000},
                                        {FAMILY_SUPER8, 20, 20000000},
                                        {FAMILY_SUPER8, 20, 20000000}};
    failure why;
    pin_use use = {.outputs = input ? 0 : PORT_MASK(port), .interrupt_inputs = PORT_MASK(3)};
    handshake_use *const hs = &use.handshakes[port % HANDSHAKE_MAX];
    *hs = (handshake_use){.enabled = true,
                          .input = input,
                          .strobed = which == SUPER8_STROBED,
                          .deskew = which >= SUPER8 ? 2 : 0,
                          .port = port,
                          .data_bits = 0xFF};
    assert_true(chip_handshake_pins(chip_named(which >= SUPER8 ? "z8820" : "z8611", &why), port,
                                    input, &hs->dav, &hs->rdy));
    port_rig_open(bench, speeds[which], &use, NULL);
    time_ps time = 0;
    for (const char *at = script; *at; at += strcspn(at, " "), at += *at == ' ') {
        char *rest;
        time = strtoll(at, &rest, 10) * PS_PER_NS;
        time += *rest == '+' ? nudge : *rest == '-' ? -nudge : 0;
        const char *const what = strchr(rest, ':') + 1;
        if (*what != 'E')
            set_value(bench, time,
                      *what == 'D' ? PORT_MASK(port) : PIN_MASK(*what == 'V' ? hs->dav : hs->rdy),
                      what + 1);
    }
    return port_rig_violations(bench, time);
}

static void try_case(const rule_case *test, uint8_t port)
{
    char symbol[CHECK_SYMBOL_SIZE];
    snprintf(symbol, sizeof symbol, "%.*s", (int)strcspn(test->broken, " "), test->broken);
    for (time_ps nudge = 0; nudge <= 1; nudge++) {
        port_rig bench;
        const char *const failed = play(&bench, test->chip, port, test->input, test->script, nudge);
        const check *const row = port_rig_row(&bench, port_name(port), symbol);
        if (strcmp(failed, nudge ? test->broken : "") != 0)
            fail_msg("P%u, %s, moved by %d ps: '%s' failed", port, test->script, (int)nudge,
                     failed);
        if (symbol[0] == 'T')
            assert_true(row->has_figures && row->margin == -nudge);
        if (nudge)
            assert_int_equal(row->side, test->side);
        port_rig_close(&bench);
    }
}

static void each_rule_holds_at_its_limit_and_fails_beyond(void **state)
{
    (void)state;
    for (const rule_case *test = cases; test < cases + COUNT_OF(cases); test++) {
        for (uint8_t index = 0; index < (uint8_t)HANDSHAKE_MAX; index++)
            try_case(test, index == 2 && test->chip >= SUPER8 ? 4 : index);
    }
}

static void expect(bool input, const char *script, const char *broken, const char *noted)
{
    for (uint8_t port = 0; port < (uint8_t)HANDSHAKE_MAX; port++) {
        port_rig bench;
        assert_string_equal(play(&bench, Z8_8, port, input, script, 0), broken);
        if (noted)
            assert_non_null(port_rig_note(&bench, noted));
        port_rig_close(&bench);
    }
}

static void undefined_levels_are_named(void **state)
{
    (void)state;
    expect(IN, "100:V0 200:R0 400:V1 500:R1", "data-undefined", NULL);
    expect(IN, "50:Dx 100:V0 200:R0 400:V1 450:D5A 500:R1", "data-undefined", NULL);
    expect(OUT, "9:Dx 100:V0 200:R0 300:V1 400:R1", "data-undefined", NULL);
    expect(IN, "50:Vx 60:V1", "line-undefined", NULL);
    expect(OUT, "50:Rx 60:R1", "line-undefined", NULL);
}

static void a_chip_that_never_answers_fails(void **state)
{
    (void)state;
    expect(IN, "50:D5A 100:V0 400:V1 900:E", "TdDAVIf(RDY)", NULL);
    expect(IN, "50:D5A 100:V0 400:V1 900:V0 950:R0", "TdDAVIf(RDY)", NULL);
    expect(OUT, "9:D5A 100:V0 200:R0 900:E", "TdRDY(DAV)", NULL);
}

static void what_correct_systems_do_is_no_violation(void **state)
{
    (void)state;
    expect(IN, "50:D5A 100:V0 275:R0 275:V1 9000:R1", "", "wait");
    expect(IN, "50:D5A 100:V0 275:R0 275:V1 900000:E", "", "unread");
    expect(IN, "0:R0 100:R1 150:D5A 200:V0 300:R0 400:V1 500:R1", "", NULL);
    expect(IN, "0:D5A 0:V0 175:R0 175:V1 300:R1", "", NULL);
    expect(OUT, "0:V0 0:R0 100:V1 200:R1 300:D5A 400:V0 500:R0", "", NULL);
    expect(OUT, "9:D5A 100:V0 200:R0 250:DA5 300:V1 400:R1 500:V0", "", NULL);
    expect(OUT, "9:D5A 100:V0 5000:E", "", "in-flight");
    expect(OUT, "9:D5A 100:V0 900000:R0 900100:V1 900200:R1 901000:V0 2000000:E", "", NULL);
}

static void bytes_and_the_chips_quickest_answer_are_recorded(void **state)
{
    (void)state;
    port_rig bench;
    play(&bench, Z8_8, 2, IN, "9:D5A 100:V0 200:R0 400:V1 575:R1 600:V0 700:R0 900:V1 1076:R1", 0);
    assert_int_equal(bench.findings.traffic->bytes, 2);
    assert_int_equal(bench.findings.traffic->last - bench.findings.traffic->first, 500 * PS_PER_NS);
    assert_int_equal(port_rig_row(&bench, "P2", "TdDAVIr(RDY)")->margin, 0);
    assert_int_equal(port_rig_note(&bench, "wait")->count, 1);
    port_rig_close(&bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_holds_at_its_limit_and_fails_beyond),
        cmocka_unit_test(undefined_levels_are_named),
        cmocka_unit_test(a_chip_that_never_answers_fails),
        cmocka_unit_test(what_correct_systems_do_is_no_violation),
        cmocka_unit_test(bytes_and_the_chips_quickest_answer_are_recorded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
