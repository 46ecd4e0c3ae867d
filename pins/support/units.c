#include "pins/support/units.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"

enum { QUANTITY_SIZE = 80, EXPONENT_MAX = 99 };

#define DIGITS "0123456789"

typedef struct {
    const char *name;
    int exponent; /* of ten, in picoseconds or hertz */
} unit;

/* The micro sign, and the Greek letters that keyboards and upper-casing put in its place. */
static const unit time_units[] = {
    {"ps", 0},      {"ns", 3},        {"us", 6},   {"\u00B5s", 6}, {"\u03BCs", 6},
    {"\u039Cs", 6}, {"ms", 9},        {"s", 12},   {"psec", 0},    {"nsec", 3},
    {"usec", 6},    {"\u00B5sec", 6}, {"msec", 9}, {"sec", 12},    {NULL, 0},
};

static const unit frequency_units[] = {
    {"", 0}, {"Hz", 0}, {"kHz", 3}, {"k", 3}, {"MHz", 6}, {"M", 6}, {"GHz", 9}, {NULL, 0},
};

static const unit *find_unit(const unit *units, const char *name)
{
    while (units->name != NULL && !same_word(units->name, name))
        units++;
    return units->name != NULL ? units : NULL;
}

/* A copy without blanks or quotes around it; empty if the text is too long to be a quantity. */
static char *bare_copy(char copy[QUANTITY_SIZE], const char *text)
{
    text += strspn(text, BLANKS);
    if (snprintf(copy, QUANTITY_SIZE, "%s", text) >= QUANTITY_SIZE)
        copy[0] = '\0';
    return trim(unquote(copy));
}

typedef struct {
    char copy[QUANTITY_SIZE];
    char digits[QUANTITY_SIZE];
    int point; /* how many digits stand before the decimal point */
    bool negative;
    bool ambiguous; /* as 1,500 is */
    const char *unit_name;
} decimal;

static size_t take_digits(decimal *number, const char **text)
{
    size_t count = strspn(*text, DIGITS);
    strncat(number->digits, *text, count);
    *text += count;
    return count;
}

/* How many groups like the ",000" of 8,000,000 come next. */
static size_t count_thousands(const char *text)
{
    size_t groups = 0;
    if (*text == '\0' || strchr(",. _'", *text) == NULL)
        return 0;
    while (text[4 * groups] == text[0] && strspn(text + 4 * groups + 1, DIGITS) == 3)
        groups++;
    return groups;
}

static void take_exponent(decimal *number, const char **text)
{
    const char *at = *text;
    if ((*at != 'e' && *at != 'E') || strspn(at + 1 + (at[1] == '+' || at[1] == '-'), DIGITS) == 0)
        return;
    char *end;
    long exponent = strtol(at + 1, &end, 10);
    if (exponent >= -EXPONENT_MAX && exponent <= EXPONENT_MAX) {
        number->point += (int)exponent;
        *text = end;
    }
}

static bool read_decimal(const char *text, decimal *number)
{
    *number = (decimal){0};
    text = bare_copy(number->copy, text);
    number->negative = *text == '-';
    text += *text == '-' || *text == '+';
    size_t whole = take_digits(number, &text);
    size_t groups =
        whole >= 1 && whole <= 3 && number->digits[0] != '0' ? count_thousands(text) : 0;
    if (groups == 1 && (*text == ',' || *text == '.')) {
        number->ambiguous = *text == ',';
        groups = 0;
    }
    for (; groups > 0; groups--) {
        text++;
        whole += take_digits(number, &text);
    }
    number->point = (int)whole;
    if (*text == '.' || *text == ',') {
        text++;
        take_digits(number, &text);
    }
    take_exponent(number, &text);
    number->unit_name = text + strspn(text, BLANKS);
    return number->digits[0] != '\0';
}

static bool is_zero(const decimal *number)
{
    return number->digits[strspn(number->digits, "0")] == '\0';
}

/* The nearest whole number of the smallest unit; more than `max` if it is too large. */
static uint64_t scaled(const decimal *number, const unit *scale, uint64_t max)
{
    int count = (int)strlen(number->digits), whole = number->point + scale->exponent;
    uint64_t value = 0;
    for (int i = 0; i < whole && value <= max; i++)
        value = value * 10 + (uint64_t)(i < count ? number->digits[i] - '0' : 0);
    return value + (whole >= 0 && whole < count && number->digits[whole] >= '5');
}

static bool refuse_comma(const char *text, failure *why)
{
    return FAIL(why, "'%.80s' is ambiguous: leave its comma out, or make it a decimal point", text);
}

bool parse_time(const char *text, time_ps *time, failure *why)
{
    decimal number;
    if (!read_decimal(text, &number))
        return FAIL(why, "'%.80s' is not a time; write one like 150ns or 1.5ms", text);
    if (number.negative && !is_zero(&number))
        return FAIL(why, "'%.80s' is negative, which a time cannot be", text);
    if (number.unit_name[0] == '\0' && !is_zero(&number))
        return FAIL(why, "'%.80s' has no unit; add ps, ns, us, ms or s", text);
    const unit *scale = number.unit_name[0] ? find_unit(time_units, number.unit_name) : time_units;
    if (scale == NULL) {
        return FAIL(why, "'%.80s' has the unknown unit '%s'; use ps, ns, us, ms or s", text,
                    number.unit_name);
    }
    if (number.ambiguous)
        return refuse_comma(text, why);
    uint64_t value = scaled(&number, scale, TIME_MAX);
    if (value > TIME_MAX)
        return FAIL(why, "'%.80s' is too long; the limit is %s", text, format_time(TIME_MAX).text);
    if (value == 0 && !is_zero(&number))
        return FAIL(why, "'%.80s' is too short; time is counted in steps of 1 ps", text);
    *time = (time_ps)value;
    return true;
}

bool parse_frequency(const char *text, uint32_t *hz, failure *why)
{
    decimal number;
    if (!read_decimal(text, &number) || number.negative)
        return FAIL(why, "'%.80s' is not a frequency; write one like 8MHz or 7.3728MHz", text);
    const unit *scale = find_unit(frequency_units, number.unit_name);
    if (scale == NULL) {
        return FAIL(why, "'%.80s' has the unknown unit '%s'; use Hz, kHz or MHz", text,
                    number.unit_name);
    }
    /* No crystal runs at thousands of megahertz. */
    if (number.ambiguous && scale->exponent < 6)
        return refuse_comma(text, why);
    uint64_t value = scaled(&number, scale, CLOCK_MAX_HZ);
    if (value < CLOCK_MIN_HZ || value > CLOCK_MAX_HZ) {
        bool forgot_unit = number.unit_name[0] == '\0' && value > 0 && value < CLOCK_MIN_HZ;
        return FAIL(why, "'%.80s' is outside %s to %s%s", text, format_frequency(CLOCK_MIN_HZ).text,
                    format_frequency(CLOCK_MAX_HZ).text,
                    forgot_unit ? "; add its unit, such as MHz" : "");
    }
    *hz = (uint32_t)value;
    return true;
}

typedef enum { WHOLE_OK, WHOLE_MALFORMED, WHOLE_TOO_LARGE } whole_result;

static whole_result read_whole(const char *text, unsigned base, uint64_t max, uint64_t *number)
{
    char copy[QUANTITY_SIZE];
    char *digits = bare_copy(copy, text);
    size_t length = strlen(digits);
    if (length > 1 && (digits[length - 1] | 0x20) == 'h') {
        digits[length - 1] = '\0';
        base = 16;
    } else if (digits[0] == '%' || digits[0] == '$') {
        digits++;
        base = 16;
    } else if (digits[0] == '0' && (digits[1] | 0x20) == 'x') {
        digits += 2;
        base = 16;
    } else if (base == 10 && digits[0] == '0' && (digits[1] | 0x20) == 'b') {
        digits += 2;
        base = 2;
    }
    length = strspn(digits, base == 16 ? DIGITS "abcdefABCDEF" : base == 10 ? DIGITS : "01");
    if (length == 0 || digits[length] != '\0')
        return WHOLE_MALFORMED;
    uint64_t value = 0;
    for (; *digits != '\0'; digits++) {
        uint64_t digit = (uint64_t)(*digits <= '9' ? *digits - '0' : (*digits | 0x20) - 'a' + 10);
        if (digit > max || value > (max - digit) / base)
            return WHOLE_TOO_LARGE;
        value = value * base + digit;
    }
    *number = value;
    return WHOLE_OK;
}

bool parse_address(const char *text, uint16_t *address, failure *why)
{
    uint64_t value = 0;
    whole_result result = read_whole(text, 16, UINT16_MAX, &value);
    if (result == WHOLE_MALFORMED)
        return FAIL(why, "'%.80s' is not an address; write one in hexadecimal, like 1F00", text);
    if (result == WHOLE_TOO_LARGE)
        return FAIL(why, "the address '%.80s' is past FFFF (addresses are hexadecimal)", text);
    *address = (uint16_t)value;
    return true;
}

bool parse_range(const char *text, uint16_t *first, uint16_t *last, failure *why)
{
    static const char *const dashes[] = {"-", "..", "\u2013", "\u2014"};
    char copy[QUANTITY_SIZE];
    char *range = bare_copy(copy, text);
    for (size_t i = 0; i < COUNT_OF(dashes); i++) {
        char *dash = strstr(range, dashes[i]);
        if (dash == NULL || dash == range)
            continue;
        *dash = '\0';
        if (!parse_address(trim(range), first, why) ||
            !parse_address(trim(dash + strlen(dashes[i])), last, why))
            return false;
        if (*first > *last)
            return FAIL(why, "the range '%s' runs backwards; write %04X-%04X", text, *last, *first);
        return true;
    }
    return FAIL(why, "'%.80s' is not a range; write FIRST-LAST, like 1000-2FFF", text);
}

bool parse_number(const char *text, uint64_t max, uint64_t *number, failure *why)
{
    whole_result result = read_whole(text, 10, max, number);
    if (result == WHOLE_MALFORMED)
        return FAIL(why, "'%.80s' is not a number; write one like 90 or 0x5A", text);
    if (result == WHOLE_TOO_LARGE)
        return FAIL(why, "'%.80s' is too large; the most is %" PRIu64, text, max);
    return true;
}

/* `value` divided by 1000 to the power `thousands`, with no more decimals than it needs. */
static quantity_text format_exact(int64_t value, size_t thousands, const char *unit_name)
{
    uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value, divisor = 1;
    int decimals = 3 * (int)thousands;
    for (size_t i = 0; i < thousands; i++)
        divisor *= 1000;
    quantity_text result = {""};
    append_text(result.text, sizeof result.text, "%s%" PRIu64, value < 0 ? "-" : "",
                size / divisor);
    uint64_t fraction = size % divisor;
    for (; fraction != 0 && fraction % 10 == 0; fraction /= 10)
        decimals--;
    if (fraction != 0)
        append_text(result.text, sizeof result.text, ".%0*" PRIu64, decimals, fraction);
    append_text(result.text, sizeof result.text, "%s", unit_name);
    return result;
}

static quantity_text format_in_best_unit(int64_t value, const char *const *names, size_t count)
{
    size_t thousands = 0;
    for (int64_t rest = value / 1000; rest != 0 && thousands + 1 < count; rest /= 1000)
        thousands++;
    return format_exact(value, thousands, names[thousands]);
}

quantity_text format_ns(time_ps time)
{
    return format_exact(time, 1, "");
}

quantity_text format_time(time_ps time)
{
    static const char *const names[] = {" ps", " ns", " us", " ms", " s"};
    return time == 0 ? (quantity_text){"0 ns"} : format_in_best_unit(time, names, COUNT_OF(names));
}

quantity_text format_frequency(uint32_t hz)
{
    static const char *const names[] = {" Hz", " kHz", " MHz", " GHz"};
    return format_in_best_unit(hz, names, COUNT_OF(names));
}
