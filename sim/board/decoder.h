/* What the memories make of a transfer: the address and space that the pins carry, the memory
 * that is selected, and any mistake of wiring or firmware that shows on the way. */
#ifndef Z8WAVE_SIM_BOARD_DECODER_H
#define Z8WAVE_SIM_BOARD_DECODER_H

#include "sim/board/memory.h"

/* What decides that, besides the core's address. */
typedef struct {
    uint64_t clock; /* from which it holds */
    bus_setup setup;
    pin_levels levels; /* of the pins that the bus does not drive */
} bus_view;

typedef enum {
    MISTAKE_NONE,
    MISTAKE_NO_BUS,
    MISTAKE_FLOATED,
    MISTAKE_BELOW_BOUNDARY,
    MISTAKE_FLOATING_ADDRESS,
    MISTAKE_FLOATING_DM,
    MISTAKE_BOTH_SPACES,
    MISTAKE_NO_DM,
} wiring_mistake;

typedef struct {
    bool external;
    map_space space;
    uint16_t address;
    uint8_t memory; /* an index into the map's chips, or NO_MEMORY */
    wiring_mistake mistake;
    bool whole_page; /* the rest of the page decodes alike, into one run of bytes */
} decoded;

decoded decode_transfer(const memory_map *map, const bus_view *view, bool data, uint16_t address);

void report_mistake(report *findings, const memory_map *map, const bus_view *view,
                    const decoded *transfer, cycle_kind kind, occasion when);

/* A transfer that no memory answers, and a write that a ROM ignores. */
void report_empty_space(report *findings, const decoded *transfer, cycle_kind kind, occasion when);
void report_rom_write(report *findings, const memory_chip *rom, occasion when);

#endif
