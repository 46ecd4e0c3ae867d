/* How text is stored in a file, and its conversion to UTF-8. */
#ifndef Z8WAVE_PINS_SUPPORT_ENCODING_H
#define Z8WAVE_PINS_SUPPORT_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* No conversion here makes more than this many bytes of one. */
enum { ENCODING_GROWTH_MAX = 3 };

typedef struct {
    size_t unit_size; /* 1 for UTF-8 and code pages, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
    uint32_t high_surrogate; /* the half of a pair that the last block ended with, or 0 */
} text_encoding;

/* From a byte-order mark, or else from where the zero bytes lie. */
text_encoding encoding_detect(const uint8_t *start, size_t size);

/* Turns whole units into 8-bit text, and returns its length. */
size_t encoding_narrow(text_encoding *encoding, const uint8_t *bytes, size_t size, char *text);

/* Makes plain UTF-8 of a NUL-terminated line, and returns its length. Bytes that are not UTF-8
 * are taken as Windows-1252, fixed spaces become blanks, and invisible marks go. */
size_t encoding_tidy(const char *line, char *tidy);

#endif
