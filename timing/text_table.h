/* Aligned columns of text. */
#ifndef Z8WAVE_TIMING_TEXT_TABLE_H
#define Z8WAVE_TIMING_TEXT_TABLE_H

#include <stdbool.h>
#include <stdio.h>

enum { TABLE_COLUMN_MAX = 16 };

typedef enum { TONE_PLAIN, TONE_HEADING, TONE_GOOD, TONE_DOUBTFUL, TONE_BAD } text_tone;

typedef struct text_table text_table;

/* Gives every row to table_row. It is called twice: to measure, and to print. */
typedef void table_filler(text_table *table, const void *context);

/* `columns` has a letter for each: 'l' for text, 'n' for numbers, which line up at their decimal
 * points. A column with nothing in it takes no room. */
void table_print(FILE *stream, bool colour, const char *columns, table_filler *fill,
                 const void *context);

/* Cells that are left out, or NULL, are empty. */
void table_row(text_table *table, text_tone tone, const char *const cells[TABLE_COLUMN_MAX]);
#define TABLE_ROW(table, tone, ...)                                                                \
    table_row(table, tone, (const char *const[TABLE_COLUMN_MAX]){__VA_ARGS__})

/* Prints text that may hold a user's names, with control characters made harmless. */
void print_toned(FILE *stream, bool colour, text_tone tone, const char *text);

/* One line, or more: it breaks at blanks, and indents what follows. */
void print_wrapped(FILE *stream, const char *lead, const char *text);

#endif
