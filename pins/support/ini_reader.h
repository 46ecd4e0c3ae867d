/* Board and part files: inih, fed through the text reader. */
#ifndef Z8WAVE_PINS_SUPPORT_INI_READER_H
#define Z8WAVE_PINS_SUPPORT_INI_READER_H

#include "pins/support/text_reader.h"

typedef struct {
    const char *section; /* "memory" of [memory rom] */
    const char *name;    /* "rom", or "" */
    const char *key;     /* NULL for the section's own line */
    const char *value;   /* trimmed, unquoted, without its comment */
    uint64_t line;
} ini_entry;

/* A handler that fails gives the cause; the reader adds the file and line. */
typedef bool ini_entry_handler(void *context, const ini_entry *entry, failure *why);

bool ini_read(text_reader *reader, ini_entry_handler *handler, void *context, failure *why);

#endif
