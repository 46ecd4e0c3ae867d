/* Intel HEX and S-records: lines of hexadecimal bytes, each with a count and a checksum. */
#ifndef Z8WAVE_SIM_IMAGE_RECORDS_H
#define Z8WAVE_SIM_IMAGE_RECORDS_H

#include "pins/support/text_reader.h"
#include "sim/image/image.h"

/* IMAGE_HEX or IMAGE_S_RECORDS if the text starts as a record of that format, else UNNAMED. */
image_format record_format_of(const char *text);

/* Reads to the end. The first record tells the format, and else `named` does. */
bool records_read(text_reader *reader, image_format named, uint16_t offset, image *firmware,
                  failure *why);

void intel_hex_write(const image *firmware, FILE *stream);
void s_records_write(const image *firmware, FILE *stream);

#endif
