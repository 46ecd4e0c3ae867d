/* What would cure a design's misses. Each cure is found by trying it. */
#ifndef Z8WAVE_TIMING_CURES_H
#define Z8WAVE_TIMING_CURES_H

#include <jansson.h>
#include <stdio.h>

#include "timing/design.h"
#include "timing/parts.h"

enum { CURE_MAX = DESIGN_MEMORY_MAX + 12 };

/* The rows that fail, a bit each. */
typedef struct {
    bool clock; /* TpC */
    uint32_t rows[DESIGN_DEVICE_MAX];
} miss_set;

/* Zero or NULL for whatever stays as it is. */
typedef struct {
    bool extended;
    bool sets_waits;
    uint8_t waits;
    uint32_t clock_hz;
    uint8_t grade;
    const library_part *parts[DESIGN_MEMORY_MAX];
    miss_set remaining; /* never one that the design does not have now */
} cure;

/* What the design could be changed to. */
typedef struct {
    const part_library *library;
    uint8_t faster_grade; /* 0 if the chip has none */
    uint32_t faster_grade_max_hz;
    uint32_t slower_grade_max_hz; /* below which the grade must be named to be kept; else 0 */
} cure_choices;

typedef struct {
    const memory_design *design;
    uint32_t slower_grade_max_hz;
    miss_set misses;
    cure cures[CURE_MAX];
    size_t count;
} cure_list;

void find_cures(const memory_design *design, const cure_choices *choices, cure_list *found);

bool miss_set_is_empty(const miss_set *misses);

/* Each miss with what cures it, and then what makes the whole board pass. */
void cures_print(const cure_list *found, FILE *stream);

/* NULL if there is no memory. */
json_t *cures_json(const cure_list *found);

#endif
