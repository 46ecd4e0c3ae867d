#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "waveforms/read/csv_reader.h"
#include "waveforms/read/decimal.h"

enum { NUMBER_BITS = 64 };

static bool csv_open(void **state, recording_state *file, failure *why)
{
    csv_reader *const csv = *state = calloc(1, sizeof *csv);
    if (!csv)
        return FAIL_NO_MEMORY(why);
    csv->file = file;
    return csv_read_header(csv, why);
}

static bool stamp_at_sample(const csv_reader *csv, int64_t sample, timestamp *stamp, failure *why)
{
    const long double time = (long double)sample * PS_PER_S / csv->file->sample_rate_hz;
    if (time > TIME_MAX || time < -TIME_MAX)
        return FAIL(why, TIME_TOO_LARGE);
    *stamp = (timestamp){(time_ps)(time + (time < 0 ? -0.5L : 0.5L)), 1};
    return true;
}

static bool stamp_in_units(csv_reader *csv, decimal number, int exponent, timestamp *stamp,
                           failure *why)
{
    if (!decimal_scaled(number, exponent, &stamp->time))
        return FAIL(why, TIME_TOO_LARGE);
    if (!decimal_scaled((decimal){.digits = 1, .exponent = number.exponent}, exponent,
                        &stamp->unit))
        stamp->unit = TIME_MAX;
    stamp->unit = time_max(stamp->unit, 1);
    /* "1.20E-05" keeps its zero because it has a fixed number of digits, and has lost the rest. */
    if (number.has_exponent && number.has_fraction && number.digits > 10 && number.digits % 10 == 0)
        csv->file->coarsest_unit = time_max(csv->file->coarsest_unit, stamp->unit);
    return true;
}

static bool read_time(csv_reader *csv, timestamp *stamp, failure *why)
{
    if (csv->coding == TIME_BY_ROW)
        return stamp_at_sample(csv, csv->rows_read, stamp, why);
    const char *const cell = csv->row.cells[csv->time_column];
    decimal number;
    int exponent = csv->time_exponent;
    const char *const unit = decimal_read(cell, &number);
    if (!unit || (*unit && !time_unit_exponent(unit, &exponent)))
        return FAIL(why, "'%.40s' is not a time", cell);
    if (csv->coding == TIME_IN_SAMPLES && !*unit) {
        int64_t counts;
        if (!decimal_scaled(number, 0, &counts))
            return FAIL(why, TIME_TOO_LARGE);
        return stamp_at_sample(csv, counts / csv->counts_per_sample, stamp, why);
    }
    if (csv->coding == TIME_UNITLESS && !*unit && number.digits != 0) {
        int64_t tenths;
        if (!decimal_scaled(number, 1, &tenths) || llabs(tenths) >= 10)
            return FAIL(why,
                        "the time %.40s has no unit; title its column 'Time [s]' or 'Time [ns]'",
                        cell);
        csv->coding = TIME_IN_UNITS;
    }
    return stamp_in_units(csv, number, exponent, stamp, why);
}

/* A letter for every bit, one x or z for all, or a number: decimal unless it has 0x or 0b. */
static bool read_vector(const route *to, const char *cell, pin_levels *levels)
{
    const size_t length = strlen(cell);
    const int mark = cell[0] == '0' ? cell[1] | 0x20 : 0;
    if (mark == 'b')
        return route_value(to, cell + 2, length - 2, levels);
    if (strspn(cell, "xXzZ") == length || (length == to->width && strspn(cell, "01xXzZ") == length))
        return route_value(to, cell, length, levels);
    char *rest;
    errno = 0;
    uint64_t number = strtoull(cell, &rest, mark == 'x' ? 16 : 10);
    if (*rest || errno != 0 || cell[0] == '-')
        return false;
    char letters[NUMBER_BITS];
    char *first = letters + NUMBER_BITS;
    do
        *--first = (char)('0' + (number & 1));
    while ((number >>= 1) != 0);
    return route_value(to, first, (size_t)(letters + NUMBER_BITS - first), levels);
}

static bool read_cell(const route *to, const char *cell, pin_levels *levels)
{
    if (to->width > 1)
        return read_vector(to, cell, levels);
    const char letter = csv_level_letter(cell);
    return route_value(to, &letter, 1, levels);
}

static bool read_row(csv_reader *csv, timestamp *stamp, failure *why)
{
    const recording_state *const file = csv->file;
    const csv_row *const row = &csv->row;
    if (row->count > csv->column_count || row->count_with_empty < csv->column_count)
        return FAIL(why, "the row has %zu cell%s, but there are %zu columns", row->count,
                    row->count == 1 ? "" : "s", csv->column_count);
    for (const route *to = file->routes.routes; to < file->routes.routes + file->routes.count;
         to++) {
        const char *const cell = row->cells[to->signal->channel];
        if (!read_cell(to, cell, &csv->row_levels))
            return FAIL(why, "'%.40s' is not a value of %s; it takes %s", cell,
                        signal_full_name(&file->signals, to->signal).text,
                        to->width == 1 ? "0 or 1" : "a number that fits, such as 0x5A");
    }
    return read_time(csv, stamp, why);
}

/* Unlike ";1;0", which lacks its time, and a spreadsheet's "#VALUE!". */
static bool is_remark(const csv_reader *csv, const char *text)
{
    return csv_is_comment(text) && text[0] != csv->separator &&
           text[strspn(text, " \t\";#/") - 1] == ' ';
}

static read_result next_row(csv_reader *csv, failure *why)
{
    recording_state *const file = csv->file;
    while (!csv->row_is_unread) {
        const read_result result = text_reader_next(file->text, &file->line, why);
        if (result != READ_OK)
            return result;
        if (is_remark(csv, file->line.text))
            continue;
        (void)csv_split(file->line.text, csv->separator, &csv->row); /* read_row counts the cells */
        csv->row_is_unread = csv->row.count > 0;
    }
    csv->row_is_unread = false;
    return READ_OK;
}

static read_result csv_advance(void *state, timestamp *next, failure *why)
{
    csv_reader *const csv = state;
    recording_state *const file = csv->file;
    if (csv->rows_read > 0) {
        file->levels = csv->row_levels;
        file->value_line = csv->row_line;
        file->has_values = true;
    }
    const read_result result = next_row(csv, why);
    if (result != READ_OK)
        return result;
    if (read_row(csv, next, why)) {
        csv->rows_read++;
        csv->row_line = file->line.number;
        return READ_OK;
    }
    if (file->line.unfinished && csv->row.count < csv->column_count) {
        file->cut_short = true;
        return READ_END;
    }
    failure_set_at(why, file->path, file->line.number, "%s", why->text);
    return READ_FAILED;
}

const capture_format csv_capture = {csv_open, csv_advance, free};
