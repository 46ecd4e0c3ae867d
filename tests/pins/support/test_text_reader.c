#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/text_reader.h"
#include "tests/support/unit_test.h"

/* Asserts the lines, each followed by '|' or, if unfinished, by '~'; then any failure. */
static void assert_reads(const void *bytes, size_t size, const char *expected)
{
    char *got = NULL;
    size_t got_size = 0;
    FILE *stream = open_memstream(&got, &got_size);
    failure why;
    text_reader *reader = text_reader_of_bytes("f", bytes, size, &why);
    text_line line;
    read_result result;
    for (uint64_t number = 1; (result = text_reader_next(reader, &line, &why)) == READ_OK;
         number++) {
        assert_int_equal(line.number, number);
        assert_int_equal(line.length, strlen(line.text));
        fprintf(stream, "%s%c", line.text, line.unfinished ? '~' : '|');
    }
    if (result == READ_FAILED)
        fputs(why.text, stream);
    else
        assert_int_equal(text_reader_next(reader, &line, &why), READ_END);
    fclose(stream);
    text_reader_close(reader);
    assert_string_equal(got, expected);
    free(got);
}

#define ASSERT_READS(literal, expected) assert_reads(literal, sizeof(literal) - 1, expected)

static void assert_reads_as(const char *encoding, const char *utf8, const char *expected)
{
    size_t left = strlen(utf8), size = 4 * left + 4, room = size;
    char *bytes = malloc(size), *to = bytes, *from = (char *)utf8;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    assert_reads(bytes, size - room, expected);
    free(bytes);
}

static void any_line_end_will_do(void **state)
{
    (void)state;
    ASSERT_READS("", "");
    ASSERT_READS("a\nb\r\nc\rd", "a|b|c|d~");
    ASSERT_READS("\n\r\n\ta\t\r", "||\ta\t|");
}

static void padding_and_marks_are_dropped(void **state)
{
    (void)state;
    ASSERT_READS("\xEF\xBB\xBFone\n\xEF\xBB\xBFtwo\n", "one|two|");
    ASSERT_READS("one\r\n\x1A\x1A", "one|");
    ASSERT_READS("one\x1A", "one~");
    ASSERT_READS("\0\0\0\0:one\r\n\0\0\0\0:two\r\n\0\0\0\0\0", ":one|:two|");
    ASSERT_READS("8\xC2\xA0MHz\xE2\x80\x8B\n", "8 MHz|");
}

static void what_cpm_left_after_the_end_is_dropped(void **state)
{
    (void)state;
    char record[128] = "end\r\n\x1Aold text\r\nmore";
    assert_reads(record, sizeof record, "end|");
}

static void every_encoding_gives_utf8(void **state)
{
    (void)state;
    static const char *const wide[] = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        assert_reads_as(wide[i], "t = 3 µs\r\n; 𝄞 č\n", "t = 3 µs|; 𝄞 č|");
    assert_reads_as("CP1252", "3 µs “é”\n", "3 µs “é”|");
    ASSERT_READS("\xC2\xB5s \xB5s\n", "µs µs|");
}

static void lines_and_characters_may_straddle_blocks(void **state)
{
    (void)state;
    enum { LINES = 20000 };
    const char line[] = "ab𝄞c\r\n", seen[] = "ab𝄞c|";
    char *text = calloc(LINES + 1, sizeof line), *expected = calloc(LINES + 1, sizeof seen);
    for (size_t shift = 0; shift < sizeof line; shift++) {
        char *text_end = text + sprintf(text, "%*s", (int)shift, "");
        char *expected_end = expected + sprintf(expected, "%*s", (int)shift, "");
        for (size_t i = 0; i < LINES; i++) {
            text_end = stpcpy(text_end, line);
            expected_end = stpcpy(expected_end, seen);
        }
        assert_reads_as("UTF-8", text, expected);
        assert_reads_as("UTF-16", text, expected);
    }
    free(text);
    free(expected);
}

static void a_line_may_reach_the_limit_but_not_pass_it(void **state)
{
    (void)state;
    char *text = calloc(TEXT_LINE_MAX + 2, 1), *expected = calloc(TEXT_LINE_MAX + 2, 1);
    memset(text, 'a', TEXT_LINE_MAX + 1);
    assert_reads(text, TEXT_LINE_MAX + 1,
                 "f:1: the line is longer than the limit of 1048576 bytes; is this a text file?");
    memset(expected, 'a', TEXT_LINE_MAX);
    text[TEXT_LINE_MAX] = '\n';
    expected[TEXT_LINE_MAX] = '|';
    assert_reads(text, TEXT_LINE_MAX + 1, expected);
    free(text);
    free(expected);
}

static void binary_is_refused_but_can_be_had_raw(void **state)
{
    (void)state;
    const char binary[] = "a whole line of text\nb\0c\n";
    ASSERT_READS(binary, "a whole line of text|f:2: a NUL byte in the middle of the line; "
                         "is this a text file?");
    failure why;
    text_reader *reader = text_reader_of_bytes("f", binary, sizeof binary, &why);
    size_t size;
    assert_memory_equal(text_reader_peek(reader, &size), binary, sizeof binary);
    char copy[64];
    assert_int_equal(text_reader_raw(reader, copy, 3), 3);
    assert_int_equal(text_reader_raw(reader, copy + 3, sizeof copy - 3), sizeof binary - 3);
    assert_memory_equal(copy, binary, sizeof binary);
    assert_int_equal(text_reader_raw(reader, copy, 1), 0);
    text_reader_close(reader);
}

static void what_cannot_be_read_is_named(void **state)
{
    (void)state;
    failure why;
    assert_null(text_reader_open("absent", &why));
    assert_string_equal(why.text, "absent: cannot open: No such file or directory");
    assert_null(text_reader_open(".", &why));
    assert_string_equal(why.text, ".: cannot read: Is a directory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_line_end_will_do),
        cmocka_unit_test(padding_and_marks_are_dropped),
        cmocka_unit_test(what_cpm_left_after_the_end_is_dropped),
        cmocka_unit_test(every_encoding_gives_utf8),
        cmocka_unit_test(lines_and_characters_may_straddle_blocks),
        cmocka_unit_test(a_line_may_reach_the_limit_but_not_pass_it),
        cmocka_unit_test(binary_is_refused_but_can_be_had_raw),
        test_in_folder(what_cannot_be_read_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
