#include "sim/image/image.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/image/records.h"

image *image_create(void)
{
    return calloc(1, sizeof(image));
}

void image_destroy(image *firmware)
{
    if (!firmware)
        return;
    labels_destroy(firmware->labels);
    path_list_free(&firmware->inputs);
    free(firmware);
}

bool image_put(image *firmware, uint64_t address, uint8_t byte, uint64_t line, failure *why)
{
    if (address >= IMAGE_SIZE)
        return FAIL(why, "data at %" PRIX64 " lies past FFFF, the end of the 64K address space",
                    address);
    if (firmware->present[address] && firmware->bytes[address] != byte)
        return FAIL(why,
                    "conflicting data at %04" PRIX64 ": %02X here, but %02X from line %" PRIu32,
                    address, byte, firmware->bytes[address], firmware->lines[address]);
    firmware->bytes[address] = byte;
    firmware->present[address] = true;
    firmware->lines[address] = (uint32_t)line;
    return true;
}

image_extent image_extent_of(const image *firmware)
{
    image_extent extent = {0};
    for (uint32_t address = 0; address < IMAGE_SIZE; address++) {
        if (!firmware->present[address])
            continue;
        if (extent.count++ == 0)
            extent.first = address;
        extent.last = address;
    }
    return extent;
}

image_format image_format_named(const char *path)
{
    static const char *const extensions[][8] = {
        [IMAGE_HEX] = {".hex", ".ihx", ".ihex"},
        [IMAGE_S_RECORDS] = {".s19", ".s28", ".s37", ".srec", ".mot"},
        [IMAGE_RAW] = {".bin", ".rom", ".img"},
        [IMAGE_SOURCE] = {".s", ".asm", ".src", ".inc", ".z8", ".s8"},
    };
    for (size_t format = 0; format < COUNT_OF(extensions); format++) {
        for (const char *const *extension = extensions[format]; *extension; extension++) {
            if (path_has_extension(path, *extension))
                return (image_format)format;
        }
    }
    return IMAGE_UNNAMED;
}

image_format image_format_written(const char *path)
{
    const image_format format = strcmp(path, "-") == 0 ? IMAGE_HEX : image_format_named(path);
    return format == IMAGE_HEX || format == IMAGE_S_RECORDS ? format : IMAGE_RAW;
}

static void write_raw(const image *firmware, FILE *stream)
{
    const image_extent extent = image_extent_of(firmware);
    for (uint32_t address = extent.first; extent.count > 0 && address <= extent.last; address++)
        fputc(firmware->present[address] ? firmware->bytes[address] : IMAGE_ERASED, stream);
}

void image_write(const image *firmware, output_file *file)
{
    const image_format format = image_format_written(file->path);
    if (format == IMAGE_HEX)
        intel_hex_write(firmware, file->stream);
    else if (format == IMAGE_S_RECORDS)
        s_records_write(firmware, file->stream);
    else
        write_raw(firmware, file->stream);
}
