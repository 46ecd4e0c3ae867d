#include "sim/board/stimulus_script.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/board/stimulus_words.h"

typedef struct {
    const chip *part;
    bool has_console;
    word_cursor at;
    time_ps reached; /* the script's own times have come this far, on reached_line */
    uint64_t reached_line;
    bool has_waited; /* since the last absolute time, so that relative ones tell nothing */
} script_parser;

static const char *const keywords[] = {
    [STEP_WAIT] = "wait",   [STEP_SEND] = "send", [STEP_EXPECT] = "expect",
    [STEP_CLOSE] = "close", [STEP_OPEN] = "open", [STEP_STOP] = "stop",
};

static bool is_one_pin(pin_mask pins)
{
    return (pins & (pins - 1)) == 0;
}

/* A unit may stand apart from its number. */
static bool take_time(word_cursor *at, time_ps *time, failure *why)
{
    char text[2 * WORD_SIZE] = "";
    append_text(text, sizeof text, "%s", at->word);
    if (text[0] == '\0')
        return FAIL(why, "expected a time, such as 2us");
    next_word(at);
    const size_t length = strlen(text);
    append_text(text, sizeof text, " %s", at->word);
    if (at->word[0] != '\0' && strspn(text, "0123456789.,") == length &&
        parse_time(text, time, why)) {
        next_word(at);
        return true;
    }
    text[length] = '\0';
    return parse_time(text, time, why);
}

static bool take_step_time(script_parser *parser, script_step *step, failure *why)
{
    word_cursor *const at = &parser->at;
    if (at->word[0] == '-')
        return FAIL(why, "time runs backwards: '%s' is negative", at->word);
    if (at->word[0] == '+')
        *at = first_word(at->start + 1);
    else if (at->word[0] != '\0' && strchr("0123456789.", at->word[0]))
        step->absolute = true;
    else
        return true;
    if (!take_time(at, &step->time, why))
        return false;

    if (step->absolute && step->time < parser->reached)
        return FAIL(why,
                    "time runs backwards: %s is before the %s of line %" PRIu64
                    "; for a delay, write +TIME",
                    format_time(step->time).text, format_time(parser->reached).text,
                    parser->reached_line);
    if (step->absolute || !parser->has_waited) {
        parser->reached = step->time + (step->absolute ? 0 : parser->reached);
        parser->reached_line = step->line;
        parser->has_waited = false;
    }
    return parser->reached <= TIME_MAX ||
           FAIL(why, "the script lasts longer than %s", format_time(TIME_MAX).text);
}

static bool take_pins(script_parser *parser, pin_mask *pins, failure *why)
{
    const char *const name = parser->at.word;
    *pins = pins_named(name);
    if (name[0] == '\0')
        return FAIL(why, "expected a pin, such as P31");
    if (*pins == 0)
        return FAIL(why, "unknown pin '%s'; name a port (P2), one of its pins (P31) or RESET",
                    name);
    if (!chip_require_pins(parser->part, *pins, name, why))
        return false;
    next_word(&parser->at);
    return true;
}

static bool take_levels(word_cursor *at, pin_mask pins, pin_levels *levels, failure *why)
{
    const bool quoted = take_word(at, "\"") || take_word(at, "'");
    uint64_t number = 0;
    if (same_word(at->word, "z"))
        *levels = levels_all(pins, LEVEL_FLOAT);
    else if (same_word(at->word, "x"))
        *levels = levels_all(pins, LEVEL_UNKNOWN);
    else if (parse_number(at->word, is_one_pin(pins) ? 1 : UINT8_MAX, &number, why))
        *levels = levels_driving(pins, number << lowest_pin(pins));
    else
        return FAIL(why, "bad level '%s'; %s, z or x", at->word,
                    is_one_pin(pins) ? "a pin takes 0, 1"
                                     : "a port takes 0 to 255 (or 0x5A, 0b01011010)");
    next_word(at);
    return !quoted || take_word(at, "\"") || take_word(at, "'") ||
           FAIL(why, "the level has no closing quote");
}

/* A port that is part outputs stands for its inputs, if the value asks nothing of the rest. */
static bool leave_out_outputs(const chip *part, pin_mask *pins, pin_levels levels, failure *why)
{
    const pin_mask outputs = *pins & part->fixed_outputs;
    const pin_mask driven = is_one_pin(*pins) ? outputs : outputs & levels.high & ~levels.low;
    if (driven != 0)
        return FAIL(why, "%s is an output of the %s: a stimulus can wait for it, but not drive it",
                    pin_name(lowest_pin(driven)), part->name);
    *pins &= ~outputs;
    return true;
}

static bool take_settings(script_parser *parser, script_step *step, failure *why)
{
    word_cursor *const at = &parser->at;
    do {
        const word_cursor name = *at;
        pin_mask pins = 0;
        pin_levels levels = {0};
        if (!take_pins(parser, &pins, why))
            return false;
        if (!take_word(at, "="))
            return FAIL(why, "expected a level after %s, such as %s=0", name.word, name.word);
        if (!take_levels(at, pins, &levels, why) ||
            (step->kind == STEP_DRIVE && !leave_out_outputs(parser->part, &pins, levels, why)))
            return false;
        step->pins |= pins;
        step->levels = levels_replace(step->levels, pins, levels);
    } while (at->word[0] != '\0' && !same_word(at->word, "within"));
    return true;
}

static bool take_switch(script_parser *parser, script_step *step, failure *why)
{
    pin_mask a = 0, b = 0;
    if (!take_pins(parser, &a, why) || !take_pins(parser, &b, why))
        return false;
    step->pins = a | b;
    return (is_one_pin(a) && is_one_pin(b) && a != b) ||
           FAIL(why, "a switch joins two different pins, as in '%s P00 P10'", keywords[step->kind]);
}

static bool take_terminal_text(script_parser *parser, script_step *step, failure *why)
{
    if (!parser->has_console && !chip_require(parser->part, HAS_UART, "UART", why))
        return false;
    if (!take_text(&parser->at, &step->text, &step->length, why))
        return false;
    return step->kind == STEP_SEND || (step->length > 0 && step->length <= EXPECTED_TEXT_MAX) ||
           FAIL(why, "expect takes 1 to %d characters", EXPECTED_TEXT_MAX);
}

static bool take_limit(word_cursor *at, script_step *step, failure *why)
{
    return !take_word(at, "within") || take_time(at, &step->within, why);
}

static bool take_kind(word_cursor *at, step_kind *kind, failure *why)
{
    suggestion guess = {.typed = at->word};
    for (*kind = STEP_WAIT; *kind <= STEP_STOP; ++*kind) {
        if (take_word(at, keywords[*kind]))
            return true;
    }
    *kind = STEP_DRIVE;
    if (at->word[0] == '\0' || first_word(at->rest).word[0] == '=' || pins_named(at->word))
        return true;
    for (step_kind other = STEP_WAIT; other <= STEP_STOP; other++)
        suggestion_offer(&guess, keywords[other]);
    if (guess.best)
        return FAIL(why, "unknown step '%s'; did you mean %s?", at->word, guess.best);
    return FAIL(why,
                "unknown step or unit '%s'; a step is PIN=LEVEL, wait, send, expect, close, "
                "open or stop",
                at->word);
}

static bool take_operands(script_parser *parser, script_step *step, failure *why)
{
    switch (step->kind) {
    case STEP_DRIVE:
        return parser->at.word[0] == '\0' || take_settings(parser, step, why);
    case STEP_WAIT:
        return take_settings(parser, step, why) && take_limit(&parser->at, step, why);
    case STEP_SEND:
        return take_terminal_text(parser, step, why);
    case STEP_EXPECT:
        return take_terminal_text(parser, step, why) && take_limit(&parser->at, step, why);
    case STEP_CLOSE:
    case STEP_OPEN:
        return take_switch(parser, step, why);
    default:
        return true;
    }
}

static bool take_step(script_parser *parser, script_step *step, failure *why)
{
    if (!take_step_time(parser, step, why) || !take_kind(&parser->at, &step->kind, why) ||
        !take_operands(parser, step, why))
        return false;
    parser->has_waited |=
        step->kind == STEP_WAIT || step->kind == STEP_SEND || step->kind == STEP_EXPECT;
    return parser->at.word[0] == '\0' ||
           FAIL(why, "unexpected '%s'; a line holds one step", parser->at.word);
}

static bool make_room(script *parsed, failure *why)
{
    if (parsed->count == SCRIPT_STEP_MAX)
        return FAIL(why, "more than %d steps; a VCD stimulus can be any length", SCRIPT_STEP_MAX);
    if (parsed->count < parsed->capacity)
        return true;
    const size_t capacity = parsed->capacity ? 2 * parsed->capacity : 64;
    script_step *const steps = realloc(parsed->steps, capacity * sizeof *steps);
    if (!steps)
        return FAIL_NO_MEMORY(why);
    parsed->steps = steps;
    parsed->capacity = capacity;
    return true;
}

static bool add_step(script *parsed, script_parser *parser, uint64_t line, failure *why)
{
    if (!make_room(parsed, why))
        return false;
    script_step *const step = &parsed->steps[parsed->count++];
    *step = (script_step){.line = line, .within = TIME_NEVER};
    return take_step(parser, step, why);
}

bool script_read(script *parsed, text_reader *reader, const chip *part, bool has_console,
                 failure *why)
{
    script_parser parser = {.part = part, .has_console = has_console};
    text_line line;
    read_result result;
    while ((result = text_reader_next(reader, &line, why)) == READ_OK) {
        parser.at = first_word(line.text);
        if (parser.at.word[0] != '\0' && !add_step(parsed, &parser, line.number, why))
            return FAIL_AT(why, text_reader_path(reader), line.number, "%s", why->text);
    }
    return result == READ_END;
}

void script_free(script *parsed)
{
    for (size_t i = 0; i < parsed->count; i++)
        free(parsed->steps[i].text);
    free(parsed->steps);
    *parsed = (script){0};
}
