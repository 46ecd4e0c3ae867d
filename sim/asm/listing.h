/* The listing: each source line beside its address and bytes, then the names. Every function
 * accepts NULL as no listing. */
#ifndef Z8WAVE_SIM_ASM_LISTING_H
#define Z8WAVE_SIM_ASM_LISTING_H

#include <stdio.h>

#include "sim/asm/names.h"

enum { LISTING_ROW_BYTES = 4 };

/* Starts as {.stream}. */
typedef struct listing {
    FILE *stream;
    source_place place;
    const char *text; /* of the line in hand, until it is printed */
    bool expanded;
    char address[8], code[24];
    size_t byte_count;
} listing;

/* The text must last until the line ends, which the next to begin also brings about. */
void listing_begin_line(listing *list, source_place place, bool expanded, const char *text);
void listing_set_address(listing *list, uint16_t address);
void listing_set_value(listing *list, asm_value value);
void listing_add_byte(listing *list, uint16_t address, uint8_t byte);
void listing_end_line(listing *list);

/* Fails only for lack of memory. */
bool listing_write_names(listing *list, const name_table *names);

#endif
