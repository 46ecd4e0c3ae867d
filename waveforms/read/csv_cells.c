#include <string.h>

#include "pins/support/words.h"
#include "waveforms/read/csv_reader.h"
#include "waveforms/read/decimal.h"

static bool is_padding(char c, char separator)
{
    return (c == ' ' || c == '\t') && c != separator;
}

/* Moves what is between the quotes to `out`, and gives what follows them. */
static char *take_quotation(char *text, char **out)
{
    for (text++; *text; text++) {
        if (*text == '"' && *++text != '"')
            break;
        *(*out)++ = *text;
    }
    return text;
}

bool csv_split(char *text, char separator, csv_row *row)
{
    row->count = 0;
    for (size_t column = 0;; column++) {
        while (is_padding(*text, separator))
            text++;
        char *cell = text, *end = text;
        if (UNLIKELY(*text == '"'))
            text = take_quotation(text, &end);
        while (*text != separator && *text != '\0')
            *end++ = *text++;
        const bool is_last = *text++ == '\0';
        while (end > cell && is_padding(end[-1], separator))
            end--;
        *end = '\0';
        while (UNLIKELY(*cell == ' '))
            cell++;
        if (column < CSV_COLUMN_MAX)
            row->cells[column] = cell;
        if (*cell != '\0')
            row->count = column + 1;
        if (is_last) {
            row->count_with_empty = column + 1;
            return row->count <= CSV_COLUMN_MAX;
        }
    }
}

bool csv_is_comment(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '"')
        text++;
    return *text == ';' || *text == '#' || (text[0] == '/' && text[1] == '/');
}

char csv_level_letter(const char *cell)
{
    if (LIKELY(cell[0] != '\0' && cell[1] == '\0'))
        return (char)(level_of_letter(cell[0]) == NOT_A_LEVEL ? 0 : cell[0]);
    if (same_word(cell, "high") || same_word(cell, "true"))
        return '1';
    if (same_word(cell, "low") || same_word(cell, "false"))
        return '0';
    decimal number;
    const char *const rest = decimal_read(cell, &number);
    if (!rest || *rest || !number.has_fraction)
        return 0;
    for (; number.exponent < 0 && number.digits % 10 == 0; number.exponent++)
        number.digits /= 10;
    if (number.digits == 0)
        return '0';
    return number.digits == 1 && number.exponent == 0 ? '1' : 0;
}
