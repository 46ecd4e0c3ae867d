/* The one reader under every text format. It streams lines of UTF-8 from files as people save
 * them: with a byte-order mark, in UTF-16 or a legacy code page, with any line end or none, a
 * trailing Ctrl-Z or NUL padding. */
#ifndef Z8WAVE_PINS_SUPPORT_TEXT_READER_H
#define Z8WAVE_PINS_SUPPORT_TEXT_READER_H

#include <stddef.h>

#include "pins/support/failure.h"

enum { TEXT_LINE_MAX = 1 << 20 };

typedef struct text_reader text_reader;

typedef struct {
    char *text; /* NUL-terminated, without its end; the caller may change it until the next read */
    size_t length;
    uint64_t number;
    bool unfinished; /* the file ended without a line end */
} text_line;

typedef enum { READ_OK, READ_END, READ_FAILED } read_result;

/* The path "-" is standard input. NULL on failure. */
text_reader *text_reader_open(const char *path, failure *why);

/* Reads the caller's bytes, which must outlive the reader; `name` stands for a path. */
text_reader *text_reader_of_bytes(const char *name, const void *bytes, size_t size, failure *why);

/* The file's first raw bytes (at least 512, if it has them), to tell its format before reading. */
const uint8_t *text_reader_peek(const text_reader *reader, size_t *size);

/* Raw bytes in place of lines, for a stream that turns out to be binary. 0 at the end. */
size_t text_reader_raw(text_reader *reader, void *bytes, size_t size);

read_result text_reader_next(text_reader *reader, text_line *line, failure *why);
const char *text_reader_path(const text_reader *reader);

/* Accepts NULL. */
void text_reader_close(text_reader *reader);

#endif
