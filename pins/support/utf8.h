/* Single characters of UTF-8. */
#ifndef Z8WAVE_PINS_SUPPORT_UTF8_H
#define Z8WAVE_PINS_SUPPORT_UTF8_H

#include <stddef.h>
#include <stdint.h>

enum { UTF8_LENGTH_MAX = 4, UTF8_REPLACEMENT = 0xFFFD };

/* The length of the character that NUL-terminated `text` begins with, or 0 if it is not valid. */
size_t utf8_decode(const char *text, uint32_t *character);

/* Returns how many bytes it wrote. What is no character becomes UTF8_REPLACEMENT. */
size_t utf8_encode(uint32_t character, char *bytes);

#endif
