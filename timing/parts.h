/* The library of memories, latches and glue: the built-in parts, and the user's. */
#ifndef Z8WAVE_TIMING_PARTS_H
#define Z8WAVE_TIMING_PARTS_H

#include <stddef.h>

#include "pins/support/failure.h"
#include "timing/figures.h"

enum { PART_SOURCE_SIZE = 160 };

typedef enum { PART_MEMORY, PART_LATCH, PART_GLUE } part_kind;
typedef enum { ORIGIN_MAKER, ORIGIN_GENERIC, ORIGIN_USER } part_origin;

/* A mask of reasons to trust its figures less. */
typedef enum { CAVEAT_NONE, CAVEAT_SECOND_HAND = 1, CAVEAT_25_C = 2 } part_caveat;

typedef struct library_part {
    char name[DEVICE_NAME_SIZE];
    const char *stem;    /* its name without the grade; NULL for a user's part */
    const char *generic; /* the stem that it shares with other makers' parts, or NULL */
    uint16_t grade_ns;   /* the access time that its grade stands for; else 0 */
    part_kind kind;
    part_origin origin;
    uint8_t caveats;
    memory_type type;
    uint32_t size; /* 0 if unknown */
    uint16_t page_size;
    figure figures[MEMORY_FIGURE_COUNT]; /* by memory_figure or latch_figure; glue has one */
    char source[PART_SOURCE_SIZE];       /* for a generic part, those that it is the worst of */
    struct library_part *next;
} library_part;

/* Its parts never move. */
typedef struct part_library {
    library_part *first, *last;
} part_library;

/* With the built-in parts. */
part_library *part_library_create(failure *why);
void part_library_destroy(part_library *library);

/* A new part at the end, which lacks every figure. NULL if there is no memory. */
library_part *part_library_add(part_library *library, part_kind kind, part_origin origin);

/* Finds a name as people type it: in any case, with package letters, and with its grade as a
 * maker's code or in nanoseconds. The failure suggests the nearest. */
const library_part *part_named(const part_library *library, const char *name, failure *why);

/* The same, but it must be of this kind, and only such parts are suggested. */
const library_part *part_of_kind(const part_library *library, const char *name, part_kind kind,
                                 failure *why);

#endif
