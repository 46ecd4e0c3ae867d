/* Intel HEX and S-records. What loads must come back the same from both writers. */
#include <stdlib.h>
#include <string.h>

#include "sim/image/records.h"
#include "tests/fuzz/fuzz.h"

static image *load(const void *data, size_t size)
{
    failure why = {""};
    image *firmware = image_create();
    text_reader *reader = text_reader_of_bytes("fuzz.hex", data, size, &why);
    if (!firmware)
        abort();
    if (!reader || !records_read(reader, IMAGE_HEX, 0, firmware, &why)) {
        fuzz_check_failure(&why);
        image_destroy(firmware);
        firmware = NULL;
    }
    text_reader_close(reader);
    return firmware;
}

static void require_round_trip(const image *firmware, void (*write)(const image *, FILE *))
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        abort();
    write(firmware, stream);
    fclose(stream);
    image *again = load(text, size);
    if (!again || memcmp(again->bytes, firmware->bytes, IMAGE_SIZE) != 0 ||
        memcmp(again->present, firmware->present, IMAGE_SIZE) != 0)
        abort();
    image_destroy(again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    image *firmware = load(data, size);
    if (firmware) {
        require_round_trip(firmware, intel_hex_write);
        require_round_trip(firmware, s_records_write);
    }
    image_destroy(firmware);
    return 0;
}
