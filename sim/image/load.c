#include <stdlib.h>
#include <string.h>

#include "sim/asm/assembler.h"
#include "sim/image/records.h"

/* EPROM programmers often give the name .rom or .bin to a file of records. */
static bool starts_with_record(const text_reader *reader)
{
    char start[16] = "";
    size_t size;
    const uint8_t *bytes = text_reader_peek(reader, &size);
    memcpy(start, bytes, size < sizeof start ? size : sizeof start - 1);
    return record_format_of(start) != IMAGE_UNNAMED;
}

static bool load_raw(const char *path, uint16_t offset, image *firmware, failure *why)
{
    uint8_t *bytes;
    size_t size;
    if (!read_whole_file(path, IMAGE_SIZE, &bytes, &size, why))
        return false;
    bool fits = true;
    for (size_t i = 0; fits && i < size; i++)
        fits = image_put(firmware, offset + i, bytes[i], 0, why);
    free(bytes);
    firmware->raw = true;
    return fits ||
           FAIL_AT(why, path, 0, "its %zu bytes, loaded at %04X, run past FFFF", size, offset);
}

static bool load(text_reader *reader, const chip *part, uint16_t offset, image *firmware,
                 failure *why)
{
    const char *path = text_reader_path(reader);
    const image_format format = image_format_named(path);
    if (format == IMAGE_SOURCE)
        return assemble(reader, &(assembler_setup){.part = part, .offset = offset}, firmware, why);
    const bool loaded = format == IMAGE_RAW && !starts_with_record(reader)
                            ? load_raw(path, offset, firmware, why)
                            : records_read(reader, format, offset, firmware, why);
    if (loaded && image_extent_of(firmware).count == 0)
        return FAIL_AT(why, path, 0, "the image is empty: it holds no data");
    return loaded;
}

image *image_load(const char *path, const chip *part, uint16_t offset, failure *why)
{
    text_reader *reader = text_reader_open(path, why);
    if (!reader)
        return NULL;
    image *firmware = image_create();
    const bool loaded = firmware ? path_list_add(&firmware->inputs, path, why) &&
                                       load(reader, part, offset, firmware, why)
                                 : FAIL_NO_MEMORY(why);
    text_reader_close(reader);
    if (loaded)
        return firmware;
    image_destroy(firmware);
    return NULL;
}
