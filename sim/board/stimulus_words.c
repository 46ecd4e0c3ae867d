#include "sim/board/stimulus_words.h"

#include <stdlib.h>
#include <string.h>

#include "pins/pinout.h"
#include "pins/support/words.h"

#define QUOTES "\"'"
#define COMMENT_MARKS "#;"

static const char escape_letters[] = "abefnrtv\\\"'?";
static const char escape_bytes[] = "\a\b\033\f\n\r\t\v\\\"'?";

word_cursor first_word(const char *line)
{
    word_cursor at = {.rest = line};
    next_word(&at);
    return at;
}

void next_word(word_cursor *at)
{
    at->start = at->rest + strspn(at->rest, BLANKS);
    size_t length = strcspn(at->start, BLANKS QUOTES COMMENT_MARKS "=");
    if (length == 0 && *at->start != '\0' && !strchr(COMMENT_MARKS, *at->start))
        length = 1;
    at->rest = at->start + length;
    at->word[0] = '\0';
    append_text(at->word, sizeof at->word, "%.*s", (int)length, at->start);
}

bool take_word(word_cursor *at, const char *word)
{
    const bool found = same_word(at->word, word);
    if (found)
        next_word(at);
    return found;
}

/* Reads what follows a backslash. */
static bool take_escape(const char **cursor, uint8_t *byte, failure *why)
{
    const char *const escape = *cursor;
    const char *const letter = *escape ? strchr(escape_letters, *escape) : NULL;
    if (letter) {
        *byte = (uint8_t)escape_bytes[letter - escape_letters];
        ++*cursor;
        return true;
    }

    const bool hexadecimal = *escape == 'x' || *escape == 'X';
    const char *const allowed = hexadecimal ? "0123456789abcdefABCDEF" : "01234567";
    const char *next = escape + hexadecimal;
    char digits[4] = "";
    for (size_t i = 0; i < (hexadecimal ? 2U : 3U) && *next && strchr(allowed, *next); i++)
        digits[i] = *next++;
    const unsigned long value = strtoul(digits, NULL, hexadecimal ? 16 : 8);
    if (digits[0] == '\0' || value > UINT8_MAX)
        return FAIL(why, "bad escape at '\\%.3s'; use C's, such as \\r, \\x1B or \\\\", escape);
    *byte = (uint8_t)value;
    *cursor = next;
    return true;
}

bool take_text(word_cursor *at, uint8_t **text, size_t *length, failure *why)
{
    const char quote = at->word[0];
    if (quote == '\0' || !strchr(QUOTES, quote))
        return FAIL(why, "expected text in plain quotes, such as \"RUN\\r\"");
    const char *next = at->rest;
    *length = 0;
    *text = malloc(strlen(next) + 1);
    if (!*text)
        return FAIL_NO_MEMORY(why);
    while (*next != quote) {
        if (*next == '\0')
            return FAIL(why, "the text has no closing quote");
        uint8_t byte = (uint8_t)*next++;
        if (byte == '\\' && !take_escape(&next, &byte, why))
            return false;
        (*text)[(*length)++] = byte;
    }
    *at = first_word(next + 1);
    return true;
}

spelling spell_text(const uint8_t *text, size_t length)
{
    spelling out = {"\""};
    const size_t room = sizeof out.text - sizeof "\\xFF\"...";
    size_t i = 0;
    for (; i < length && strlen(out.text) < room; i++) {
        const char *const escape = text[i] ? strchr(escape_bytes, text[i]) : NULL;
        if (escape && *escape != '?' && *escape != '\'')
            append_text(out.text, sizeof out.text, "\\%c", escape_letters[escape - escape_bytes]);
        else if (text[i] < ' ' || text[i] > '~')
            append_text(out.text, sizeof out.text, "\\x%02X", text[i]);
        else
            append_text(out.text, sizeof out.text, "%c", text[i]);
    }
    append_text(out.text, sizeof out.text, "\"%s", i < length ? "..." : "");
    return out;
}

static char level_letter(pin_levels levels, pin which)
{
    return "z01x"[level_of(levels, which)];
}

static void spell_port(spelling *out, uint8_t port, pin_levels levels)
{
    append_text(out->text, sizeof out->text, "%s=", port_name(port));
    if (port_of(levels_defined(levels), port) == UINT8_MAX) {
        append_text(out->text, sizeof out->text, "0x%02X", port_of(levels.high, port));
        return;
    }
    for (int bit = 7; bit >= 0; bit--)
        append_text(out->text, sizeof out->text, "%c", level_letter(levels, (pin)(8 * port + bit)));
}

spelling spell_levels(pin_mask pins, pin_levels levels)
{
    spelling out = {""};
    while (pins != 0) {
        const pin first = lowest_pin(pins);
        const uint8_t port = (uint8_t)(first / 8);
        if (out.text[0] != '\0')
            append_text(out.text, sizeof out.text, " ");
        if (port < PORT_COUNT && port_of(pins, port) == UINT8_MAX) {
            spell_port(&out, port, levels);
            pins &= ~PORT_MASK(port);
        } else {
            append_text(out.text, sizeof out.text, "%s=%c", pin_name(first),
                        level_letter(levels, first));
            pins &= pins - 1;
        }
    }
    return out;
}
