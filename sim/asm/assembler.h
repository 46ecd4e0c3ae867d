/* Z8 and Super8 source to an image; docs/assembler.md describes the language. */
#ifndef Z8WAVE_SIM_ASM_ASSEMBLER_H
#define Z8WAVE_SIM_ASM_ASSEMBLER_H

#include "pins/support/text_reader.h"
#include "sim/image/image.h"

typedef struct {
    const chip *part;           /* NULL leaves it to the source's CPU directive */
    uint16_t offset;            /* added to the address of each byte and label in the image */
    const char *const *defines; /* each NAME or NAME=VALUE */
    size_t define_count;
    const char *const *include_folders;
    size_t include_folder_count;
    FILE *listing;    /* written only if the source assembles */
    bool no_includes; /* for source that must not reach the file system */
} assembler_setup;

/* Fills an empty image, its labels included, and adds the included files to its inputs. Reports
 * the first error. */
bool assemble(text_reader *source, const assembler_setup *setup, image *firmware, failure *why);

#endif
