#include <string.h>

#include "pins/support/failure.h"
#include "pins/support/words.h"
#include "tests/support/unit_test.h"

static const char *nearest(const char *typed)
{
    static const char *const keys[] = {"clock", "chip", "range", "tACC", "tCE", "decode"};
    suggestion guess = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        suggestion_offer(&guess, keys[i]);
    return guess.best != NULL ? guess.best : "";
}

static void only_near_words_are_suggested(void **state)
{
    (void)state;
    assert_string_equal(nearest("colck"), "clock");
    assert_string_equal(nearest("TAAC"), "tACC");
    assert_string_equal(nearest("clock_frequency"), "clock");
    assert_string_equal(nearest("banana"), "");
    assert_string_equal(nearest(""), "");
}

static void only_matching_quotes_come_off(void **state)
{
    (void)state;
    assert_string_equal(unquote((char[]){" 'a b' "}), "a b");
    assert_string_equal(unquote((char[]){"“a”"}), "a");
    assert_string_equal(unquote((char[]){"\"a'"}), "\"a'");
    assert_string_equal(unquote((char[]){"\""}), "\"");
}

static void text_is_cut_between_characters(void **state)
{
    (void)state;
    char buffer[5] = "a";
    append_text(buffer, sizeof buffer, "%s", "µµ");
    assert_string_equal(buffer, "aµ");
    append_text(buffer, sizeof buffer, "bc");
    assert_string_equal(buffer, "aµb");
}

static void a_failure_is_one_line_and_keeps_its_cause(void **state)
{
    (void)state;
    failure why;
    failure_set(&why, "a\nb\xFF");
    failure_set_at(&why, "é.s", 7, "%s", why.text);
    assert_string_equal(why.text, "é.s:7: a\\x0Ab\\xFF");

    char path[3000] = "";
    memset(path, 'p', sizeof path - 1);
    failure_set_at(&why, path, 0, "the cause");
    assert_contains(why.text, "p...p");
    assert_contains(why.text, "p: the cause");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_near_words_are_suggested),
        cmocka_unit_test(only_matching_quotes_come_off),
        cmocka_unit_test(text_is_cut_between_characters),
        cmocka_unit_test(a_failure_is_one_line_and_keeps_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
