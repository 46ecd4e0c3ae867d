#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"
#include "waveforms/read/decimal.h"
#include "waveforms/read/vcd_reader.h"

static bool vcd_open(void **state, recording_state *file, failure *why)
{
    vcd_reader *const vcd = *state = calloc(1, sizeof *vcd);
    if (!vcd)
        return FAIL_NO_MEMORY(why);
    vcd->file = file;
    vcd->rest = file->line.text;
    return vcd_read_header(vcd, why);
}

static void vcd_close(void *state)
{
    vcd_reader *const vcd = state;
    if (vcd)
        vcd_codes_free(&vcd->codes);
    free(vcd);
}

static read_result cut_short(const vcd_reader *vcd)
{
    vcd->file->cut_short = true;
    return READ_END;
}

/* A bad last word, with no line end after it, is where the file was cut. */
static NEVER_INLINE read_result malformed(const vcd_reader *vcd, const char *word,
                                          const char *cause, failure *why)
{
    const recording_state *const file = vcd->file;
    if (file->line.unfinished && vcd->rest[strspn(vcd->rest, BLANKS)] == '\0')
        return cut_short(vcd);
    failure_set_at(why, file->path, file->line.number, "'%.40s' %s", word, cause);
    return READ_FAILED;
}

/* Signed, or with a fraction or an exponent, which the standard forbids and some tools write. */
static NEVER_INLINE read_result read_unusual_time(const vcd_reader *vcd, const char *word,
                                                  timestamp *next, failure *why)
{
    decimal number;
    const char *const rest = decimal_read(word + 1, &number);
    if (!rest || *rest)
        return malformed(vcd, word, "is not a timestamp", why);
    tick_length tick = vcd->tick;
    timestamp origin;
    for (; number.exponent < 0 && tick.femtoseconds % 10 == 0; number.exponent++)
        tick = tick_length_of(tick.femtoseconds / 10);
    int64_t count = number.digits;
    if ((number.exponent == 0 || decimal_scaled(number, 0, &count)) &&
        stamp_at_tick(tick, count, next) && stamp_at_tick(vcd->tick, vcd->origin, &origin) &&
        llabs(next->time += origin.time) <= TIME_MAX)
        return READ_OK;
    failure_set_at(why, vcd->file->path, vcd->file->line.number, TIME_TOO_LARGE);
    return READ_FAILED;
}

static read_result read_time(const vcd_reader *vcd, vcd_word word, timestamp *next, failure *why)
{
    enum { SAFE_DIGITS = 18 };
    uint64_t count = 0;
    bool is_plain = word.length > 1 && word.length <= 1 + SAFE_DIGITS;
    for (size_t i = 1; i < word.length; i++) {
        const unsigned digit = (unsigned)(uint8_t)word.text[i] - '0';
        is_plain &= digit < 10;
        count = count * 10 + digit;
    }
    if (LIKELY(is_plain && stamp_at_tick(vcd->tick, (int64_t)count + vcd->origin, next)))
        return READ_OK;
    return read_unusual_time(vcd, word.text, next, why);
}

static ALWAYS_INLINE read_result apply_value(const vcd_reader *vcd, vcd_word value, vcd_word code,
                                             failure *why)
{
    recording_state *const file = vcd->file;
    const uint32_t channel = vcd_codes_find(&vcd->codes, code.text, code.length);
    if (UNLIKELY(channel == NO_CHANNEL))
        return malformed(vcd, code.text, "is the code of no declared signal", why);
    file->has_values = true;
    const route *const to = file->routes.of_channel[channel];
    if (!to)
        return READ_OK;
    file->value_line = file->line.number;
    if (LIKELY(route_value(to, value.text, value.length, &file->levels)))
        return READ_OK;
    failure cause;
    failure_set(&cause, "is not a value of %s", signal_full_name(&file->signals, to->signal).text);
    return malformed(vcd, value.text, cause.text, why);
}

static NEVER_INLINE read_result apply_to_next_word(vcd_reader *vcd, vcd_word value, failure *why)
{
    value.text = strdup(value.text);
    if (!value.text) {
        failure_set_no_memory(why);
        return READ_FAILED;
    }
    vcd_word code;
    read_result result = vcd_next_word(vcd, &code, why);
    if (result == READ_OK)
        result = apply_value(vcd, value, code, why);
    else if (result == READ_END)
        result = cut_short(vcd);
    free(value.text);
    return result;
}

static read_result read_vector(vcd_reader *vcd, vcd_word value, failure *why)
{
    vcd_word code;
    if (LIKELY(vcd_word_on_line(vcd, &code)))
        return apply_value(vcd, value, code, why);
    return apply_to_next_word(vcd, value, why);
}

static read_result read_scalar(vcd_reader *vcd, vcd_word word, failure *why)
{
    if (UNLIKELY(level_of_letter(word.text[0]) == NOT_A_LEVEL))
        return malformed(vcd, word.text, "is neither a value nor a timestamp", why);
    vcd_word code = {word.text + 1, word.length - 1};
    if (UNLIKELY(code.length == 0) && !vcd_word_on_line(vcd, &code))
        return malformed(vcd, word.text, "has no signal's code after it", why);
    return apply_value(vcd, (vcd_word){word.text, 1}, code, why);
}

static NEVER_INLINE read_result read_keyword(vcd_reader *vcd, const char *keyword, failure *why)
{
    static const char *const brackets[] = {"$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end"};
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        if (same_word(keyword, brackets[i]))
            return READ_OK;
    }
    if (!same_word(keyword, "$comment") && !same_word(keyword, "$vcdclose"))
        return malformed(vcd, keyword, "cannot come after $enddefinitions", why);
    char ignored[1];
    const read_result result = vcd_read_section(vcd, ignored, sizeof ignored, why);
    return result == READ_END ? cut_short(vcd) : result;
}

static read_result vcd_advance(void *state, timestamp *next, failure *why)
{
    vcd_reader *const vcd = state;
    vcd_word word;
    read_result result;
    while ((result = vcd_next_word(vcd, &word, why)) == READ_OK) {
        const char kind = word.text[0], lower = (char)(kind | 0x20);
        if (kind == '#')
            return read_time(vcd, word, next, why);
        if (lower == 'b')
            result = read_vector(vcd, (vcd_word){word.text + 1, word.length - 1}, why);
        else if (lower == 's' || lower == 'r')
            result = read_vector(vcd, word, why);
        else if (kind == '$')
            result = read_keyword(vcd, word.text, why);
        else
            result = read_scalar(vcd, word, why);
        if (UNLIKELY(result != READ_OK))
            break;
    }
    return result;
}

const capture_format vcd_capture = {vcd_open, vcd_advance, vcd_close};
