#include <string.h>

#include "pins/support/ini_reader.h"
#include "pins/support/words.h"
#include "tests/support/unit_test.h"

enum { TRANSCRIPT_SIZE = 2048 };

static bool transcribe(void *transcript, const ini_entry *entry, failure *why)
{
    if (entry->key == NULL)
        append_text(transcript, TRANSCRIPT_SIZE, "[%s/%s]", entry->section, entry->name);
    else if (strcmp(entry->key, "bad") == 0)
        return FAIL(why, "no good");
    else
        append_text(transcript, TRANSCRIPT_SIZE, "%d:%s=<%s>", (int)entry->line, entry->key,
                    entry->value);
    return true;
}

static void assert_reads(const char *text, const char *expected)
{
    char transcript[TRANSCRIPT_SIZE] = "";
    failure why;
    text_reader *reader = text_reader_of_bytes("f", text, strlen(text), &why);
    if (!ini_read(reader, transcribe, transcript, &why))
        append_text(transcript, sizeof transcript, " %s", why.text);
    text_reader_close(reader);
    assert_string_equal(transcript, expected);
}

static void indentation_is_no_continuation(void **state)
{
    (void)state;
    assert_reads(" [a]\n  x = 1\n\t\ty: 2\n", "[a/]2:x=<1>3:y=<2>");
}

static void empty_sections_and_values_are_seen(void **state)
{
    (void)state;
    assert_reads("[latch]\n[ memory  \"boot rom\" ]\nload =\n",
                 "[latch/][memory/boot rom]3:load=<>");
}

static void comments_end_a_value_unless_quoted(void **state)
{
    (void)state;
    assert_reads("; a\n# b\n[s] # c\na = 1;d\nb = 2 # e\nc = \"x ;y\" ; f\nd = bob's#2 ; it's\n",
                 "[s/]4:a=<1>5:b=<2>6:c=<x ;y>7:d=<bob's#2>");
    assert_reads("[s]\nload = a.hex@data:100\n", "[s/]2:load=<a.hex@data:100>");
}

static void long_lines_stay_whole(void **state)
{
    (void)state;
    char text[TRANSCRIPT_SIZE] = "", expected[TRANSCRIPT_SIZE] = "";
    append_text(text, sizeof text, "[s %070d]\n;%0500d\nkey = %0900d\n", 1, 2, 3);
    append_text(expected, sizeof expected, "[s/%070d]3:key=<%0900d>", 1, 3);
    assert_reads(text, expected);
}

static void mistakes_get_their_line(void **state)
{
    (void)state;
    assert_reads("[s]\n\nbad = 1\nx = 2\n", "[s/] f:3: no good");
    assert_reads("[s]\njunk\n",
                 "[s/] f:2: expected 'key = value' or a [section], but found 'junk'");
    assert_reads("[s]\n= 1\n", "[s/] f:2: expected 'key = value' or a [section], but found '= 1'");
    assert_reads("x = 1\n", " f:1: the key 'x' comes before any [section]");
    assert_reads("[s\n", " f:1: the heading '[s' lacks its closing ']'");
    assert_reads("[]\n", " f:1: the heading names no section");
    assert_reads("[s] x = 1\n", " f:1: 'x = 1' follows a heading; give it a line of its own");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(indentation_is_no_continuation),
        cmocka_unit_test(empty_sections_and_values_are_seen),
        cmocka_unit_test(comments_end_a_value_unless_quoted),
        cmocka_unit_test(long_lines_stay_whole),
        cmocka_unit_test(mistakes_get_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
