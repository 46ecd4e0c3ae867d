/* The assembler, with its listing. */
#include <stdlib.h>

#include "sim/asm/assembler.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    failure why = {""};
    const assembler_setup setup = {.listing = fopen("/dev/null", "w"), .no_includes = true};
    image *firmware = image_create();
    text_reader *reader = text_reader_of_bytes("fuzz.s", data, size, &why);
    if (!firmware || !setup.listing)
        abort();
    if (!reader || !assemble(reader, &setup, firmware, &why))
        fuzz_check_failure(&why);
    text_reader_close(reader);
    image_destroy(firmware);
    fclose(setup.listing);
    return 0;
}
