#include "pins/support/text_reader.h"

#include <endian.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/encoding.h"
#include "pins/support/stop_signals.h"

enum { BLOCK_SIZE = 1 << 16, CONTROL_Z = 0x1A, CPM_RECORD_SIZE = 128, DETECT_SIZE = 1024 };

/* After the text: a line end that stops the scan, and the rest of the word that it reads. */
enum { SENTINEL_SIZE = sizeof(uint64_t) };

typedef struct {
    char *bytes;
    size_t capacity;
} buffer;

struct text_reader {
    char *next, *end; /* the unread part of `text` */
    uint64_t line_number;
    buffer text, tidy;
    bool text_ended;
    text_encoding encoding;
    FILE *stream;
    char *path;
    int error;
    size_t raw_next, raw_size; /* of the last block read */
    uint8_t raw[BLOCK_SIZE];
};

static bool reserve(buffer *room, size_t size)
{
    if (size <= room->capacity)
        return true;
    char *grown = realloc(room->bytes, size);
    if (grown == NULL)
        return false;
    *room = (buffer){grown, size};
    return true;
}

static void read_block(text_reader *reader)
{
    reader->raw_next = 0;
    reader->raw_size = read_until_stopped(reader->stream, reader->raw, BLOCK_SIZE, &reader->error);
}

static void set_unread_text(text_reader *reader, size_t length)
{
    reader->next = reader->text.bytes;
    reader->end = reader->next + length;
    memset(reader->end, '\n', SENTINEL_SIZE);
}

/* Takes over `stream`, which is NULL if it could not be opened. */
static text_reader *reader_of_stream(const char *path, FILE *stream, failure *why)
{
    if (stream == NULL) {
        failure_set_at(why, path, 0, "cannot open: %s", strerror(errno));
        return NULL;
    }
    text_reader *reader = calloc(1, sizeof *reader);
    if (reader != NULL) {
        reader->stream = stream;
        reader->path = strdup(path);
        read_block(reader);
    } else if (stream != stdin) {
        fclose(stream);
    }
    if (reader == NULL || reader->path == NULL || !reserve(&reader->text, SENTINEL_SIZE) ||
        reader->error != 0) {
        failure_set_at(why, path, 0, "cannot read: %s",
                       strerror(reader != NULL && reader->error != 0 ? reader->error : ENOMEM));
        text_reader_close(reader);
        return NULL;
    }
    set_unread_text(reader, 0);
    reader->encoding = encoding_detect(
        reader->raw, reader->raw_size < DETECT_SIZE ? reader->raw_size : DETECT_SIZE);
    return reader;
}

text_reader *text_reader_open(const char *path, failure *why)
{
    return reader_of_stream(path, strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe"), why);
}

text_reader *text_reader_of_bytes(const char *name, const void *bytes, size_t size, failure *why)
{
    return reader_of_stream(name, fmemopen(size > 0 ? (void *)bytes : "", size, "rb"), why);
}

const uint8_t *text_reader_peek(const text_reader *reader, size_t *size)
{
    *size = reader->raw_size;
    return reader->raw;
}

size_t text_reader_raw(text_reader *reader, void *bytes, size_t size)
{
    size_t held = reader->raw_size - reader->raw_next;
    if (held > size)
        held = size;
    memcpy(bytes, reader->raw + reader->raw_next, held);
    reader->raw_next += held;
    return held +
           read_until_stopped(reader->stream, (uint8_t *)bytes + held, size - held, &reader->error);
}

/* CP/M ends text with Ctrl-Z, and leaves whatever was there in the rest of the last record. */
static size_t size_without_cpm_tail(const uint8_t *block, size_t size)
{
    if (size == 0 || size % CPM_RECORD_SIZE != 0)
        return size;
    const uint8_t *mark = memchr(block + size - CPM_RECORD_SIZE, CONTROL_Z, CPM_RECORD_SIZE);
    return mark != NULL && mark > block && mark[-1] == '\n' ? (size_t)(mark - block) : size;
}

static bool refuse_long_line(const text_reader *reader, failure *why)
{
    return FAIL_AT(why, reader->path, reader->line_number + 1,
                   "the line is longer than the limit of %d bytes; is this a text file?",
                   TEXT_LINE_MAX);
}

/* Adds a block to the unfinished line. */
static NEVER_INLINE bool refill(text_reader *reader, failure *why)
{
    size_t kept = (size_t)(reader->end - reader->next);
    if (kept > TEXT_LINE_MAX + 1)
        return refuse_long_line(reader, why);
    if (reader->raw_next == reader->raw_size)
        read_block(reader);
    if (reader->error != 0)
        return FAIL_AT(why, reader->path, 0, "cannot read: %s", strerror(reader->error));
    const uint8_t *block = reader->raw + reader->raw_next;
    size_t size = reader->raw_size - reader->raw_next;
    reader->raw_next = reader->raw_size;
    reader->text_ended = reader->raw_size < BLOCK_SIZE;
    if (reader->text_ended && reader->encoding.unit_size == 1)
        size = size_without_cpm_tail(block, size);

    memmove(reader->text.bytes, reader->next, kept);
    bool has_room = reserve(&reader->text, kept + size * ENCODING_GROWTH_MAX + SENTINEL_SIZE);
    if (has_room)
        kept += encoding_narrow(&reader->encoding, block, size, reader->text.bytes + kept);
    set_unread_text(reader, kept);
    return has_room || FAIL_NO_MEMORY(why);
}

/* The first byte that is a control character or not ASCII, eight bytes at a step. */
static inline char *skip_printable(char *text)
{
    const uint64_t each_byte = UINT64_C(0x0101010101010101);
    for (;; text += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, text, sizeof word);
        word = le64toh(word);
        uint64_t stops = ((word - each_byte * ' ') | word) & each_byte * 0x80;
        if (stops != 0)
            return text + __builtin_ctzll(stops) / 8;
    }
}

static inline char *find_line_end(char *text, bool *plain)
{
    for (*plain = true;; text++) {
        text = skip_printable(text);
        if (LIKELY(*text == '\n' || *text == '\r'))
            return text;
        *plain &= *text == '\t';
    }
}

static bool is_padding(char c)
{
    return c == '\0' || c == CONTROL_Z;
}

static NEVER_INLINE read_result tidy_line(text_reader *reader, text_line *line, failure *why)
{
    char *start = line->text, *end = start + line->length;
    while (start < end && is_padding(*start))
        start++;
    while (start < end && is_padding(end[-1]))
        end--;
    *end = '\0';
    size_t length = (size_t)(end - start);
    if (strlen(start) != length) {
        failure_set_at(why, reader->path, line->number,
                       "a NUL byte in the middle of the line; is this a text file?");
        return READ_FAILED;
    }
    if (!reserve(&reader->tidy, length * ENCODING_GROWTH_MAX + 1)) {
        failure_set_no_memory(why);
        return READ_FAILED;
    }
    line->text = reader->tidy.bytes;
    line->length = encoding_tidy(start, line->text);
    return line->length == 0 && line->unfinished ? READ_END : READ_OK;
}

read_result text_reader_next(text_reader *reader, text_line *line, failure *why)
{
    if (UNLIKELY(reader->next == reader->end && reader->text_ended))
        return READ_END;
    bool plain;
    char *stop = find_line_end(reader->next, &plain);
    /* A line end needs one byte after it, which may be the LF of a CR. */
    while (UNLIKELY(stop + 1 >= reader->end) && !reader->text_ended) {
        if (!refill(reader, why))
            return READ_FAILED;
        stop = find_line_end(reader->next, &plain);
    }
    if (UNLIKELY(reader->next == reader->end))
        return READ_END;
    size_t length = (size_t)(stop - reader->next);
    if (UNLIKELY(length > TEXT_LINE_MAX)) {
        refuse_long_line(reader, why);
        return READ_FAILED;
    }
    *line = (text_line){reader->next, length, ++reader->line_number, stop == reader->end};
    char *after = stop + 1 + (stop[0] == '\r' && stop[1] == '\n');
    reader->next = after < reader->end ? after : reader->end;
    *stop = '\0';
    return LIKELY(plain) ? READ_OK : tidy_line(reader, line, why);
}

const char *text_reader_path(const text_reader *reader)
{
    return reader->path;
}

void text_reader_close(text_reader *reader)
{
    if (reader == NULL)
        return;
    if (reader->stream != stdin)
        fclose(reader->stream);
    free(reader->text.bytes);
    free(reader->tidy.bytes);
    free(reader->path);
    free(reader);
}
