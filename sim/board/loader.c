#include "sim/board/loader.h"

#include <stdlib.h>

#include "pins/support/words.h"

typedef struct {
    memory_map *map;
    const board_load *load;
    const image *firmware;
    bool *filled_rom;
} loading;

/* Names the chips whose own program store would hold the address. */
static bool suggest_larger_chips(const chip *part, uint32_t address, failure *why)
{
    bool any = false;
    for (size_t i = 0; part->rom_size > 0 && address >= part->rom_size && i < chip_count(); i++) {
        const chip *const other = chip_at(i);
        if (other->family == part->family && address < other->rom_size &&
            chip_has(other, HAS_SOCKET) == chip_has(part, HAS_SOCKET)) {
            append_text(why->text, sizeof why->text, any ? ", %s" : "; chips that hold it: %s",
                        other->name);
            any = true;
        }
    }
    return false;
}

static bool refuse_address(const loading *job, uint16_t address, failure *why)
{
    const board_load *const load = job->load;
    const chip *const part = job->map->layout->chip;
    const uint32_t line = job->firmware->lines[address];
    if (load->has_memory) {
        const board_memory *const memory = job->map->chips[load->memory].description;
        failure_set_at(
            why, load->path, line,
            job->firmware->raw || address > memory->last
                ? "the image is too big for [memory %s]: it has data at %04Xh, outside %04X-%04X"
                : "[memory %s] does not answer at %04Xh, only at %04X-%04X; to move the image, "
                  "load FILE@ADDR",
            memory->name, address, memory->first, memory->last);
        return memory->timing.in_socket && suggest_larger_chips(part, address, why);
    }
    if (!chip_has(part, HAS_BUS))
        return FAIL_AT(
            why, load->path, line,
            "data at %04Xh, where there is no memory: the %s has %u bytes of ROM and no bus",
            address, part->name, part->rom_size);
    failure_set_at(why, load->path, line,
                   "data at %04Xh, where the board has no %s memory; add a [memory] there", address,
                   load->space == SPACE_DATA ? "data" : "program");
    return chip_has(part, HAS_SOCKET) && suggest_larger_chips(part, address, why);
}

static uint8_t memory_for(const loading *job, uint16_t address)
{
    const memory_map *const map = job->map;
    if (!job->load->has_memory)
        return map->select[memory_space(map, job->load->space == SPACE_DATA, address)][address];
    const board_memory *const memory = map->chips[job->load->memory].description;
    return address >= memory->first && address <= memory->last ? job->load->memory : NO_MEMORY;
}

/* `taken` marks, by its lowest address, each byte of a part that this image has filled. */
static bool place_bytes(const loading *job, bool *taken, failure *why)
{
    for (uint32_t at = 0; at < IMAGE_SIZE; at++) {
        if (!job->firmware->present[at])
            continue;
        const uint8_t index = memory_for(job, (uint16_t)at);
        if (index == NO_MEMORY)
            return refuse_address(job, (uint16_t)at, why);
        const board_memory *const memory = job->map->chips[index].description;
        const uint32_t offset = memory_offset(memory, (uint16_t)at);
        if (taken[memory->first + offset])
            return FAIL_AT(
                why, job->load->path, job->firmware->lines[at],
                "the image is too big for [memory %s], which holds %u bytes: %04Xh is %04Xh again",
                memory->name, memory->size, at, memory->first + offset);
        taken[memory->first + offset] = true;
        job->map->chips[index].bytes[offset] = job->firmware->bytes[at];
        *job->filled_rom |= index == ON_CHIP_ROM || memory->timing.in_socket;
    }
    return true;
}

static image *read_image(const board *layout, const board_load *load, failure *why)
{
    image *firmware = image_load(load->path, layout->chip, load->address, why);
    /* A memory's binary starts where the memory does. */
    if (firmware && firmware->raw && load->has_memory && !load->has_address) {
        image_destroy(firmware);
        firmware = image_load(load->path, layout->chip, layout->memories[load->memory].first, why);
    }
    return firmware;
}

static bool load_one(loading *job, label_table *labels, path_list *inputs, failure *why)
{
    image *const firmware = read_image(job->map->layout, job->load, why);
    if (!firmware)
        return false;
    job->firmware = firmware;
    bool *const taken = calloc(IMAGE_SIZE, sizeof *taken);
    bool sound = taken && (!firmware->labels || labels_merge(labels, firmware->labels))
                     ? place_bytes(job, taken, why)
                     : FAIL_NO_MEMORY(why);
    for (size_t i = 0; sound && i < firmware->inputs.count; i++)
        sound = path_list_add(inputs, firmware->inputs.paths[i], why);
    free(taken);
    image_destroy(firmware);
    return sound;
}

bool load_images(memory_map *map, label_table *labels, path_list *inputs, bool *filled_rom,
                 failure *why)
{
    const board *const layout = map->layout;
    *filled_rom = false;
    for (size_t i = 0; i < layout->load_count; i++) {
        loading job = {.map = map, .load = &layout->loads[i], .filled_rom = filled_rom};
        if (load_one(&job, labels, inputs, why))
            continue;
        if (job.load->line)
            failure_set_at(why, layout->path, job.load->line, "%s", why->text);
        return false;
    }
    return true;
}

image *memory_image(const memory_map *map, bool data, uint16_t first, uint16_t last)
{
    image *const contents = image_create();
    for (uint32_t at = first; contents && at <= last; at++) {
        const uint8_t *const cell =
            memory_cell(map, memory_space(map, data, (uint16_t)at), (uint16_t)at);
        contents->bytes[at] = cell ? *cell : 0xFF;
        contents->present[at] = true;
    }
    return contents;
}
