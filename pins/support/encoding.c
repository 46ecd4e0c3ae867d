#include "pins/support/encoding.h"

#include <string.h>

#include "pins/support/compiler.h"
#include "pins/support/utf8.h"

static text_encoding guess_from_zeros(const uint8_t *start, size_t size)
{
    while (size > 0 && start[size - 1] == 0)
        size--;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += start[i] == 0;
    /* ASCII in UTF-16 has its zeros all on one side; padding has them on both. */
    bool big_endian = zeros[0] > zeros[1];
    size_t many = zeros[!big_endian], few = zeros[big_endian];
    bool wide = many * 16 > size && few * 8 <= many;
    return (text_encoding){.unit_size = wide ? 2 : 1, .big_endian = big_endian};
}

text_encoding encoding_detect(const uint8_t *start, size_t size)
{
    static const struct {
        const char *bytes;
        size_t size;
        bool big_endian;
    } marks[] = {
        {"\xFF\xFE\0\0", 4, false},
        {"\0\0\xFE\xFF", 4, true},
        {"\xFF\xFE", 2, false},
        {"\xFE\xFF", 2, true},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (size >= marks[i].size && memcmp(start, marks[i].bytes, marks[i].size) == 0)
            return (text_encoding){.unit_size = marks[i].size, .big_endian = marks[i].big_endian};
    }
    return guess_from_zeros(start, size);
}

size_t encoding_narrow(text_encoding *encoding, const uint8_t *bytes, size_t size, char *text)
{
    size_t width = encoding->unit_size, length = 0;
    if (width == 1) {
        memcpy(text, bytes, size);
        return size;
    }
    for (size_t at = 0; at + width <= size; at += width) {
        uint32_t code = 0, high = encoding->high_surrogate;
        for (size_t i = 0; i < width; i++)
            code = code << 8 | bytes[at + (encoding->big_endian ? i : width - 1 - i)];
        encoding->high_surrogate = code >= 0xD800 && code < 0xDC00 ? code : 0;
        if (high != 0 && code >= 0xDC00 && code < 0xE000)
            code = 0x10000 + ((high - 0xD800) << 10) + (code - 0xDC00);
        else if (high != 0)
            length += utf8_encode(UTF8_REPLACEMENT, text + length);
        if (encoding->high_surrogate == 0)
            length += utf8_encode(code, text + length);
    }
    return length;
}

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t unlike_latin_1[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? unlike_latin_1[byte - 0x80] : byte;
}

static bool is_fixed_space(uint32_t character)
{
    return character == 0xA0 || (character >= 0x2000 && character <= 0x200A) ||
           character == 0x202F || character == 0x3000;
}

static bool is_invisible(uint32_t character)
{
    return character == 0xFEFF || character == 0x200B || character == 0x2060;
}

size_t encoding_tidy(const char *line, char *tidy)
{
    size_t length = 0;
    while (*line != '\0') {
        uint32_t character;
        size_t taken = utf8_decode(line, &character);
        if (taken == 0) {
            character = from_windows_1252((uint8_t)*line);
            taken = 1;
        }
        line += taken;
        if (!is_invisible(character))
            length += utf8_encode(is_fixed_space(character) ? ' ' : character, tidy + length);
    }
    tidy[length] = '\0';
    return length;
}
