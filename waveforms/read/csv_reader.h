/* What the two halves of the CSV reader share. */
#ifndef Z8WAVE_WAVEFORMS_READ_CSV_READER_H
#define Z8WAVE_WAVEFORMS_READ_CSV_READER_H

#include "waveforms/read/format.h"

enum { CSV_COLUMN_MAX = 4096 };

typedef enum {
    TIME_BY_ROW,     /* a row for each sample */
    TIME_IN_SAMPLES, /* so many counts for each sample */
    TIME_IN_UNITS,
    TIME_UNITLESS, /* seconds, if the numbers look like them */
} time_coding;

typedef struct {
    size_t count; /* but for empty ones at the end */
    size_t count_with_empty;
    char *cells[CSV_COLUMN_MAX];
} csv_row;

/* A signal's channel is its column. */
typedef struct {
    recording_state *file;
    char separator;
    size_t column_count, time_column;
    time_coding coding;
    int time_exponent;
    int64_t counts_per_sample;
    csv_row row;
    bool row_is_unread; /* the header's reader has split the first one */
    int64_t rows_read;
    pin_levels row_levels;
    uint64_t row_line;
} csv_reader;

/* Cuts the text into trimmed, unquoted cells. False if there are too many. */
bool csv_split(char *text, char separator, csv_row *row);
bool csv_is_comment(const char *text);

/* The letter that a VCD would have for "1", "high", "0.0" and so on; else 0. */
char csv_level_letter(const char *cell);

bool csv_read_header(csv_reader *csv, failure *why);

#endif
