/* A step of the build: assembles BASIC/Debug, and prints the C that defines basic_rom. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/image/image.h"

enum { BYTES_PER_ROW = 16, ERASED = 0xFF };

static bool print_rom(const image *firmware, const chip *part, failure *why)
{
    for (size_t address = part->rom_size; address < IMAGE_SIZE; address++) {
        if (firmware->present[address])
            return FAIL(why, "the byte at %04zXh is outside the ROM", address);
    }
    printf("#include \"sim/rom/basic.h\"\n\n"
           "const uint8_t *basic_rom(size_t *size)\n{\n"
           "    static const uint8_t rom[] = {");
    for (size_t address = 0; address < part->rom_size; address++) {
        printf("%s0x%02X,", address % BYTES_PER_ROW == 0 ? "\n        " : " ",
               firmware->present[address] ? firmware->bytes[address] : ERASED);
    }
    printf("\n    };\n    *size = sizeof rom;\n    return rom;\n}\n");
    return stream_flush(stdout, "standard output", why);
}

int main(int argc, char **argv)
{
    failure why = {"usage: embed SOURCE"};
    const chip *part = argc == 2 ? chip_named("z8671", &why) : NULL;
    image *firmware = part ? image_load(argv[1], part, 0, &why) : NULL;
    const bool printed = firmware && print_rom(firmware, part, &why);
    image_destroy(firmware);
    if (!printed)
        fprintf(stderr, "%s\n", why.text);
    return printed ? EXIT_SUCCESS : EXIT_FAILURE;
}
