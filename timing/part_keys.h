/* The keys that give a part's figures, which board files and part files share. */
#ifndef Z8WAVE_TIMING_PART_KEYS_H
#define Z8WAVE_TIMING_PART_KEYS_H

#include "pins/support/ini_form.h"
#include "timing/parts.h"

#define FIGURE_MAX PS_PER_S

/* Makes the figure known, if the key is there. */
void form_figure(ini_form *form, const char *key, figure *value);

/* A time, or the name of a glue part. */
void form_delay(ini_form *form, const part_library *library, const char *key, figure *value);

/* What a memory's keys leave to be settled. */
typedef struct {
    bool has_type;
    uint32_t size; /* 0 if unknown */
} memory_keys;

/* Each starts from the `part`, if one is named, and lets the other keys override it. */
memory_keys form_memory(ini_form *form, const part_library *library, memory_timing *memory);
void form_latch(ini_form *form, const part_library *library, latch_timing *latch);

/* Adds a [part NAME] section's part, or those of a whole file. */
bool part_library_define(part_library *library, const ini_section *section, failure *why);
bool part_library_read(part_library *library, text_reader *reader, failure *why);

#endif
