#include <stdio.h>
#include <string.h>

#include "tests/support/unit_test.h"
#include "tests/waveforms/transcript.h"

/* Pins show as DS, AS, then P23 to P20. */
#define SIGNALS                                                                                    \
    "$var wire 1 ! AS $end $var wire 1 $a DS $end $var reg 4 # P2 [3:0] $end\n"                    \
    "$var real 64 r volts $end $var string 0 s note $end $enddefinitions $end\n"
#define HEADER "$timescale 1ns $end\n" SIGNALS

static transcript read_vcd(const char *text)
{
    return transcribe_text("a.vcd", text, "");
}

static void gives_each_instant_at_which_a_pin_changes(void **state)
{
    (void)state;
    const transcript got = read_vcd(HEADER "#0\n$dumpvars\n1!\nz$a\nb1010 #\nr0.5 r\n$end\n"
                                           "#10\nr3.3 r\nsld\\040r1 s\n#20\n0!\n#20\n1$a\n"
                                           "#30 1! 0!\n#40 X! B0101 #\n$comment #9 1! $end\n#50\n");
    assert_string_equal(got.text, "0:z11010 20:101010 40:1x0101");
    assert_int_equal(got.last_line, 19);
    assert_int_equal(got.end, 50000);
    assert_string_equal(got.warning.text, "");
}

static void extends_short_vectors_as_verilog_does(void **state)
{
    (void)state;
    assert_string_equal(read_vcd(HEADER "#0 b1 # #1 bx0 # #2 bz # #3 b0x\n# #4 bHLU- #\n").text,
                        "0:xx0001 1:xxxxx0 2:xxzzzz 3:xx000x 4:xx10xx");
}

static void takes_any_timescale_and_any_time(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"$timescale\n\t10 us\n$end", "#3", "30000"},
        {"$TIMESCALE 1S $END", "#2", "2000000000"},
        {"$timescale 1 fs $end", "#41666667", "41.667"},
        {"$timescale 62,5 ns $end", "#3", "187.5"},
        {"$timescale 1 \xC2\xB5s $end", "#-2", "-2000"},
        {"$timescale 1ns $end", "#1.5e3", "1500"},
        {"$timescale 1ns $end", "#12.25", "12.25"},
        {"$timescale 1ns $end $timezero -100 $end", "#30", "-70"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[512], expected[64];
        snprintf(text, sizeof text, "%s\n" SIGNALS "%s 1!\n", cases[i][0], cases[i][1]);
        snprintf(expected, sizeof expected, "%s:x1xxxx", cases[i][2]);
        assert_string_equal(read_vcd(text).text, expected);
    }
}

static void values_before_the_first_timestamp_are_at_zero(void **state)
{
    (void)state;
    assert_string_equal(read_vcd(HEADER "$dumpvars 1! $end #70 0!").text, "0:x1xxxx 70:x0xxxx");
}

static void reads_a_cut_file_up_to_the_cut(void **state)
{
    (void)state;
    static const char *const endings[] = {"#12", "#", "b10", "b10 ", "1", "1$", "$comment a\n"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char text[512];
        snprintf(text, sizeof text, HEADER "#0 1!\n#100 0!\n%s", endings[i]);
        const transcript got = read_vcd(text);
        assert_string_equal(got.text, "0:x1xxxx 100:x0xxxx");
        assert_string_equal(got.warning.text,
                            "a.vcd:6: the file is cut short; it was read up to 100 ns");
    }
}

static void names_the_line_of_each_fault(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {HEADER "#10 1!\n#9\n", "a.vcd:5: time runs backwards, from 10 ns to 9 ns"},
        {HEADER "#10 1!\n#9 0!", "a.vcd:5: time runs backwards"},
        {HEADER "#0\n1?\n", "a.vcd:5: '?' is the code of no declared signal"},
        {HEADER "#0\nb10101 #\n", "a.vcd:5: '10101' is not a value of P2[3:0]"},
        {HEADER "#0\nb12 #\n", "a.vcd:5: '12' is not a value of P2[3:0]"},
        {HEADER "#0\nr1.0 !\n", "is not a value of AS"},
        {HEADER "#1o\n", "a.vcd:4: '#1o' is not a timestamp"},
        {HEADER "#0\n7!\n", "a.vcd:5: '7!' is neither"},
        {HEADER "#99999999999999999999999\n", "a.vcd:4: the time is beyond the limit"},
        {HEADER "#0 $var wire 1 % x $end\n", "a.vcd:4: '$var' cannot come after"},
        {HEADER "#0\n", "the recording has no values"},
        {SIGNALS "#0 1!\n", "a.vcd:2: there is no $timescale"},
        {"\n$timescale fast $end\n", "a.vcd:2: 'fast' is not a timescale"},
        {"$var wire ! AS $end\n", "a.vcd:1: $var needs"},
        {"$var wire 1 ! AS\n$var wire 1 # DS $end\n", "a.vcd:1: $var has no $end"},
        {"$timescale 1ns $end\n$var wire 1", "a.vcd:2: the file ends before $enddefinitions"},
        {"\n\n", "a.vcd: the file is empty"},
        {"PK\3\4", "export the recording as VCD or CSV"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const transcript got = read_vcd(cases[i][0]);
        assert_true(got.failed);
        assert_contains(got.text, cases[i][1]);
    }
}

static void tells_thousands_of_codes_apart(void **state)
{
    (void)state;
    FILE *const file = fopen("a.vcd", "w");
    assert_non_null(file);
    fputs("$timescale 1ns $end\n", file);
    for (int i = 0; i < 5000; i++)
        fprintf(file, "$var wire 1 c%d %s $end\n", i, i == 4321 ? "AS" : "other");
    fputs("$enddefinitions $end\n", file);
    for (int i = 0; i < 5000; i++)
        fprintf(file, "#%d 1c%d\n", i, i);
    fclose(file);
    assert_string_equal(transcribe("a.vcd", "").text, "0:x 4321:1");
}

static void takes_the_sample_period_from_the_header(void **state)
{
    (void)state;
    transcript got =
        read_vcd("$comment Acquisition with 2/8 channels at 24 MHz $end\n" HEADER "1!");
    assert_int_equal(got.source, RESOLUTION_STATED);
    assert_int_equal(got.resolution, 41667);

    got = read_vcd(HEADER "#3 1! #100 0! #150 1! #170 0! #171");
    assert_int_equal(got.source, RESOLUTION_INFERRED);
    assert_int_equal(got.resolution, 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gives_each_instant_at_which_a_pin_changes),
        cmocka_unit_test(extends_short_vectors_as_verilog_does),
        cmocka_unit_test(takes_any_timescale_and_any_time),
        cmocka_unit_test(values_before_the_first_timestamp_are_at_zero),
        cmocka_unit_test(reads_a_cut_file_up_to_the_cut),
        cmocka_unit_test(names_the_line_of_each_fault),
        cmocka_unit_test(tells_thousands_of_codes_apart),
        cmocka_unit_test(takes_the_sample_period_from_the_header),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
