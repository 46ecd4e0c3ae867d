/* A part file; each part that it defines must then be found by its name. */
#include <stdlib.h>

#include "tests/fuzz/fuzz.h"
#include "timing/part_keys.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    failure why = {""};
    part_library *const library = part_library_create(&why);
    if (!library)
        return 0;
    text_reader *const reader = text_reader_of_bytes("fuzz.ini", data, size, &why);
    if (!reader || !part_library_read(library, reader, &why))
        fuzz_check_failure(&why);
    for (const library_part *part = library->first; part; part = part->next) {
        if (part->origin == ORIGIN_USER && !part_named(library, part->name, &why))
            abort();
    }
    text_reader_close(reader);
    part_library_destroy(library);
    return 0;
}
