/* Firmware from Intel HEX, S-records, a raw binary or assembler source. */
#ifndef Z8WAVE_SIM_IMAGE_IMAGE_H
#define Z8WAVE_SIM_IMAGE_IMAGE_H

#include "pins/support/output_file.h"
#include "pins/support/paths.h"
#include "sim/chips.h"
#include "sim/image/symbols.h"

enum { IMAGE_SIZE = 0x10000, IMAGE_ERASED = 0xFF };

typedef struct {
    uint8_t bytes[IMAGE_SIZE];
    bool present[IMAGE_SIZE];
    uint32_t lines[IMAGE_SIZE]; /* the line of the file that gave each byte; 0 in a binary */
    bool raw;                   /* a binary, which has no addresses of its own */
    label_table *labels;        /* NULL unless it was source */
    path_list inputs;           /* the file, and those that it includes */
} image;

/* An empty image, or NULL if there is no memory. */
image *image_create(void);
void image_destroy(image *firmware);

/* Fails past 64K, or if the address already has another value; the caller adds the place. */
bool image_put(image *firmware, uint64_t address, uint8_t byte, uint64_t line, failure *why);

/* The lowest and highest addresses present, and how many are. */
typedef struct {
    uint32_t first, last, count;
} image_extent;

image_extent image_extent_of(const image *firmware);

typedef enum { IMAGE_UNNAMED, IMAGE_HEX, IMAGE_S_RECORDS, IMAGE_RAW, IMAGE_SOURCE } image_format;

image_format image_format_named(const char *path);

/* As named, but standard output gets HEX, and any other name a raw binary. */
image_format image_format_written(const char *path);

/* Tells the format by name and content. `offset` is where a binary goes, and is added to the
 * addresses in other formats. An empty image is an error. With no `part`, source chooses its own.
 */
image *image_load(const char *path, const chip *part, uint16_t offset, failure *why);

/* Writes the present bytes as HEX, S-records or raw, by the file's name. A raw file runs from the
 * first byte to the last, with FF in the gaps. */
void image_write(const image *firmware, output_file *file);

#endif
