#include "timing/text_table.h"

#include <string.h>

enum { COLUMN_GAP = 2, PAGE_WIDTH = 100 };

struct text_table {
    FILE *stream; /* NULL while measuring */
    bool colour;
    const char *columns;
    size_t before[TABLE_COLUMN_MAX], after[TABLE_COLUMN_MAX]; /* the point of alignment */
};

static size_t width_of(const char *text, size_t length)
{
    size_t width = 0;
    for (size_t i = 0; i < length; i++)
        width += (text[i] & 0xC0) != 0x80;
    return width;
}

static void print_harmless(FILE *stream, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        fputc((unsigned char)text[i] < ' ' || text[i] == 0x7F ? '?' : text[i], stream);
}

void print_toned(FILE *stream, bool colour, text_tone tone, const char *text)
{
    static const char *const styles[] = {
        [TONE_HEADING] = "1", [TONE_GOOD] = "32", [TONE_DOUBTFUL] = "33", [TONE_BAD] = "31"};
    const bool styled = colour && tone != TONE_PLAIN;
    if (styled)
        fprintf(stream, "\033[%sm", styles[tone]);
    print_harmless(stream, text, strlen(text));
    if (styled)
        fputs("\033[0m", stream);
}

void print_wrapped(FILE *stream, const char *lead, const char *text)
{
    const size_t indent = strspn(lead, " ") + 2;
    size_t column = width_of(lead, strlen(lead));
    print_harmless(stream, lead, strlen(lead));
    for (bool first = true; *text; first = false) {
        const size_t length = strcspn(text, " "), width = width_of(text, length);
        if (!first && column + 1 + width > PAGE_WIDTH) {
            fprintf(stream, "\n%*s", (int)indent, "");
            column = indent;
        } else if (!first) {
            fputc(' ', stream);
            column++;
        }
        print_harmless(stream, text, length);
        column += width;
        text += length + strspn(text + length, " ");
    }
    fputc('\n', stream);
}

/* A word in a column of numbers ends where their whole parts do. */
static size_t alignment_point(char column, const char *cell)
{
    if (column != 'n')
        return 0;
    const size_t whole = strspn(cell, "+-0123456789");
    return whole > 0 ? whole : width_of(cell, strlen(cell));
}

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

void table_row(text_table *table, text_tone tone, const char *const cells[TABLE_COLUMN_MAX])
{
    size_t blanks = 0;
    for (size_t i = 0; table->columns[i]; i++) {
        const char *const cell = cells[i] ? cells[i] : "";
        const size_t before = alignment_point(table->columns[i], cell);
        const size_t after = width_of(cell, strlen(cell)) - before;
        table->before[i] = larger(table->before[i], before);
        table->after[i] = larger(table->after[i], after);
        if (!table->stream || table->before[i] + table->after[i] == 0)
            continue;
        blanks += table->before[i] - before;
        if (cell[0]) {
            fprintf(table->stream, "%*s", (int)blanks, "");
            print_toned(table->stream, table->colour, tone, cell);
            blanks = 0;
        }
        blanks += table->after[i] - after + COLUMN_GAP;
    }
    if (table->stream)
        fputc('\n', table->stream);
}

void table_print(FILE *stream, bool colour, const char *columns, table_filler *fill,
                 const void *context)
{
    text_table table = {.colour = colour, .columns = columns};
    fill(&table, context);
    table.stream = stream;
    fill(&table, context);
}
