#include <stdio.h>

#include "tests/support/unit_test.h"
#include "tests/waveforms/transcript.h"

#define WIRE(code, name) "$var wire 1 " code " " name " $end\n"
#define BYTE(code, name) "$var wire 8 " code " " name " $end\n"
#define SCOPE(name, inside) "$scope module " name " $end\n" inside "$upscope $end\n"
#define LOW_CHANNELS WIRE("a", "D0") WIRE("b", "D1") WIRE("c", "D2") WIRE("d", "D3")
#define CHANNELS LOW_CHANNELS WIRE("e", "D4") WIRE("f", "D5") WIRE("g", "D6") WIRE("h", "D7")
#define CHANNEL_VALUES "1a 1b 0c 1d 0e 0f 0g 0h"

static transcript read_signals(const char *declarations, const char *values, const char *maps)
{
    char text[2048];
    snprintf(text, sizeof text, "$timescale 1ns $end\n%s$enddefinitions $end\n#0 %s\n",
             declarations, values);
    return transcribe_text("a.vcd", text, maps);
}

static pin_mask pins_of(int width, const char *name)
{
    char declaration[128];
    snprintf(declaration, sizeof declaration, "$var wire %d ! %s $end\n", width, name);
    const transcript got = read_signals(declaration, "b1 !", "");
    assert_false(got.failed);
    return got.pins;
}

static void finds_wires_by_their_usual_names(void **state)
{
    (void)state;
    static const struct {
        int pin;
        const char *names[12];
    } cases[] = {
        {PIN_AS,
         {"AS", "/AS", "nAS", "AS_n", "~AS", "as_b", "AS#", "!AS", "~{AS}", "\\/AS", "n_as"}},
        {PIN_DS, {"DS", "DSn", "DS*", "DS/"}},
        {PIN_RW, {"RW", "R/W", "R//W", "R/~W", "r_w", "RnW", "rw_n", "R/W#"}},
        {PIN_RESET, {"RESET", "/RESET", "rst_n", "nRST"}},
        {PIN_P34, {"DM", "/DM", "P34", "P3.4", "p3_4", "P3[4]", "Port 3.4"}},
        {PIN_P30, {"RXD", "rx"}},
        {PIN_P37, {"TxD", "TX"}},
        {8, {"AD0", "P10", "P1.0", "AD[0]", "ad_0"}},
        {0, {"A8", "P00", "A [8]"}},
        {7, {"A15", "P0.7"}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (const char *const *name = cases[i].names; *name; name++)
            assert_int_equal(pins_of(1, *name), PIN_MASK(cases[i].pin));
    }
}

static void leaves_other_names_alone(void **state)
{
    (void)state;
    static const char *const wires[] = {"A0",  "A7",   "A16",    "P1",       "P18",  "D0",
                                        "rst", "base", "as_old", "rom_OE_n", "/AD0", "Channel 0"};
    for (size_t i = 0; i < COUNT_OF(wires); i++)
        assert_int_equal(pins_of(1, wires[i]), 0);
    assert_int_equal(pins_of(8, "data [7:0]") | pins_of(8, "latch_Q [7:0]") | pins_of(8, "AS") |
                         pins_of(16, "addr [15:0]") | pins_of(16, "A [15:0]") | pins_of(8, "A"),
                     0);
}

static void a_bits_number_decides_its_pin(void **state)
{
    (void)state;
    assert_string_equal(read_signals(BYTE("!", "AD[7:0]"), "b11010000 !", "").text, "0:11010000");
    assert_string_equal(read_signals(BYTE("!", "AD [0:7]"), "b11010000 !", "").text, "0:00001011");
    assert_int_equal(pins_of(8, "port2"), PORT_MASK(2));
    assert_int_equal(pins_of(4, "A [11:8]"), 0x0F);
    assert_int_equal(pins_of(4, "P3 [7:4]"), PORT_BITS(3, 0xF0));
}

static void one_signal_seen_twice_is_no_doubt(void **state)
{
    (void)state;
    static const char *const cases[] = {
        SCOPE("a", WIRE("!", "P10")) SCOPE("b", WIRE("!", "AD0") WIRE("#", "other")),
        SCOPE("tb", SCOPE("cpu", WIRE("#", "as_n")) WIRE("!", "as_n")),
        SCOPE("tb", WIRE("!", "as_n")) SCOPE("tb", SCOPE("cpu", WIRE("#", "as_n"))),
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(read_signals(cases[i], "1! 0#", "").text, "0:1");
    assert_string_equal(read_signals(SCOPE("bus", BYTE("!", "P1 [7:0]"))
                                         SCOPE("bits", WIRE("#", "P10")),
                                     "b1 ! 1#", "")
                            .text,
                        "0:00000001");
}

static void asks_about_a_doubtful_name(void **state)
{
    (void)state;
    static const char two_chips[] = SCOPE("u1", WIRE("!", "AS")) SCOPE("u2", WIRE("#", "AS"));
    assert_string_equal(read_signals(two_chips, "1! 0#", "").text,
                        "a.vcd: AS_n could be u1.AS or u2.AS; say which with --map AS_n=SIGNAL. "
                        "The file has: AS");
    assert_contains(read_signals(two_chips, "1! 0#", "AS=AS").text, "give its scope");
    assert_string_equal(read_signals(two_chips, "1! 0#", "AS=u2.AS").text, "0:0");
    assert_contains(read_signals(WIRE("!", "AS") WIRE("#", "nAS"), "1!", "").text, "could be");
    assert_contains(read_signals(CHANNELS, "1a", "").text, "D0 to D7 could be");
    assert_string_equal(read_signals(CHANNELS WIRE("!", "AS"), "1!", "AD=none").text, "0:1");
}

static void maps_pins_ports_lists_and_bits(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"AS=D0 /DS=d2", "0:01"},
        {"R/W=!D0", "0:0"},
        {"AD=D7,D6,D5,D4,D3,D2,D1,D0", "0:00001011"},
        {"P2=D0..D7", "0:11010000"},
        {"A[11:8]=D3..D0", "0:1011"},
        {"AD=bus", "0:11000101"},
        {"AD=bus[0:7]", "0:10100011"},
        {"P0[2:0]=bus[2],D2,top.bus[7]", "0:101"},
        {"P2[1:0]=split AD=none", "0:10"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const transcript got = read_signals(CHANNELS SCOPE("top", BYTE("!", "bus [7:0]"))
                                                WIRE("p", "split[0]") WIRE("q", "split[1]"),
                                            CHANNEL_VALUES " b11000101 ! 0p 1q", cases[i][0]);
        assert_string_equal(got.text, cases[i][1]);
    }
}

static void a_mapped_signal_is_not_also_found_by_name(void **state)
{
    (void)state;
    assert_int_equal(read_signals(BYTE("!", "P1"), "b1 !", "P2=P1").pins, PORT_MASK(2));
}

static void a_bad_map_lists_the_signals(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"AS=D9", "--map AS=D9: there is no logic signal 'D9'"},
        {"AS", "write it as NAME=SIGNAL"},
        {"ALE=D0", "'ALE' is not a pin"},
        {"AD=D0,D1", "2 bits for 8 pins"},
        {"AS=bus", "8 bits for 1 pin;"},
        {"AS=bus[8]", "bus has no bit 8"},
        {"A[7:0]=bus", "A has bits 8 to 15"},
        {"P1=bus AD3=D0", "P13 is mapped twice"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const transcript got = read_signals(CHANNELS BYTE("!", "bus"), "1a", cases[i][0]);
        assert_contains(got.text, cases[i][1]);
        assert_contains(got.text, "The file has: D0, D1, D2, D3, D4, D5, D6, D7, bus[7:0]");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_wires_by_their_usual_names),
        cmocka_unit_test(leaves_other_names_alone),
        cmocka_unit_test(a_bits_number_decides_its_pin),
        cmocka_unit_test(one_signal_seen_twice_is_no_doubt),
        cmocka_unit_test(asks_about_a_doubtful_name),
        cmocka_unit_test(maps_pins_ports_lists_and_bits),
        cmocka_unit_test(a_mapped_signal_is_not_also_found_by_name),
        cmocka_unit_test(a_bad_map_lists_the_signals),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
