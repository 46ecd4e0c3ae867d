#include "sim/asm/scan.h"

#include <string.h>

#include "pins/support/words.h"

enum { NO_DIGIT = 36, QUOTED_MAX = 40 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static char upper(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static uint32_t digit_value(char c)
{
    if (is_digit(c))
        return (uint32_t)(c - '0');
    return upper(c) >= 'A' && upper(c) <= 'Z' ? (uint32_t)(upper(c) - 'A' + 10) : NO_DIGIT;
}

const char *skip_blanks(const char *at)
{
    return at + strspn(at, BLANKS);
}

bool at_end(const char *at)
{
    at = skip_blanks(at);
    return *at == '\0' || *at == ';';
}

bool scan_mark(const char **at, char mark)
{
    const char *next = skip_blanks(*at);
    if (*next == mark)
        *at = next + 1;
    return *next == mark;
}

size_t word_length(const char *at)
{
    size_t length = 0;
    while (digit_value(at[length]) != NO_DIGIT || at[length] == '_' || at[length] == '.' ||
           at[length] == '?')
        length++;
    return length;
}

bool scan_name(const char **at, name_text *name)
{
    const char *start = skip_blanks(*at);
    const size_t length = word_length(start);
    if (length == 0 || length > NAME_LENGTH_MAX || is_digit(*start))
        return false;
    memcpy(name->text, start, length);
    name->text[length] = '\0';
    *at = start + length;
    return true;
}

name_text upper_case(const char *name)
{
    name_text result = {""};
    for (size_t i = 0; name[i] && i < NAME_LENGTH_MAX; i++)
        result.text[i] = upper(name[i]);
    return result;
}

bool starts_number(const char *at)
{
    return is_digit(at[0]) || at[0] == '%' || (at[0] == '$' && digit_value(at[1]) < 16);
}

/* Narrows the span to the digits. */
static uint32_t take_radix(const char **first, const char **end)
{
    static const struct {
        const char *prefix;
        char suffix;
        uint32_t radix;
    } marks[] = {
        {"%(2)", 0, 2}, {"%(8)", 0, 8}, {"%(10)", 0, 10}, {"%(16)", 0, 16}, {"%", 0, 16},
        {"$", 0, 16},   {"0X", 0, 16},  {"", 'H', 16},    {"", 'B', 2},     {"0B", 0, 2},
        {"", 'O', 8},   {"", 'Q', 8},   {"", 'D', 10},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const char *prefix = marks[i].prefix, *digits = *first;
        for (; *prefix && upper(*digits) == *prefix; prefix++)
            digits++;
        if (*prefix || (marks[i].suffix && upper((*end)[-1]) != marks[i].suffix))
            continue;
        *first = digits;
        *end = digits + word_length(digits) - (marks[i].suffix != 0);
        return marks[i].radix;
    }
    return 10;
}

bool scan_number(const char **at, int64_t *number, failure *why)
{
    const char *start = *at, *digit = start, *end = start + 1 + word_length(start + 1);
    const uint32_t radix = take_radix(&digit, &end);
    *at = end + word_length(end);
    const int shown = *at - start > QUOTED_MAX ? QUOTED_MAX : (int)(*at - start);
    bool valid = digit < end;
    for (*number = 0; valid && digit < end; digit++) {
        valid = digit_value(*digit) < radix || *digit == '_';
        if (valid && *digit != '_')
            *number = *number * radix + digit_value(*digit);
        if (*number > UINT32_MAX)
            return FAIL(why, "the number %.*s has more than 32 bits", shown, start);
    }
    return valid ||
           FAIL(why, "'%.*s' is not a number; write 31, 1Fh, %%1F, 0x1F or 11111b", shown, start);
}

/* '\' is a backslash where it cannot be the start of '\''. */
static bool is_lone_backslash(const char *at, char quote)
{
    return at[0] == '\\' && at[-1] == quote && quote == '\'' && at[1] == quote &&
           (at_end(at + 2) || strchr(",)", at[2]));
}

size_t string_length(const char *at)
{
    const char quote = at[0];
    if (quote != '\'' && quote != '"')
        return 0;
    if (is_lone_backslash(at + 1, quote))
        return 3;
    for (size_t i = 1; at[i]; i++) {
        if (at[i] == quote && at[i + 1] != quote)
            return i + 1;
        if (at[i] == quote || (at[i] == '\\' && at[i + 1]))
            i++;
    }
    return 0;
}

static bool scan_code(const char **at, uint32_t radix, int most_digits, uint8_t *character,
                      failure *why)
{
    const char *first = *at;
    uint32_t code = 0;
    for (; *at - first < most_digits && digit_value(**at) < radix; ++*at)
        code = code * radix + digit_value(**at);
    *character = (uint8_t)code;
    return (*at > first && code <= UINT8_MAX) ||
           FAIL(why, "this escape's code is not a byte; write \\x00 to \\xFF");
}

bool scan_character(const char **at, char quote, uint8_t *character, failure *why)
{
    static const char letters[] = "ABEFNRTV\\'\"", meanings[] = "\a\b\033\f\n\r\t\v\\'\"";
    const bool escaped = **at == '\\' && !is_lone_backslash(*at, quote);
    *character = (uint8_t) * (*at)++;
    if (*character > INT8_MAX)
        return FAIL(why, "a character outside ASCII has no one code; write its byte as \\xNN");
    if (*character == (uint8_t)quote)
        ++*at;
    if (!escaped)
        return true;
    /* As in Macroassembler AS, a code is decimal unless it starts with 0. */
    if (is_digit(**at))
        return **at == '0' ? scan_code(at, 8, 4, character, why)
                           : scan_code(at, 10, 3, character, why);
    const char letter = *(*at)++;
    if (upper(letter) == 'X')
        return scan_code(at, 16, 2, character, why);
    const char *known = strchr(letters, upper(letter));
    if (!known)
        return FAIL(why, "unknown escape in a string; a backslash itself is written \\\\");
    *character = (uint8_t)meanings[known - letters];
    return true;
}

size_t argument_length(const char *at)
{
    size_t length = 0, depth = 0;
    for (size_t i = 0; at[i] && at[i] != ';' && (at[i] != ',' || depth > 0);) {
        const char c = at[i];
        depth += c == '(';
        depth -= c == ')' && depth > 0;
        const size_t string = string_length(at + i);
        i += string ? string : c == '"' || c == '\'' ? strlen(at + i) : 1;
        if (!strchr(BLANKS, c))
            length = i;
    }
    return length;
}
