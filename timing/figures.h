/* What a board's memories, latch and glue need and take. */
#ifndef Z8WAVE_TIMING_FIGURES_H
#define Z8WAVE_TIMING_FIGURES_H

#include <stdbool.h>

#include "pins/time.h"

enum { DEVICE_NAME_SIZE = 64 };

typedef enum {
    FIGURE_IDEAL, /* left out, with no part named: zero */
    FIGURE_KNOWN,
    FIGURE_MISSING, /* the named part lacks it: zero, and never passed */
} figure_standing;

typedef struct {
    time_ps time;
    figure_standing standing;
    const struct library_part *from; /* the part that has or lacks it; NULL if a key gave it */
} figure;

typedef enum {
    MEMORY_tACC,
    MEMORY_tCE,
    MEMORY_tOE,
    MEMORY_tDF,
    MEMORY_tOH,
    MEMORY_tWP,
    MEMORY_tDW, /* an EEPROM's tDS */
    MEMORY_tDH,
    MEMORY_tAS,
    MEMORY_tAW,
    MEMORY_tCW,
    MEMORY_tWR,
    MEMORY_tAH,
    MEMORY_tBLC, /* EEPROM: the longest gap between the bytes of a page */
    MEMORY_tWC,  /* EEPROM: the self-timed write cycle */
    MEMORY_FIGURE_COUNT
} memory_figure;

typedef enum {
    LATCH_tDQ,
    LATCH_tLEQ,
    LATCH_tSU,
    LATCH_tH,
    LATCH_tW,
    LATCH_FIGURE_COUNT
} latch_figure;

typedef enum { MEMORY_RAM, MEMORY_ROM, MEMORY_EEPROM } memory_type;
typedef enum { STROBE_OE, STROBE_CE } strobe_wiring;

typedef struct {
    memory_type type;
    char part[DEVICE_NAME_SIZE]; /* "" if none is named */
    figure figures[MEMORY_FIGURE_COUNT];
    uint16_t page_size; /* EEPROM */
    bool in_socket;     /* on the memory port, not the bus */
    strobe_wiring strobe;
    figure decode, gate, buffer;
    bool decode_needs_low_address; /* its range does not fill whole 256-byte pages */
    time_ps wait;                  /* Super8: how long it holds WAIT low; 0 for not at all */
} memory_timing;

typedef struct {
    char part[DEVICE_NAME_SIZE];
    union {
        struct {
            figure tDQ, tLEQ, tSU, tH, tW;
        };
        figure figures[LATCH_FIGURE_COUNT];
    };
    figure gate;
} latch_timing;

/* As in a datasheet, and as keys in board and part files. */
const char *memory_figure_symbol(memory_type type, memory_figure which);
const char *latch_figure_symbol(latch_figure which);

#endif
