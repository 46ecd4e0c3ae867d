#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"
#include "sim/image/records.h"

enum { HEX_DATA, HEX_END, HEX_SEGMENT, HEX_SEGMENT_START, HEX_LINEAR, HEX_LINEAR_START };

/* The bytes of a record that its count leaves out. */
enum { HEX_UNCOUNTED = 5, S_UNCOUNTED = 1 };

enum { RECORD_MAX = UINT8_MAX + HEX_UNCOUNTED, SHORTEST_RECORD_DIGITS = 8 };

static const char hex_digits[] = "0123456789ABCDEFabcdef";

typedef struct {
    image *firmware;
    uint64_t offset, base;
    uint64_t line;
    uint64_t end_line; /* of the record that ended the data, or 0 */
    bool closed;       /* not even a closing record may follow */
    uint64_t data_records;
    uint8_t bytes[RECORD_MAX]; /* of the current record, from its count to its checksum */
    size_t size;
} record_file;

image_format record_format_of(const char *text)
{
    if (text[0] == ':' && strspn(text + 1, hex_digits) >= SHORTEST_RECORD_DIGITS)
        return IMAGE_HEX;
    if ((text[0] == 'S' || text[0] == 's') && strspn(text + 1, hex_digits) > SHORTEST_RECORD_DIGITS)
        return IMAGE_S_RECORDS;
    return IMAGE_UNNAMED;
}

static uint8_t byte_of(const char *digits)
{
    return (uint8_t)strtoul((const char[]){digits[0], digits[1], '\0'}, NULL, 16);
}

static bool decode(record_file *file, const char *digits, size_t uncounted, uint8_t total,
                   failure *why)
{
    const size_t length = strspn(digits, hex_digits);
    const char *rest = digits + length + strspn(digits + length, BLANKS);
    if (*rest != '\0' && *rest != ';')
        return FAIL(why, "expected a hexadecimal digit at '%.12s'", digits + length);
    if (length < 2)
        return FAIL(why, "the record is cut short");
    file->size = byte_of(digits) + uncounted;
    if (length != 2 * file->size)
        return FAIL(why, "the record is %s: it has %zu digits, and its count calls for %zu",
                    length < 2 * file->size ? "cut short" : "too long", length, 2 * file->size);
    uint8_t checksum = total;
    for (size_t i = 0; i < file->size; i++) {
        file->bytes[i] = byte_of(digits + 2 * i);
        if (i + 1 < file->size)
            checksum = (uint8_t)(checksum - file->bytes[i]);
    }
    if (checksum != file->bytes[file->size - 1])
        return FAIL(why, "bad checksum: the record has %02X, but its bytes give %02X",
                    file->bytes[file->size - 1], checksum);
    return true;
}

static uint64_t big_endian(const uint8_t *bytes, size_t count)
{
    uint64_t number = 0;
    for (size_t i = 0; i < count; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* The data runs from `first` up to the checksum. */
static bool store(record_file *file, uint64_t address, size_t first, failure *why)
{
    file->data_records++;
    for (size_t i = first; i + 1 < file->size; i++) {
        if (!image_put(file->firmware, file->offset + address++, file->bytes[i], file->line, why))
            return false;
    }
    return true;
}

static bool may_follow(const record_file *file, bool closing, failure *why)
{
    if (file->end_line == 0 || (closing && !file->closed))
        return true;
    return FAIL(why,
                "a record after the end record on line %" PRIu64
                "; if two files were joined, load each by itself",
                file->end_line);
}

static bool end_here(record_file *file, bool closed)
{
    file->end_line = file->line;
    file->closed = closed;
    return true;
}

static bool read_hex_record(record_file *file, const char *text, failure *why)
{
    static const uint8_t counts[] = {[HEX_END] = 0,
                                     [HEX_SEGMENT] = 2,
                                     [HEX_SEGMENT_START] = 4,
                                     [HEX_LINEAR] = 2,
                                     [HEX_LINEAR_START] = 4};
    if (text[0] != ':')
        return FAIL(why, "not an Intel HEX record, which starts with ':'");
    if (!decode(file, text + 1, HEX_UNCOUNTED, 0x00, why))
        return false;
    const uint8_t count = file->bytes[0], type = file->bytes[3];
    const uint64_t address = big_endian(file->bytes + 1, 2);
    if (!may_follow(file, type == HEX_END, why))
        return false;
    if (type == HEX_DATA && count == 0 && address == 0)
        return end_here(file, false);
    if (type == HEX_DATA)
        return store(file, file->base + address, 4, why);
    if (type >= COUNT_OF(counts))
        return FAIL(why, "unknown record type %02X; Intel HEX has 00 to 05", type);
    if (count != counts[type])
        return FAIL(why, "a record of type %02X holds %u bytes, not %u", type, counts[type], count);
    if (type == HEX_SEGMENT || type == HEX_LINEAR)
        file->base = big_endian(file->bytes + 4, 2) << (type == HEX_SEGMENT ? 4 : 16);
    return type != HEX_END || end_here(file, true);
}

static bool read_s_record(record_file *file, const char *text, failure *why)
{
    enum { HEADER = 0, LAST_DATA = 3, FIRST_CLOSING = 7 };
    static const uint8_t address_sizes[10] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    if ((text[0] != 'S' && text[0] != 's') || !isdigit((unsigned char)text[1]))
        return FAIL(why, "not an S-record, which starts with S and a digit");
    const int type = text[1] - '0';
    const size_t address_size = address_sizes[type];
    if (address_size == 0)
        return FAIL(why, "unknown record type S%d", type);
    if (!decode(file, text + 2, S_UNCOUNTED, 0xFF, why) ||
        !may_follow(file, type >= FIRST_CLOSING, why))
        return false;
    if (file->size < address_size + 2)
        return FAIL(why, "the record is too short for the address of an S%d", type);
    const uint64_t address = big_endian(file->bytes + 1, address_size);
    if (type <= LAST_DATA)
        return type == HEADER || store(file, address, 1 + address_size, why);
    if (type < FIRST_CLOSING && address != file->data_records)
        return FAIL(why, "this S%d counts %" PRIu64 " data records, but the file has %" PRIu64,
                    type, address, file->data_records);
    return end_here(file, type >= FIRST_CLOSING);
}

static bool read_record(record_file *file, image_format format, const char *text, failure *why)
{
    if (format == IMAGE_HEX)
        return read_hex_record(file, text, why);
    if (format == IMAGE_S_RECORDS)
        return read_s_record(file, text, why);
    return FAIL(why, "neither Intel HEX nor S-records; a raw binary's name must end in .bin or "
                     ".rom, and a source's in .s or .asm");
}

bool records_read(text_reader *reader, image_format named, uint16_t offset, image *firmware,
                  failure *why)
{
    const char *path = text_reader_path(reader);
    record_file file = {.firmware = firmware, .offset = offset};
    image_format format = named;
    text_line line;
    read_result result;
    while ((result = text_reader_next(reader, &line, why)) == READ_OK) {
        const char *text = unquote(line.text);
        if (text[0] == '\0' || text[0] == ';' || text[0] == '#')
            continue;
        if (file.line == 0 && record_format_of(text) != IMAGE_UNNAMED)
            format = record_format_of(text);
        file.line = line.number;
        if (!read_record(&file, format, text, why))
            return FAIL_AT(why, path, line.number, "%s", why->text);
    }
    if (result == READ_END && file.line != 0 && file.end_line == 0)
        return FAIL_AT(why, path, file.line, "the file is cut short: it has no end record (%s)",
                       format == IMAGE_HEX ? ":00000001FF" : "S9030000FC");
    return result == READ_END;
}
