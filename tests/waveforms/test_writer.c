#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/unit_test.h"
#include "tests/waveforms/transcript.h"
#include "waveforms/writer.h"

enum { AS, NOTE, PORT, ADDRESS, ODD_NAME, ITS_TWIN };

static const signal_info signals[] = {
    [AS] = {.name = "AS_n", .group = "bus", .width = 1, .look = LOOK_STROBE},
    [NOTE] = {.name = "insn", .group = "decode"},
    [PORT] = {.name = "P1", .group = "bus", .width = 8},
    [ADDRESS] = {.name = "MA", .group = "decode", .width = 12},
    [ODD_NAME] = {.name = "m\xC3\xA9m $end\n}", .group = "board", .width = 1},
    [ITS_TWIN] = {.name = "m.m..end..", .group = "board", .width = 1},
};

static const char *const both_formats[] = {"a.vcd", "a.fst"};
static const wave_view plain_view = {.to = PS_PER_US, .marker = TIME_NEVER};

static wave_writer *open_at(const char *path, time_ps timescale, time_ps begin)
{
    failure why;
    const wave_settings settings = {path, signals, COUNT_OF(signals), timescale, 0};
    wave_writer *const writer = wave_writer_open(&settings, &why);
    assert_non_null(writer);
    for (signal_id id = 0; id < COUNT_OF(signals) && begin != TIME_NEVER; id++)
        stream_bits(wave_writer_stream(writer), begin, id, id == AS, 0);
    return writer;
}

static void complete(wave_writer *writer, time_ps end, const wave_view *view)
{
    failure why;
    assert_true(wave_writer_finish(writer, end, view, &why));
    assert_true(wave_writer_commit(writer, &why));
    wave_writer_close(writer);
}

static void assert_file_contains(const char *path, const char *part)
{
    char *const text = read_test_file(path);
    assert_contains(text, part);
    free(text);
}

static int files_here(void)
{
    DIR *const folder = opendir(".");
    int count = -2;
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

static time_ps send_random_changes(wave_writer *writer, int count)
{
    unsigned short seed[3] = {1, 2, 3};
    time_ps time = 0;
    for (int i = 0; i < count; i++) {
        const long random = nrand48(seed);
        const signal_id id = (signal_id)(i % (int)COUNT_OF(signals));
        time += id == 0 || random % 3 == 0 ? 1 + random % 90001 : 0;
        if (id == NOTE)
            stream_text(wave_writer_stream(writer), time, id, (const char *)seed, (size_t)i % 7);
        else
            stream_bits(wave_writer_stream(writer), time, id, (uint16_t)random,
                        (uint16_t)(i % 5 ? ~random : random >> 16));
    }
    return time;
}

static void writes_a_vcd_in_which_names_and_text_stay_text(void **state)
{
    (void)state;
    wave_writer *const writer = open_at("a.vcd", 1, 5);
    change_stream *const stream = wave_writer_stream(writer);
    stream_bits(stream, 99999999, PORT, 0xC3, 0xA5);
    stream_text(stream, 100000000, NOTE, "a $end\n\\\xFF", 9);
    stream_bits(stream, 100000000, ADDRESS, 0xABC, 0x543);
    stream_bits(stream, 1234500000007, AS, 0, 1);
    complete(writer, 1234500000008, &plain_view);
    assert_file_contains(
        "a.vcd", "$timescale\n\t1ps\n$end\n$scope module z8wave $end\n"
                 "$scope module bus $end\n$var wire 1 ! AS_n $end\n$var wire 8 \" P1 [7:0] $end\n"
                 "$upscope $end\n$scope module decode $end\n$var string 0 # insn $end\n"
                 "$var wire 12 $ MA [11:0] $end\n$upscope $end\n$scope module board $end\n"
                 "$var wire 1 % m_m__end__ $end\n$var wire 1 & m_m__end___2 $end\n"
                 "$upscope $end\n$upscope $end\n$enddefinitions $end\n"
                 "#5\n$dumpvars\n1!\ns #\nbzzzzzzzz \"\nbzzzzzzzzzzzz $\nz%\nz&\n$end\n"
                 "#99999999\nbx10zz01x \"\n#100000000\nsa\\040$end\\n\\\\\\377 #\nb101010111100 $\n"
                 "#1234500000007\n0!\n#1234500000008\n");
    assert_file_contains("a.gtkw", "\n+{m\xC3\xA9m $end__} z8wave.board.m_m__end__\n");
    assert_int_equal(files_here(), 2);
}

/* Enough for the ring to go round and for several sections. Within an instant, order is free. */
static void the_fst_holds_what_the_vcd_does(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_formats); i++) {
        wave_writer *const writer = open_at(both_formats[i], 1, 0);
        complete(writer, send_random_changes(writer, 20 * BATCH_CHANGES) + 1, &plain_view);
    }
    assert_int_equal(files_here(), 3);
    run_tool("fst2vcd a.fst -o b.vcd && for f in a b; do "
             "awk '/^#/ { t = $0 } NR > 3 { print t, $0 }' $f.vcd | LC_ALL=C sort >$f.txt; done "
             "&& cmp a.txt b.txt");
}

static void a_coarse_timescale_keeps_the_last_change_of_a_tick(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_formats); i++) {
        wave_writer *const writer = open_at(both_formats[i], 100 * PS_PER_NS, 0);
        static const time_ps toggles_ps[] = {149999, 150000, 460000, 540000,
                                             660000, 670000, 680000};
        for (size_t n = 0; n < COUNT_OF(toggles_ps); n++)
            stream_bits(wave_writer_stream(writer), toggles_ps[n], AS, n % 2, n % 2 == 0);
        failure why;
        assert_true(wave_writer_finish(writer, PS_PER_US, &plain_view, &why));
        assert_int_equal(wave_writer_merged(writer), 4);
        assert_true(wave_writer_commit(writer, &why));
        wave_writer_close(writer);

        const transcript got = transcribe(both_formats[i], "AD=none");
        assert_string_equal(got.text, "0:1 100:0 200:1 700:0");
        assert_int_equal(got.source, RESOLUTION_STATED);
        assert_int_equal(got.resolution, 100 * PS_PER_NS);
    }
}

static void a_waveform_may_begin_before_zero_or_never(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_formats); i++) {
        wave_writer *const writer = open_at(both_formats[i], 1, -2500);
        stream_bits(wave_writer_stream(writer), 1000, AS, 0, 1);
        complete(writer, 2000, &plain_view);
        const transcript got = transcribe(both_formats[i], "AD=none");
        assert_string_equal(got.text, "-2.5:1 1:0");
        assert_int_equal(got.end, 2000);
        assert_int_equal(got.source, RESOLUTION_EXACT);

        complete(open_at(both_formats[i], 1, TIME_NEVER), 7000, &plain_view);
        assert_string_equal(transcribe(both_formats[i], "AD=none").text, "7:x");
    }
}

static void the_save_file_is_replaced_until_the_user_changes_it(void **state)
{
    (void)state;
    const wave_alias alias = {"P2 handshake", "DAV (P31)", AS};
    const wave_view view = {5000, 9000, 7000, &alias, 1};
    complete(open_at("a.fst", 1, 0), 9000, &plain_view);
    complete(open_at("a.fst", 1000, 0), 9000, &view);
    assert_file_contains("a.gtkw", "[timestart] 5\n");
    assert_file_contains("a.gtkw", " 7 7\n[markername] Afirst violation\n");
    assert_file_contains("a.gtkw", "-P2 handshake\n@28\n[color] 3\n+{DAV (P31)} z8wave.bus.AS_n\n");

    FILE *const file = fopen("a.gtkw", "a");
    assert_non_null(file);
    fputs("-my note\n", file);
    fclose(file);
    complete(open_at("a.fst", 1, 0), 9000, &plain_view);
    assert_file_contains("a.gtkw", "-my note\n");
}

static bool fails_under_size_limit(const char *path, rlim_t limit, failure *why)
{
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, before.rlim_max});
    wave_writer *const writer =
        wave_writer_open(&(wave_settings){path, signals, COUNT_OF(signals), 1, 0}, why);
    const bool failed = !writer || !wave_writer_finish(writer, send_random_changes(writer, 80000),
                                                       &plain_view, why);
    wave_writer_close(writer);
    setrlimit(RLIMIT_FSIZE, &before);
    return failed;
}

static void a_failed_write_leaves_the_earlier_file_and_no_other(void **state)
{
    (void)state;
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(both_formats); i++) {
        const char *const path = both_formats[i];
        wave_writer *const writer = open_at(path, 1, TIME_NEVER);
        complete(writer, send_random_changes(writer, 80000), &plain_view);
        struct stat whole;
        assert_int_equal(stat(path, &whole), 0);
        unlink("a.gtkw");
        write_test_file(path, "earlier");

        const rlim_t size = (rlim_t)whole.st_size;
        const rlim_t limits[] = {0, 50, 340, 5000, size / 4, size / 2, size - 200, size - 1};
        for (size_t n = 0; n < COUNT_OF(limits); n++) {
            failure why;
            assert_true(fails_under_size_limit(path, limits[n], &why));
            assert_contains(why.text, path);
            assert_contains(why.text, ": cannot write: ");
            assert_file_contains(path, "earlier");
            assert_int_equal(files_here(), 1);
        }
        unlink(path);
    }
}

static void an_fst_keeps_the_earlier_files_permissions(void **state)
{
    (void)state;
    write_test_file("a.fst", "earlier");
    chmod("a.fst", 0600);
    complete(open_at("a.fst", 1, 0), 1, &plain_view);
    struct stat status;
    assert_int_equal(stat("a.fst", &status), 0);
    assert_int_equal(status.st_mode & ALLPERMS, 0600);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(writes_a_vcd_in_which_names_and_text_stay_text),
        test_in_folder(the_fst_holds_what_the_vcd_does),
        test_in_folder(a_coarse_timescale_keeps_the_last_change_of_a_tick),
        test_in_folder(a_waveform_may_begin_before_zero_or_never),
        test_in_folder(the_save_file_is_replaced_until_the_user_changes_it),
        test_in_folder(a_failed_write_leaves_the_earlier_file_and_no_other),
        test_in_folder(an_fst_keeps_the_earlier_files_permissions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
