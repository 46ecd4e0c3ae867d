#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"
#include "waveforms/read/decimal.h"
#include "waveforms/read/vcd_reader.h"

enum { SECTION_SIZE = 2 * RECORDED_NAME_MAX };

/* Each gives the cause of a failure, and the caller adds the place. */
typedef bool section_reader(vcd_reader *vcd, char *text, failure *why);

read_result vcd_read_section(vcd_reader *vcd, char *text, size_t size, failure *why)
{
    size_t used = 0;
    text[0] = '\0';
    for (;;) {
        vcd_word word;
        const read_result result = vcd_next_word(vcd, &word, why);
        if (result != READ_OK || same_word(word.text, "$end"))
            return result;
        if (used > 0 && used < size - 1)
            text[used++] = ' ';
        const size_t length = word.length < size - 1 - used ? word.length : size - 1 - used;
        memcpy(text + used, word.text, length);
        used += length;
        text[used] = '\0';
    }
}

static bool read_timescale(vcd_reader *vcd, char *text, failure *why)
{
    decimal number;
    int exponent;
    int64_t femtoseconds;
    const char *const unit = decimal_read(unquote(text), &number);
    if (!unit || !time_unit_exponent(unit, &exponent) ||
        !decimal_scaled(number, exponent + 3, &femtoseconds) || femtoseconds <= 0)
        return FAIL(why, "'%.40s' is not a timescale, such as 1 ns", text);
    vcd->tick = tick_length_of(femtoseconds);
    vcd->file->coarsest_unit = vcd->tick.whole;
    return true;
}

static bool read_timezero(vcd_reader *vcd, char *text, failure *why)
{
    decimal number;
    const char *const rest = decimal_read(text, &number);
    if (!rest || *rest || !decimal_scaled(number, 0, &vcd->origin))
        return FAIL(why, "'%.40s' is not a time", text);
    return true;
}

static bool read_scope(vcd_reader *vcd, char *text, failure *why)
{
    const char *const space = strchr(text, ' ');
    return signal_table_enter(&vcd->file->signals, space ? space + 1 : text, why);
}

static bool holds_bits(const char *type)
{
    return !strcasestr(type, "real") && !same_word(type, "string") && !same_word(type, "port");
}

static bool read_variable(vcd_reader *vcd, char *text, failure *why)
{
    const char *const type = strsep(&text, " ");
    const char *const size = strsep(&text, " ");
    const char *const code = strsep(&text, " ");
    char *rest = NULL;
    const unsigned long width = text ? strtoul(size, &rest, 10) : 0;
    if (!text || *rest != '\0' || width > UINT32_MAX)
        return FAIL(why, "$var needs a type, a width, a code and a name");
    if (strcasestr(text, "$var "))
        return FAIL(why, "$var has no $end");
    const uint32_t channel = vcd_codes_add(&vcd->codes, code, strlen(code));
    if (channel == NO_CHANNEL)
        return FAIL_NO_MEMORY(why);
    return signal_table_add(&vcd->file->signals, unquote(text), channel,
                            holds_bits(type) ? (uint32_t)width : 0, why);
}

static section_reader *reader_of(const char *keyword)
{
    static const struct {
        const char *keyword;
        section_reader *read;
    } readers[] = {
        {"$var", read_variable},
        {"$scope", read_scope},
        {"$timescale", read_timescale},
        {"$timezero", read_timezero},
    };
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        if (same_word(keyword, readers[i].keyword))
            return readers[i].read;
    }
    return NULL;
}

static bool take_section(vcd_reader *vcd, const char *keyword, char *text, failure *why)
{
    recording_state *const file = vcd->file;
    if (same_word(keyword, "$upscope"))
        signal_table_leave(&file->signals);
    if (same_word(keyword, "$version"))
        append_text(file->version, sizeof file->version, "%s", text);
    if (same_word(keyword, "$comment") && file->sample_rate_hz == 0)
        file->sample_rate_hz = sample_rate_in(text);
    section_reader *const read = reader_of(keyword);
    return !read || read(vcd, text, why);
}

static bool check_header(const vcd_reader *vcd, failure *why)
{
    if (vcd->tick.whole == 0)
        return FAIL_AT(why, vcd->file->path, vcd->file->line.number,
                       "there is no $timescale; add one, such as '$timescale 1 ns $end'");
    return true;
}

/* Text between sections, such as a title or a simulator's banner, is passed over. */
bool vcd_read_header(vcd_reader *vcd, failure *why)
{
    const recording_state *const file = vcd->file;
    vcd_word word;
    read_result result;
    while ((result = vcd_next_word(vcd, &word, why)) == READ_OK) {
        const uint64_t line = file->line.number;
        if (word.text[0] == '#' && word.text[1] >= '0' && word.text[1] <= '9')
            return FAIL_AT(why, file->path, line, "a timestamp comes before $enddefinitions");
        if (word.text[0] != '$' || same_word(word.text, "$end"))
            continue;
        char keyword[24] = "", text[SECTION_SIZE];
        append_text(keyword, sizeof keyword, "%s", word.text);
        result = vcd_read_section(vcd, text, sizeof text, why);
        if (result != READ_OK)
            break;
        if (same_word(keyword, "$enddefinitions"))
            return check_header(vcd, why);
        if (!take_section(vcd, keyword, text, why))
            return FAIL_AT(why, file->path, line, "%s", why->text);
    }
    if (result == READ_END)
        failure_set_at(why, file->path, file->line.number,
                       "the file ends before $enddefinitions; it is cut short, or not a VCD");
    return false;
}
