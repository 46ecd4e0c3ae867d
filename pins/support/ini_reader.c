#include "pins/support/ini_reader.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"

/* inih cuts long lines and headings, continues an indented line and passes over an empty section,
 * so it is shown one setting at a time, and only as much of it as it can take. */
enum { INIH_LINE_SIZE = 128 };

typedef struct {
    ini_entry_handler *handler;
    void *context;
    char *heading; /* holds entry.section and entry.name */
    ini_entry entry;
} ini_parser;

/* A ';' begins a comment anywhere outside quotes, a '#' only where a word could begin. */
static char *without_comment(char *text)
{
    text += strspn(text, BLANKS);
    for (char *at = text + quoted_length(text); *at != '\0'; at++) {
        if (*at == ';' || (*at == '#' && (at == text || strchr(BLANKS "]", at[-1]) != NULL))) {
            *at = '\0';
            break;
        }
    }
    return trim(text);
}

static bool read_heading(ini_parser *parser, char *text, failure *why)
{
    text = without_comment(text);
    char *close = strchr(text, ']');
    if (close == NULL)
        return FAIL(why, "the heading '%.80s' lacks its closing ']'", text);
    if (close[1] != '\0')
        return FAIL(why, "'%.80s' follows a heading; give it a line of its own", trim(close + 1));
    *close = '\0';
    free(parser->heading);
    parser->heading = strdup(trim(text + 1));
    if (parser->heading == NULL)
        return FAIL_NO_MEMORY(why);
    char *name = parser->heading + strcspn(parser->heading, BLANKS);
    if (name == parser->heading)
        return FAIL(why, "the heading names no section");
    if (*name != '\0')
        *name++ = '\0';
    parser->entry.section = parser->heading;
    parser->entry.name = unquote(name);
    parser->entry.key = NULL;
    parser->entry.value = "";
    return true;
}

static int measure_key(void *length, const char *section, const char *key, const char *value)
{
    (void)section;
    (void)value;
    *(size_t *)length = strlen(key);
    return 1;
}

static bool read_setting(ini_parser *parser, char *text, failure *why)
{
    char start[INIH_LINE_SIZE] = "";
    size_t key_length = 0;
    append_text(start, sizeof start, "%s", text);
    if (ini_parse_string(start, measure_key, &key_length) != 0 || key_length == 0)
        return FAIL(why, "expected 'key = value' or a [section], but found '%.80s'", text);
    char *value = text + key_length + strcspn(text + key_length, "=:") + 1;
    text[key_length] = '\0';
    if (parser->heading == NULL)
        return FAIL(why, "the key '%s' comes before any [section]", text);
    parser->entry.key = unquote(text);
    parser->entry.value = unquote(without_comment(value));
    return true;
}

static bool read_line(ini_parser *parser, char *text, failure *why)
{
    if (text[0] == '\0' || text[0] == ';' || text[0] == '#')
        return true;
    bool read = text[0] == '[' ? read_heading(parser, text, why) : read_setting(parser, text, why);
    return read && parser->handler(parser->context, &parser->entry, why);
}

bool ini_read(text_reader *reader, ini_entry_handler *handler, void *context, failure *why)
{
    ini_parser parser = {.handler = handler, .context = context};
    text_line line;
    read_result result;
    while ((result = text_reader_next(reader, &line, why)) == READ_OK) {
        parser.entry.line = line.number;
        if (!read_line(&parser, trim(line.text), why)) {
            failure_set_at(why, text_reader_path(reader), line.number, "%s", why->text);
            break;
        }
    }
    free(parser.heading);
    return result == READ_END;
}
