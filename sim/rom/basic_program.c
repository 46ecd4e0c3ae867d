#include "sim/rom/basic_program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE = 0x1B, PROGRAM_MAX = 1 << 20 };

static bool add_line(basic_program *program, const char *text, failure *why)
{
    const size_t length = strlen(text);
    if (program->size + length + 1 > program->capacity) {
        const size_t capacity = 2 * program->capacity + length + 1;
        uint8_t *keys = realloc(program->keys, capacity);
        if (!keys)
            return FAIL_NO_MEMORY(why);
        program->keys = keys;
        program->capacity = capacity;
    }
    memcpy(program->keys + program->size, text, length + 1);
    program->size += length;
    program->keys[program->size++] = '\r';
    return true;
}

/* The interpreter clears bit 7, which would turn the bytes of UTF-8 into editing keys. */
static bool keep_to_ascii(text_line *line)
{
    static const char no_break_space[] = "\xC2\xA0";
    bool foreign = false;
    size_t kept = 0;
    for (size_t i = 0; i < line->length; i++) {
        const uint8_t byte = (uint8_t)line->text[i];
        if (byte == '\t' || strncmp(line->text + i, no_break_space, 2) == 0) {
            line->text[kept++] = ' ';
        } else if (byte >= 0xC0) {
            line->text[kept++] = '?';
            foreign = true;
        } else if (byte < 0x80) {
            line->text[kept++] = (char)byte;
        }
    }
    line->text[kept] = '\0';
    return foreign;
}

static char *trimmed(char *text)
{
    text += strspn(text, " ");
    for (size_t end = strlen(text); end > 0 && text[end - 1] == ' '; end--)
        text[end - 1] = '\0';
    return text;
}

/* Blanks and letter case mean nothing to the interpreter. */
static bool is_run_command(const char *text)
{
    for (const char *letter = "RUN"; *letter; letter++) {
        text += strspn(text, " ");
        if (toupper((unsigned char)*text++) != *letter)
            return false;
    }
    return true;
}

/* After a RUN, a line of numbers alone is a reply to INPUT. */
static bool is_program_line(const char *text)
{
    return isdigit((unsigned char)text[0]) && text[strspn(text, "0123456789 ,+-*/%")] != '\0';
}

static bool check_line(const char *text, const char *path, uint64_t number, failure *why)
{
    if (strlen(text) > BASIC_LINE_MAX) {
        return FAIL_AT(why, path, number,
                       "the line has %zu characters and BASIC/Debug takes %d; split it",
                       strlen(text), BASIC_LINE_MAX);
    }
    if (strchr(text, '\b') || strchr(text, ESCAPE))
        return FAIL_AT(why, path, number, "a backspace or an escape cannot be typed; remove it");
    return true;
}

bool basic_program_read(basic_program *program, text_reader *reader, failure *why)
{
    const char *path = text_reader_path(reader);
    bool needs_run = false;
    text_line line;
    read_result result;
    while ((result = text_reader_next(reader, &line, why)) == READ_OK) {
        if (keep_to_ascii(&line) && program->foreign_line == 0)
            program->foreign_line = line.number;
        const char *text = trimmed(line.text);
        if (*text == '\0')
            continue;
        if (!check_line(text, path, line.number, why) || !add_line(program, text, why))
            return false;
        if (program->size > PROGRAM_MAX)
            return FAIL_AT(why, path, line.number, "this is far more than a Z8 can hold");
        needs_run = is_program_line(text) || (needs_run && !is_run_command(text));
    }
    if (result == READ_FAILED)
        return false;
    if (program->size == 0)
        return FAIL_AT(why, path, 0, "the BASIC program is empty");
    return !needs_run || add_line(program, "RUN", why);
}
