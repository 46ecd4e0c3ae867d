#include "sim/board/memory.h"

#include <stdlib.h>
#include <string.h>

static bool add_chip(memory_map *map, uint8_t index, const board_memory *description)
{
    memory_chip *const added = &map->chips[index];
    added->description = description;
    added->bytes = malloc(description->size);
    if (!added->bytes)
        return false;
    const uint8_t blank = description->timing.type == MEMORY_RAM ? 0x00 : 0xFF;
    memset(added->bytes, description->has_fill ? description->fill : blank, description->size);

    const bool inside = index == ON_CHIP_ROM || description->timing.in_socket;
    const bool answers[MAP_COUNT] = {
        [MAP_PROGRAM] = !inside && (description->space & SPACE_PROGRAM),
        [MAP_DATA] = !inside && (description->space & SPACE_DATA),
        [MAP_ON_CHIP] = inside,
    };
    for (map_space space = 0; space < MAP_COUNT; space++) {
        if (answers[space])
            memset(&map->select[space][description->first], index,
                   (size_t)description->last - description->first + 1);
    }
    return true;
}

static bool is_seamless(const memory_map *map, map_space space, uint16_t start)
{
    const uint8_t *const select = &map->select[space][start];
    if (memcmp(select, select + 1, PAGE_SIZE - 1) != 0)
        return false;
    if (*select == NO_MEMORY)
        return true;
    const board_memory *const description = map->chips[*select].description;
    return memory_offset(description, start) + PAGE_SIZE <= description->size;
}

memory_map *memory_create(const board *layout)
{
    memory_map *const map = calloc(1, sizeof *map);
    if (!map)
        return NULL;
    map->layout = layout;
    memset(map->select, NO_MEMORY, sizeof map->select);
    bool whole = true, has_rom = layout->chip->rom_size > 0;
    for (size_t i = 0; whole && i < layout->memory_count; i++) {
        whole = add_chip(map, (uint8_t)i, &layout->memories[i]);
        has_rom = has_rom && !layout->memories[i].timing.in_socket;
    }
    map->rom = (board_memory){.name = "cpu",
                              .last = (uint16_t)(layout->chip->rom_size - 1),
                              .size = layout->chip->rom_size,
                              .timing.type = MEMORY_ROM};
    if (!whole || (has_rom && !add_chip(map, ON_CHIP_ROM, &map->rom))) {
        memory_destroy(map);
        return NULL;
    }
    for (map_space space = 0; space < MAP_COUNT; space++) {
        for (uint32_t page = 0; page < PAGE_COUNT; page++)
            map->seamless[space][page] = is_seamless(map, space, (uint16_t)(page * PAGE_SIZE));
    }
    return map;
}

void memory_destroy(memory_map *map)
{
    if (!map)
        return;
    for (size_t i = 0; i < COUNT_OF(map->chips); i++)
        free(map->chips[i].bytes);
    free(map);
}

map_space memory_space(const memory_map *map, bool data, uint16_t address)
{
    if (data)
        return MAP_DATA;
    return address < map->layout->chip->rom_size ? MAP_ON_CHIP : MAP_PROGRAM;
}

uint8_t *memory_cell(const memory_map *map, map_space space, uint16_t address)
{
    const uint8_t index = map->select[space][address];
    if (index == NO_MEMORY)
        return NULL;
    return &map->chips[index].bytes[memory_offset(map->chips[index].description, address)];
}
