#include "pins/support/units.h"
#include "tests/support/unit_test.h"

typedef struct {
    const char *text;
    int64_t value;
} reading;

typedef struct {
    const char *text, *cause;
} refusal;

static void times_are_exact(void **state)
{
    (void)state;
    static const reading readings[] = {
        {"0", 0},
        {"200us", 200000000},
        {"1.5 MS", 1500000000},
        {"3 µs", 3000000},
        {"3μs", 3000000},
        {" \"0,125 us\" ", 125000},
        {".5ns", 500},
        {"43.3336ns", 43334},
        {"1e-6s", 1000000},
        {"2 sec", 2000000000000},
        {"999999.999999999999s", TIME_MAX - 1},
    };
    static const refusal refusals[] = {
        {"150", "no unit"},     {"-5ns", "negative"},     {"5 parsecs", "unknown unit 'parsecs'"},
        {"", "not a time"},     {"ns", "not a time"},     {"1,500ns", "ambiguous"},
        {"0.1ps", "too short"}, {"1000001s", "too long"}, {"18446744073709551617ps", "too long"},
        {"1e99s", "too long"},
    };
    failure why;
    time_ps time;
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        assert_true(parse_time(readings[i].text, &time, &why));
        assert_int_equal(time, readings[i].value);
    }
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        assert_false(parse_time(refusals[i].text, &time, &why));
        assert_contains(why.text, refusals[i].cause);
    }
}

static void frequencies_are_read_as_typed(void **state)
{
    (void)state;
    static const reading readings[] = {
        {"8MHz", 8000000},      {"7,3728 mhz", 7372800}, {"8,000 MHz", 8000000},
        {"500kHz", 500000},     {"8000000", 8000000},    {"8,000,000 Hz", 8000000},
        {"7 372 800", 7372800}, {"12M", 12000000},       {"8e6", 8000000},
    };
    static const refusal refusals[] = {
        {"8", "add its unit"},   {"0MHz", "outside 1 kHz to 1 GHz"}, {"4294975296", "outside"},
        {"8ms", "unknown unit"}, {"7,372 kHz", "ambiguous"},         {"-8MHz", "not a frequency"},
    };
    failure why;
    uint32_t hz;
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        assert_true(parse_frequency(readings[i].text, &hz, &why));
        assert_int_equal(hz, readings[i].value);
    }
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        assert_false(parse_frequency(refusals[i].text, &hz, &why));
        assert_contains(why.text, refusals[i].cause);
    }
}

static void addresses_are_always_hexadecimal(void **state)
{
    (void)state;
    static const char *const spellings[] = {"0B10", "0x0b10", "%B10", "$b10", "0B10H", "00000b10"};
    failure why;
    uint16_t first, last;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        assert_true(parse_address(spellings[i], &first, &why));
        assert_int_equal(first, 0xB10);
    }
    assert_false(parse_address("10000", &first, &why));
    assert_false(parse_address("0x", &first, &why));
    assert_true(parse_range("1000 – 0x2FFF", &first, &last, &why));
    assert_true(first == 0x1000 && last == 0x2FFF);
    assert_false(parse_range("2FFF-1000", &first, &last, &why));
    assert_contains(why.text, "backwards");
    assert_false(parse_range("1000", &first, &last, &why));
}

static void numbers_are_decimal_unless_marked(void **state)
{
    (void)state;
    static const reading readings[] = {
        {"010", 10}, {"0x10", 16}, {"0Bh", 11}, {"0b101", 5}, {"%FF", 255},
    };
    failure why;
    uint64_t number;
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        assert_true(parse_number(readings[i].text, 255, &number, &why));
        assert_int_equal(number, readings[i].value);
    }
    assert_false(parse_number("256", 255, &number, &why));
    assert_false(parse_number("5", 3, &number, &why));
    assert_false(parse_number("5A", 255, &number, &why));
    assert_false(parse_number("18446744073709551616", UINT64_MAX, &number, &why));
}

static void formats_lose_no_digit(void **state)
{
    (void)state;
    assert_string_equal(format_ns(-58000).text, "-58");
    assert_string_equal(format_ns(-50).text, "-0.05");
    assert_string_equal(format_ns(43333).text, "43.333");
    assert_string_equal(format_time(31250000).text, "31.25 us");
    assert_string_equal(format_time(999).text, "999 ps");
    assert_string_equal(format_time(INT64_MIN).text, "-9223372.036854775808 s");
    assert_string_equal(format_frequency(7372800).text, "7.3728 MHz");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_exact),
        cmocka_unit_test(frequencies_are_read_as_typed),
        cmocka_unit_test(addresses_are_always_hexadecimal),
        cmocka_unit_test(numbers_are_decimal_unless_marked),
        cmocka_unit_test(formats_lose_no_digit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
