#include "pins/support/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "pins/support/compiler.h"
#include "pins/support/utf8.h"

enum { SUGGESTION_LENGTH_MAX = 64 };

static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool same_start(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (lower_case(a[i]) != lower_case(b[i]))
            return false;
    }
    return true;
}

bool same_word(const char *a, const char *b)
{
    for (; lower_case(*a) == lower_case(*b); a++, b++) {
        if (*a == '\0')
            return true;
    }
    return false;
}

char *trim(char *text)
{
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]) != NULL)
        length--;
    text[length] = '\0';
    return text;
}

/* Word processors curl the quotes that people type. */
static const struct quote_pair {
    const char *open, *close;
} quote_pairs[] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}};

static const struct quote_pair *opening_quote(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(quote_pairs); i++) {
        if (strncmp(text, quote_pairs[i].open, strlen(quote_pairs[i].open)) == 0)
            return &quote_pairs[i];
    }
    return NULL;
}

size_t quoted_length(const char *text)
{
    const struct quote_pair *quotes = opening_quote(text);
    const char *end = quotes ? strstr(text + strlen(quotes->open), quotes->close) : NULL;
    return end ? (size_t)(end - text) + strlen(quotes->close) : 0;
}

char *unquote(char *text)
{
    text = trim(text);
    const struct quote_pair *quotes = opening_quote(text);
    if (quotes == NULL)
        return text;
    char *inside = text + strlen(quotes->open);
    size_t length = strlen(inside), closing = strlen(quotes->close);
    if (length < closing || strcmp(inside + length - closing, quotes->close) != 0)
        return text;
    inside[length - closing] = '\0';
    return inside;
}

void append_text(char *buffer, size_t size, const char *format, ...)
{
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    int wanted = vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
    if (wanted < 0 || (size_t)wanted < size - used || used + 1 == size)
        return;
    size_t last = size - 2;
    while (last > used && (buffer[last] & 0xC0) == 0x80)
        last--;
    uint32_t character;
    if (utf8_decode(buffer + last, &character) == 0)
        buffer[last] = '\0';
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours count one each. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][SUGGESTION_LENGTH_MAX + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            size_t replace = above[j - 1] + !same_start(a + i - 1, b + j - 1, 1);
            row[j] = smaller(replace, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && same_start(a + i - 1, b + j - 2, 1) &&
                same_start(a + i - 2, b + j - 1, 1))
                row[j] = smaller(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(suggestion *guess, const char *candidate)
{
    size_t typed_length = strlen(guess->typed), length = strlen(candidate);
    if (typed_length == 0 || typed_length > SUGGESTION_LENGTH_MAX || length > SUGGESTION_LENGTH_MAX)
        return;
    size_t distance = edit_distance(guess->typed, typed_length, candidate, length);
    size_t shared = smaller(typed_length, length);
    bool abbreviated = shared >= 3 && same_start(guess->typed, candidate, shared);
    bool near = distance <= (typed_length + 2) / 3 && distance < typed_length;
    if ((near || abbreviated) && (guess->best == NULL || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}
