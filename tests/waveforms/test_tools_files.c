/* Recordings that other programs really wrote. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pins/support/paths.h"
#include "tests/support/unit_test.h"
#include "tests/waveforms/transcript.h"

/* AS and AD, as recordings/strobes.v drives them. */
static const char strobes[] = "0:100000000 100:000000000 130.5:001011010 180:101011010 "
                              "250:100000011";

/* Tests start in the project's root. */
static int enter_folder_with_recordings(void **state)
{
    char *const recordings = realpath("tests/waveforms/recordings", NULL);
    const bool entered =
        recordings && enter_temporary_folder(state) == 0 && symlink(recordings, "recordings") == 0;
    free(recordings);
    return entered ? 0 : -1;
}

static void assert_strobes(const char *path)
{
    const transcript got = transcribe(path, "");
    assert_string_equal(got.text, strobes);
    assert_int_equal(got.end, 300 * PS_PER_NS);
    assert_int_equal(got.resolution, 500);
    assert_string_equal(transcribe(path, "AS=none AD=none DS=bench.wide[90]").text, "0:0 120:1");
}

static void reads_verilator(void **state)
{
    (void)state;
    assert_strobes("recordings/verilator.vcd");
    assert_strobes("recordings/verilator.fst");
}

static void reads_icarus_verilog(void **state)
{
    (void)state;
    run_tool("iverilog -DFILE='\"a.vcd\"' -o a recordings/strobes.v && vvp a");
    assert_strobes("a.vcd");
    run_tool("iverilog -DFILE='\"a.fst\"' -o a recordings/strobes.v && vvp a -fst");
    assert_strobes("a.fst");
}

static void reads_gtkwaves_converters(void **state)
{
    (void)state;
    static const char *const packings[] = {"--fourpack", "--fastpack", "--zlibpack --compress"};
    for (size_t i = 0; i < COUNT_OF(packings); i++) {
        char command[200];
        snprintf(command, sizeof command, "vcd2fst %s recordings/verilator.vcd b.fst", packings[i]);
        run_tool(command);
        assert_strobes("b.fst");
    }
    run_tool("fst2vcd b.fst -o b.vcd");
    assert_strobes("b.vcd");
}

static void reads_an_fst_from_standard_input(void **state)
{
    (void)state;
    assert_non_null(freopen("recordings/verilator.fst", "rb", stdin));
    const transcript got = transcribe("-", "");
    assert_string_equal(got.text, strobes);
    assert_int_equal(got.last_line, 0);
}

static void reads_sigrok(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"vcd", "0:11 125:10 250:01"},
        {"csv", "0:11 125:10 250:01"},
        {"csv:label=channel", "0:11 125:10 250:01"},
        {"csv:time=true", "41.667:11 166.667:10 291.667:01"},
    };
    write_test_file("samples", "333222111");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char command[200];
        snprintf(command, sizeof command,
                 "sigrok-cli -i samples -I binary:numchannels=2:samplerate=24000000 -C 0=AS,1=DS "
                 "-o c.sr && sigrok-cli -i c.sr -O %s >c.txt",
                 cases[i][0]);
        run_tool(command);
        const transcript got = transcribe("c.txt", "");
        assert_string_equal(got.text, cases[i][1]);
        assert_int_equal(got.source, RESOLUTION_STATED);
        assert_int_equal(got.resolution, 41667);
    }
}

/* An FST has no checksum, so some damage only changes a value or a name. */
static void a_damaged_fst_is_an_error_and_never_a_crash(void **state)
{
    (void)state;
    uint8_t *bytes;
    size_t size, refused = 0;
    failure why;
    assert_true(read_whole_file("recordings/verilator.fst", 4096, &bytes, &size, &why));
    for (size_t cut = 1; cut < size; cut += 7) {
        write_test_bytes("d.fst", bytes, cut);
        assert_contains(transcribe("d.fst", "").text, "d.fst: the FST is damaged or cut short");
    }
    enum { HEADER_SIZE = 330 };
    for (size_t at = HEADER_SIZE; at < size; at += 5) {
        bytes[at] ^= 0xD5;
        write_test_bytes("d.fst", bytes, size);
        bytes[at] ^= 0xD5;
        const transcript got = transcribe("d.fst", "");
        if (got.failed)
            assert_contains(got.text, "d.fst: ");
        refused += got.failed;
    }
    assert_true(refused > 20);
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_verilator),
        cmocka_unit_test(reads_icarus_verilog),
        cmocka_unit_test(reads_gtkwaves_converters),
        cmocka_unit_test(reads_an_fst_from_standard_input),
        cmocka_unit_test(reads_sigrok),
        cmocka_unit_test(a_damaged_fst_is_an_error_and_never_a_crash),
    };
    return cmocka_run_group_tests(tests, enter_folder_with_recordings, leave_temporary_folder);
}
