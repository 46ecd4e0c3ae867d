#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pins/support/output_file.h"
#include "pins/support/paths.h"
#include "tests/support/unit_test.h"

static void assert_text_and_free(char *text, const char *expected)
{
    assert_string_equal(text, expected);
    free(text);
}

static void assert_no_temporary(void)
{
    glob_t found;
    assert_int_equal(glob(".*.tmp", 0, NULL, &found), GLOB_NOMATCH);
}

static void the_earlier_file_stays_until_the_commit(void **state)
{
    (void)state;
    write_test_file("out", "old");
    assert_int_equal(chmod("out", 0640), 0);
    assert_int_equal(symlink("out", "link"), 0);
    failure why;
    output_file file;
    assert_true(output_open(&file, "link", &why));
    fputs("new", file.stream);
    assert_true(output_finish(&file, &why));
    assert_text_and_free(read_test_file("out"), "old");
    assert_true(output_commit(&file, &why));
    output_discard(&file);

    assert_text_and_free(read_test_file("out"), "new");
    struct stat status;
    assert_true(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat("out", &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_no_temporary();
}

static void a_failed_write_is_reported_with_its_cause(void **state)
{
    (void)state;
    write_test_file("out", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    failure why;
    output_file file;
    assert_true(output_open(&file, "out", &why));

    static const char block[1 << 16];
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    fwrite(block, 1, sizeof block, file.stream);
    bool committed = output_commit(&file, &why);
    setrlimit(RLIMIT_FSIZE, &usual);

    assert_false(committed);
    assert_string_equal(why.text, "out: cannot write: File too large");
    assert_text_and_free(read_test_file("out"), "old");
    assert_no_temporary();
}

static void an_impossible_output_fails_at_once(void **state)
{
    (void)state;
    failure why;
    output_file file;
    assert_false(output_open(&file, "absent/out", &why));
    assert_string_equal(why.text, "absent/out: cannot write: No such file or directory");
    assert_false(output_open(&file, ".", &why));
    assert_contains(why.text, "Is a directory");
}

static bool are_apart(const char *output, const char *other_output, const char *input)
{
    failure why;
    path_list outputs = {0}, inputs = {0};
    assert_true(path_list_add(&outputs, output, &why) &&
                path_list_add(&outputs, other_output, &why) && path_list_add(&inputs, input, &why));
    bool apart = paths_keep_apart(&outputs, &inputs, &why);
    path_list_free(&outputs);
    path_list_free(&inputs);
    return apart;
}

static void one_file_is_known_under_any_name(void **state)
{
    (void)state;
    write_test_file("in", "");
    assert_true(link("in", "hard") == 0 && symlink("in", "soft") == 0);
    assert_int_equal(symlink("new", "dangling"), 0);
    assert_false(are_apart("./in", NULL, "in"));
    assert_false(are_apart("hard", NULL, "in"));
    assert_false(are_apart("in", NULL, "soft"));
    assert_false(are_apart("./new", "dangling", "in"));
    assert_true(are_apart("new", "other", "in"));
    assert_true(are_apart("/dev/null", "/dev/null", "/dev/null"));
}

static void names_are_derived_from_names(void **state)
{
    (void)state;
    assert_true(path_has_extension("A.FST", ".fst"));
    assert_false(path_has_extension("fst", ".fst"));
    assert_text_and_free(path_with_extension("a.b/c.d.fst", ".gtkw"), "a.b/c.d.gtkw");
    assert_text_and_free(path_with_extension("a.b/c", ".gtkw"), "a.b/c.gtkw");
    assert_text_and_free(path_beside("boards/b.ini", "rom\\a.hex"), "boards/rom/a.hex");
    assert_text_and_free(path_beside("boards/b.ini", "/a.hex"), "/a.hex");
    assert_text_and_free(path_beside("b.ini", "a.hex"), "a.hex");
}

static void a_whole_file_has_a_limit(void **state)
{
    (void)state;
    write_test_bytes("in", "a\0b", 3);
    failure why;
    uint8_t *bytes;
    size_t size;
    assert_true(read_whole_file("in", 3, &bytes, &size, &why));
    assert_int_equal(size, 3);
    assert_memory_equal(bytes, "a\0b", 3);
    free(bytes);
    assert_false(read_whole_file("in", 2, &bytes, &size, &why));
    assert_false(read_whole_file("/dev/zero", 200000, &bytes, &size, &why));
    assert_contains(why.text, "200000 bytes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(the_earlier_file_stays_until_the_commit),
        test_in_folder(a_failed_write_is_reported_with_its_cause),
        test_in_folder(an_impossible_output_fails_at_once),
        test_in_folder(one_file_is_known_under_any_name),
        test_in_folder(names_are_derived_from_names),
        test_in_folder(a_whole_file_has_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
