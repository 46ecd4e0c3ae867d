/* A board's memory system, judged with no firmware. */
#ifndef Z8WAVE_TIMING_DESIGN_H
#define Z8WAVE_TIMING_DESIGN_H

#include "timing/margins.h"

enum { DESIGN_MEMORY_MAX = 32 };

typedef struct {
    const char *name;
    bool in_program, in_data;
    memory_timing timing;
} design_memory;

typedef struct {
    chip_speed speed;
    uint32_t min_hz, max_hz; /* of the grade */
    bus_mode mode;
    bool has_latch;
    latch_timing latch;
    design_memory memories[DESIGN_MEMORY_MAX];
    size_t memory_count;
} memory_design;

/* Its devices are numbered: the memories in order, and then the latch. */
enum { DESIGN_DEVICE_MAX = DESIGN_MEMORY_MAX + 1 };

static inline size_t design_device_count(const memory_design *design)
{
    return design->memory_count + design->has_latch;
}

const char *design_device_name(const memory_design *design, size_t device);
size_t design_margins(const memory_design *design, size_t device, margin_row rows[MARGINS_MAX]);

/* The design's mode, with the wait states that this device adds by holding WAIT. */
bus_mode design_device_mode(const memory_design *design, size_t device);

/* Adds every margin, and the notes on what they assume. */
void design_report(const memory_design *design, report *findings);

bool design_clock_is_in_grade(const memory_design *design);
bool design_passes(const memory_design *design);

/* The fastest clock of the grade, up to `ceiling_hz`, at which every margin holds; else 0. */
uint32_t design_max_clock(const memory_design *design, uint32_t ceiling_hz);

/* The Super8's quickest bus setting under which every margin holds. */
typedef struct {
    bus_mode mode; /* with the fewest waits that serve both spaces alike */
    uint8_t program_waits, data_waits;
    uint8_t emt; /* its timing bits; bits 1 and 0 are left clear */
} wait_setting;

/* It turns to slow timing only if it must. False if nothing passes. */
bool design_fewest_waits(const memory_design *design, wait_setting *setting);

#endif
