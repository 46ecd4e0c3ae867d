/* What the board's memories and the chip's ROM hold, and which of them answers where. */
#ifndef Z8WAVE_SIM_BOARD_MEMORY_H
#define Z8WAVE_SIM_BOARD_MEMORY_H

#include "sim/board/bus.h"
#include "sim/board/eeprom.h"

/* The decoder's view: the bus with DM high, the bus with DM low, and inside the chip. */
typedef enum { MAP_PROGRAM, MAP_DATA, MAP_ON_CHIP, MAP_COUNT } map_space;

/* The mask ROM, or an ideal one in a socket that the board leaves unnamed. */
enum { ON_CHIP_ROM = BOARD_MEMORY_MAX };

typedef struct {
    const board_memory *description;
    uint8_t *bytes;
    eeprom programming;
} memory_chip;

typedef struct memory_map {
    const board *layout;
    board_memory rom;
    memory_chip chips[BOARD_MEMORY_MAX + 1];
    uint8_t select[MAP_COUNT][0x10000];   /* an index into `chips`, or NO_MEMORY */
    bool seamless[MAP_COUNT][PAGE_COUNT]; /* one run of one chip's bytes, or wholly empty */
} memory_map;

/* NULL if there is no memory. */
memory_map *memory_create(const board *layout);
void memory_destroy(memory_map *map);

/* Where the core's address leads if the bus carries it faithfully. */
map_space memory_space(const memory_map *map, bool data, uint16_t address);

static inline uint32_t memory_offset(const board_memory *description, uint16_t address)
{
    return (uint32_t)(address - description->first) % description->size;
}

/* The byte that answers, or NULL. */
uint8_t *memory_cell(const memory_map *map, map_space space, uint16_t address);

#endif
