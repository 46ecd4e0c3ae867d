#include "tests/support/unit_test.h"
#include "tests/waveforms/transcript.h"

static transcript read_csv(const char *text)
{
    return transcribe_text("a.csv", text, "");
}

static void every_dialect_gives_the_same_levels(void **state)
{
    (void)state;
    static const char *const dialects[] = {
        "Time[s], AS, DS\n-0.000000125000000, 1, 1\n0.000000000000000, 0, 1\n"
        "0.000001250000000, 1, 0\n",
        "Time [s],AS,DS\r\n-0.000000125,1,1\r\n0.000000000,0,1\r\n0.000001250,1,0",
        "sep=;\nBench 3;;\n;;\nTime [s];AS;DS\n-1,25E-07;1;1\n0;0;1\n;;\n1,25E-06;1;0\n",
        "\"Time [s]\",\"AS\",\"DS\",\n\"-1,25e-7\",\"1\",\"1\",\n0,0,1,\n\"1,25e-6\",1,0,\n",
        "# probe 1\n2026\nt (ns)\tAS\tDS\n-125\t1.0\t1.0\n// trigger\n0\t0.0\t1\n1250\tH\tlow\n",
        "No.,AS,DS,time_us\n1,1,1,-.125\n2,0,1,0\n3,0,1,1\n4,TRUE,FALSE,1.25\n",
        "Time,AS,DS\n\xE2\x88\x92"
        "125 ns,1,1\n0 s,0,1\n1.25 \xC2\xB5s,1,0\n",
        "t [ns],AS,DS,Notes\n-125,1,1,\n0,0,1,\"a, b\"\n1250,1,0,\n",
        "Sample rate: 8 MS/s\nSample,AS,DS\n-1,1,1\n0,0,1\n10,1,0\n",
    };
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        const transcript got = read_csv(dialects[i]);
        assert_string_equal(got.text, "-125:11 0:10 1250:01");
        assert_string_equal(got.warning.text, "");
    }
}

static void reads_sigrok_after_a_spreadsheet(void **state)
{
    (void)state;
    const transcript got = read_csv("\"; Channels (2/8): AS\"; DS\n\"; Samplerate: 24 MHz\";\n"
                                    "logic;logic\n1;1\n1;1\n1;1\n0;1\n");
    assert_string_equal(got.text, "0:11 125:10");
    assert_int_equal(got.source, RESOLUTION_STATED);
    assert_int_equal(got.resolution, 41667);
    assert_int_equal(got.last_line, 7);
}

static void a_column_may_hold_a_port(void **state)
{
    (void)state;
    assert_string_equal(read_csv("t [ns],P2\n0,0x5A\n1,3\n2,1111zzzz\n3,z\n4,0b10\n").text,
                        "0:01011010 1:00000011 2:1111zzzz 3:zzzzzzzz 4:00000010");
    assert_string_equal(
        transcribe_text("a.csv", "Time[s], Data[Hex]\n0, 0x0\n1e-9, 0x200\n", "AS=Data[Hex][9]")
            .text,
        "0:0 1:1");
    assert_string_equal(transcribe_text("a.csv", "t [ns],bus\n0,0\n1,129\n", "AD=bus").text,
                        "0:00000000 1:10000001");
}

static void times_that_lost_digits_limit_the_resolution(void **state)
{
    (void)state;
    assert_int_equal(read_csv("Time [s],AS\n0,1\n1.00E-08,0\n2.00E-08,1\n1.20E-05,0\n").resolution,
                     100000);
}

static void reads_a_cut_file_up_to_the_cut(void **state)
{
    (void)state;
    const transcript got = read_csv("Time [ns],AS,DS\n0,1,1\n10,0,1\n20,1,");
    assert_string_equal(got.text, "0:11 10:10");
    assert_string_equal(got.warning.text,
                        "a.csv:4: the file is cut short; it was read up to 10 ns");
}

static void names_the_line_of_each_fault(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"t [ns],AS\n5,1\n4,0", "a.csv:3: time runs backwards, from 5 ns to 4 ns"},
        {"t [ns],AS,DS\n0,1,1\n5,1\n", "a.csv:3: the row has 2 cells, but there are 3 columns"},
        {"t [ns],AS\n0,1\n0,5,1\n", "a.csv:3: the row has 3 cells"},
        {"t [ns],AS\n0,1\n5,3.3\n", "a.csv:3: '3.3' is not a value of AS"},
        {"t [ns],AS,DS\n0,1,1\n5,,1\n", "a.csv:3: '' is not a value of AS"},
        {"t [ns],AS,DS\n0,1,1\nsoon,0,1\n", "a.csv:3: 'soon' is not a time"},
        {"t [ns];AS;DS\n0;1;1\n;0;1\n", "a.csv:3: '' is not a time"},
        {"t [ns],AS,DS\nsoon,1,1\n5,0,1\n", "a.csv:2: 'soon' is not a time"},
        {"t [ns],AS\n0,1\n#VALUE!,0\n", "a.csv:3: '#VALUE!' is not a time"},
        {"t [ns],P2\n0,0x00\n5,256\n", "a.csv:3: '256' is not a value of P2[7:0]"},
        {"Time,AS\n0,1\n125,0\n", "a.csv:3: the time 125 has no unit"},
        {"t [s],AS\n0,1\n1e30,0\n", "a.csv:3: the time is beyond the limit"},
        {"AS,DS\n0,1\n", "a.csv:1: there is no column such as 'Time [s]'"},
        {"0.1,1\n", "a.csv:1: the columns have no titles"},
        {"Time[s],AS,Time[s],DS\n0,1,0,1\n", "a.csv:1: there are several columns 'Time[s]'"},
        {"Dear reader,\nhello\n", "not a VCD or an FST"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const transcript got = read_csv(cases[i][0]);
        assert_contains(got.text, cases[i][1]);
        assert_true(got.failed);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dialect_gives_the_same_levels),
        cmocka_unit_test(reads_sigrok_after_a_spreadsheet),
        cmocka_unit_test(a_column_may_hold_a_port),
        cmocka_unit_test(times_that_lost_digits_limit_the_resolution),
        cmocka_unit_test(reads_a_cut_file_up_to_the_cut),
        cmocka_unit_test(names_the_line_of_each_fault),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
