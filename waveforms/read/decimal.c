#include "waveforms/read/decimal.h"

#include <string.h>
#include <strings.h>

#include "pins/support/compiler.h"
#include "pins/support/words.h"

enum { EXPONENT_MAX = 9999 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *read_sign(const char *text, bool *negative)
{
    static const char minus_sign[] = "\xE2\x88\x92";
    if (text[0] == minus_sign[0] && strncmp(text, minus_sign, 3) == 0) {
        *negative = true;
        return text + 3;
    }
    *negative = *text == '-';
    return text + (*text == '-' || *text == '+');
}

static const char *read_exponent(const char *text, decimal *number)
{
    if (*text != 'e' && *text != 'E')
        return text;
    bool negative;
    const char *at = read_sign(text + 1, &negative);
    if (!is_digit(*at))
        return text;
    int exponent = 0;
    for (; is_digit(*at); at++)
        exponent = exponent > EXPONENT_MAX ? exponent : exponent * 10 + (*at - '0');
    number->exponent += negative ? -exponent : exponent;
    number->has_exponent = true;
    return at;
}

const char *decimal_read(const char *text, decimal *number)
{
    bool negative, has_digit = false;
    decimal read = {0};
    for (text = read_sign(text, &negative);; text++) {
        if (is_digit(*text)) {
            has_digit = true;
            const bool has_room = read.digits <= (INT64_MAX - 9) / 10;
            if (has_room)
                read.digits = read.digits * 10 + (*text - '0');
            read.exponent += !has_room - read.has_fraction;
        } else if ((*text == '.' || *text == ',') && !read.has_fraction && is_digit(text[1])) {
            read.has_fraction = true;
        } else {
            break;
        }
    }
    if (!has_digit)
        return NULL;
    text = read_exponent(text, &read);
    read.digits = negative ? -read.digits : read.digits;
    *number = read;
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

bool decimal_scaled(decimal number, int power, int64_t *result)
{
    int64_t size = number.digits < 0 ? -number.digits : number.digits;
    for (power += number.exponent; power > 0 && size != 0; power--) {
        if (size > TIME_MAX / 10)
            return false;
        size *= 10;
    }
    for (; power < 0 && size != 0; power++)
        size = size / 10 + (power == -1 && size % 10 >= 5);
    *result = number.digits < 0 ? -size : size;
    return size <= TIME_MAX;
}

bool time_unit_exponent(const char *unit, int *exponent)
{
    static const struct {
        const char *prefix;
        int exponent;
    } prefixes[] = {
        {"", 12},        {"m", 9},     {"milli", 9},  {"u", 6},    {"\xC2\xB5", 6},
        {"\xCE\xBC", 6}, {"micro", 6}, {"n", 3},      {"nano", 3}, {"p", 0},
        {"pico", 0},     {"f", -3},    {"femto", -3},
    };
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        const size_t length = strlen(prefixes[i].prefix);
        if (strncasecmp(unit, prefixes[i].prefix, length) != 0)
            continue;
        const char *const rest = unit + length;
        if (same_word(rest, "s") || same_word(rest, "sec") || same_word(rest, "seconds")) {
            *exponent = prefixes[i].exponent;
            return true;
        }
    }
    return false;
}

/* A number with no unit is in hertz, unless it is too small to be. */
static int64_t rate_at(const char *text)
{
    static const char prefixes[] = "kKmMgG";
    decimal number;
    const char *const unit = decimal_read(text + strspn(text, " \t:=,;\""), &number);
    if (!unit)
        return 0;
    const char *const prefix = *unit ? strchr(prefixes, *unit) : NULL;
    const int power = prefix ? 3 * (1 + (int)(prefix - prefixes) / 2) : 0;
    const bool has_unit = prefix || strncasecmp(unit, "Hz", 2) == 0;
    int64_t hz;
    if (!decimal_scaled(number, power, &hz) || hz < (has_unit ? 1 : CLOCK_MIN_HZ) || hz > PS_PER_S)
        return 0;
    return hz;
}

int64_t sample_rate_in(const char *text)
{
    static const char *const labels[] = {
        "samplerate", "sample rate", "sample_rate", "sampling rate", "channels at",
    };
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        const char *const label = strcasestr(text, labels[i]);
        if (label)
            return rate_at(label + strlen(labels[i]));
    }
    return 0;
}
