#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pins/support/words.h"
#include "waveforms/read/csv_reader.h"
#include "waveforms/read/decimal.h"

enum { PREAMBLE_LINE_MAX = 1000 };

/* What comes before the first row of values. */
typedef struct {
    char *titles;   /* the last line that is not a comment */
    char *channels; /* the list in sigrok's "; Channels (2/8): AS, DS" */
    uint64_t titles_line;
    size_t timed_columns; /* how many titles there are, if the first is the time's */
    csv_row names;
} preamble;

/* The first of these outside quotes: beside any of the others, a comma is a decimal one. */
static char separator_in(const char *text)
{
    for (const char *separator = "\t;|"; *separator; separator++) {
        bool quoted = false;
        for (const char *at = text + strspn(text, BLANKS); *at; at++) {
            quoted ^= *at == '"';
            if (!quoted && *at == *separator && at[1 + strspn(at + 1, BLANKS)] != '\0')
                return *separator;
        }
    }
    return ',';
}

static bool is_value(const char *cell)
{
    decimal number;
    int exponent;
    const char *const rest = decimal_read(cell, &number);
    return rest ? *rest == '\0' || time_unit_exponent(rest, &exponent) : same_word(cell, "x");
}

/* "Time [s]", "t (ns)", "time_us", "nanoseconds", "Sample". */
static bool is_time_title(const char *title, time_coding *coding, int *exponent)
{
    static const char *const stems[] = {"timestamp", "time", "t", ""};
    char bare[32] = "";
    for (size_t length = 0; *title && length < sizeof bare - 1; title++) {
        if (!strchr(" _[]()/#", *title))
            bare[length++] = *title;
    }
    *coding = TIME_IN_SAMPLES;
    if (same_word(bare, "sample") || same_word(bare, "samples") || same_word(bare, "samplenumber"))
        return true;
    for (size_t i = 0; i < COUNT_OF(stems); i++) {
        const size_t length = strlen(stems[i]);
        if (strncasecmp(bare, stems[i], length) != 0)
            continue;
        *coding = bare[length] ? TIME_IN_UNITS : TIME_UNITLESS;
        *exponent = SECOND_EXPONENT;
        if (bare[length] ? time_unit_exponent(bare + length, exponent) : length > 0)
            return true;
    }
    return false;
}

/* Levels under titles that begin with the time's are values, however bad their time is. */
static bool is_first_row(const csv_reader *csv, const preamble *before)
{
    const csv_row *const row = &csv->row;
    const bool may_lack_time = csv->file->sample_rate_hz != 0 || before->channels;
    if (row->count < (may_lack_time ? 1 : 2))
        return false;
    return is_value(row->cells[0]) ||
           (row->count == before->timed_columns && csv_level_letter(row->cells[row->count - 1]));
}

static size_t timed_columns_in(const csv_row *titles)
{
    time_coding coding;
    int exponent;
    return is_time_title(titles->cells[0], &coding, &exponent) ? titles->count : 0;
}

static bool keep(char **kept, const char *text, failure *why)
{
    free(*kept);
    *kept = strdup(text);
    return *kept || FAIL_NO_MEMORY(why);
}

static bool take_remarks(recording_state *file, preamble *before, const char *text, failure *why)
{
    if (file->sample_rate_hz == 0)
        file->sample_rate_hz = sample_rate_in(text);
    const char *const label = strcasestr(text, "; Channels (");
    const char *const colon = label ? strchr(label, ':') : NULL;
    return !colon || keep(&before->channels, colon + 1, why);
}

/* Splits the line if it is the first row of values, and otherwise keeps what it says. */
static bool take_line(csv_reader *csv, preamble *before, failure *why)
{
    recording_state *const file = csv->file;
    char *const text = file->line.text;
    if (!take_remarks(file, before, text, why))
        return false;
    if (csv_is_comment(text) || sample_rate_in(text) != 0)
        return true;
    char *const whole = strdup(text);
    if (!whole)
        return FAIL_NO_MEMORY(why);
    csv->separator = separator_in(text);
    const bool fits = csv_split(text, csv->separator, &csv->row);
    csv->row_is_unread = fits && is_first_row(csv, before);
    bool kept = true;
    if (csv->row.count > 0 && !csv->row_is_unread) {
        kept = keep(&before->titles, whole, why);
        before->titles_line = file->line.number;
        before->timed_columns = timed_columns_in(&csv->row);
    }
    free(whole);
    return kept && (fits || FAIL_AT(why, file->path, file->line.number,
                                    "more than the limit of %d columns", CSV_COLUMN_MAX));
}

static bool read_preamble(csv_reader *csv, preamble *before, failure *why)
{
    recording_state *const file = csv->file;
    read_result result = READ_OK;
    for (int count = 0; result == READ_OK && count < PREAMBLE_LINE_MAX; count++) {
        if (!take_line(csv, before, why))
            return false;
        if (csv->row_is_unread)
            return true;
        result = text_reader_next(file->text, &file->line, why);
    }
    return result != READ_FAILED &&
           FAIL_AT(why, file->path, 0,
                   "not a VCD or an FST, and it has no CSV rows such as '0.000001,1,0', with the "
                   "time as a number");
}

/* Takes the first column of times, unless that only numbers the samples. */
static bool find_time_column(csv_reader *csv, const preamble *before, failure *why)
{
    csv->coding = TIME_BY_ROW;
    csv->time_column = CSV_COLUMN_MAX;
    csv->counts_per_sample = 1;
    for (size_t i = 0; i < before->names.count; i++) {
        time_coding coding;
        int exponent = 0;
        const char *const title = before->names.cells[i];
        if (!is_time_title(title, &coding, &exponent))
            continue;
        if (csv->coding != TIME_BY_ROW && same_word(title, before->names.cells[csv->time_column]))
            return FAIL_AT(why, csv->file->path, before->titles_line,
                           "there are several columns '%s'; export with one for all channels",
                           title);
        if (csv->coding == TIME_BY_ROW || csv->coding == TIME_IN_SAMPLES) {
            csv->time_column = i;
            csv->coding = coding;
            csv->time_exponent = exponent;
        }
    }
    return true;
}

/* sigrok's times are in the first of ms, us, ns... that is no longer than a sample. Version 0.5
 * adds up a period that it has cut to whole units, 41 ns for 24 MHz, and begins at one period. */
static void correct_sigrok_time(csv_reader *csv)
{
    const int64_t rate = csv->file->sample_rate_hz;
    int64_t per_second = 1;
    for (csv->time_exponent = SECOND_EXPONENT; per_second < rate; per_second *= 1000)
        csv->time_exponent -= 3;
    const int64_t step = per_second / rate;
    csv->coding = TIME_IN_UNITS;
    if (strtoll(csv->row.cells[0], NULL, 10) == step) {
        csv->coding = TIME_IN_SAMPLES;
        csv->counts_per_sample = step;
    }
}

/* sigrok titles its columns "logic", or not at all, and names them in a comment. A spreadsheet
 * may have cut that into cells. */
static void take_sigrok_names(csv_reader *csv, preamble *before)
{
    csv_row *const names = &before->names;
    const size_t first = csv->time_column == 0;
    if (names->count > first && !same_word(names->cells[first], "logic"))
        return;
    names->count = first;
    for (char *rest = before->channels, *name; (name = strsep(&rest, ",;\t|\""));) {
        name = trim(name);
        if (*name && names->count < CSV_COLUMN_MAX)
            names->cells[names->count++] = name;
    }
}

static bool declare_columns(csv_reader *csv, const preamble *before, failure *why)
{
    recording_state *const file = csv->file;
    file->signals.widths_are_guesses = true;
    csv->column_count = before->names.count;
    for (size_t i = 0; i < csv->column_count; i++) {
        const bool is_number = i < csv->row.count && csv->row.cells[i][0] != '\0' &&
                               csv->row.cells[i][1] != '\0' && !csv_level_letter(csv->row.cells[i]);
        if (i != csv->time_column && !signal_table_add(&file->signals, before->names.cells[i],
                                                       (uint32_t)i, is_number ? 8 : 1, why))
            return FAIL_AT(why, file->path, before->titles_line, "%s", why->text);
    }
    return true;
}

static bool read_titles(csv_reader *csv, preamble *before, failure *why)
{
    const recording_state *const file = csv->file;
    if (!before->titles && !before->channels)
        return FAIL_AT(why, file->path, file->line.number,
                       "the columns have no titles; add a row such as 'Time [s],AS,DS' above");
    if (before->titles && !csv_split(before->titles, csv->separator, &before->names))
        before->names.count = CSV_COLUMN_MAX;
    if (!find_time_column(csv, before, why))
        return false;
    if (before->channels)
        take_sigrok_names(csv, before);
    if (before->channels && csv->time_column == 0 && csv->coding != TIME_IN_SAMPLES &&
        file->sample_rate_hz != 0 && !strpbrk(before->names.cells[0], "[("))
        correct_sigrok_time(csv);
    if (file->sample_rate_hz == 0 && (csv->coding == TIME_BY_ROW || csv->coding == TIME_IN_SAMPLES))
        return FAIL_AT(why, file->path, before->titles_line,
                       "there is no column such as 'Time [s]', and no line above such as "
                       "'; Samplerate: 24 MHz'; add one of them");
    return declare_columns(csv, before, why);
}

bool csv_read_header(csv_reader *csv, failure *why)
{
    preamble *const before = calloc(1, sizeof *before);
    if (!before)
        return FAIL_NO_MEMORY(why);
    const bool read = read_preamble(csv, before, why) && read_titles(csv, before, why);
    free(before->titles);
    free(before->channels);
    free(before);
    return read;
}
