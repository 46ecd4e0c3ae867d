#include "sim/board/board.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"
#include "sim/board/board_sections.h"
#include "timing/part_keys.h"

enum { BAUD_SWITCH_ADDRESS = 0xFFFD, BAUD_SWITCH_9600 = 0x02 };

static board_memory *add_ideal_memory(board *layout, const char *name, memory_type type,
                                      uint16_t first, uint16_t last)
{
    board_memory *const memory = &layout->memories[layout->memory_count++];
    *memory = (board_memory){.first = first,
                             .last = last,
                             .size = last - first + 1U,
                             .space = SPACE_BOTH,
                             .timing = {.type = type}};
    append_text(memory->name, sizeof memory->name, "%s", name);
    return memory;
}

static void furnish_default_board(board *layout)
{
    if (!chip_has(layout->chip, HAS_BUS))
        return;
    layout->has_latch = true;
    if (layout->chip->rom_size == 0)
        layout->pull_down = PORT_MASK(0);
    if (!chip_has(layout->chip, HAS_BASIC)) {
        add_ideal_memory(layout, "ram", MEMORY_RAM, 0, UINT16_MAX);
        return;
    }
    /* BASIC probes xxFD of each page. The switch fails that probe, so its top page is FE00. */
    add_ideal_memory(layout, "ram", MEMORY_RAM, 0, BAUD_SWITCH_ADDRESS - 1);
    board_memory *const baud_switch =
        add_ideal_memory(layout, "switches", MEMORY_ROM, BAUD_SWITCH_ADDRESS, BAUD_SWITCH_ADDRESS);
    baud_switch->has_fill = true;
    baud_switch->fill = BAUD_SWITCH_9600;
    add_ideal_memory(layout, "ram_top", MEMORY_RAM, BAUD_SWITCH_ADDRESS + 1, UINT16_MAX);
}

static bool read_part_files(board *layout, const board_request *request, failure *why)
{
    layout->parts = part_library_create(why);
    bool ok = layout->parts != NULL;
    for (size_t i = 0; ok && i < request->part_file_count; i++) {
        text_reader *const reader = text_reader_open(request->part_files[i], why);
        if (!reader)
            return false;
        ok = part_library_read(layout->parts, reader, why) &&
             path_list_add(&layout->inputs, request->part_files[i], why);
        text_reader_close(reader);
    }
    return ok;
}

static bool read_board_file(board *layout, const board_request *request, text_reader *reader,
                            failure *why)
{
    layout->path = strdup(text_reader_path(reader));
    if (!layout->path)
        return FAIL_NO_MEMORY(why);
    ini_section *sections = NULL;
    const bool ok = ini_sections_read(reader, &sections, why) &&
                    board_read_sections(layout, request, sections, why);
    ini_sections_free(sections);
    return ok && path_list_add(&layout->inputs, request->path, why);
}

static bool add_options(board *layout, const board_request *request, failure *why)
{
    if (request->baud != 0) {
        if (!chip_require(layout->chip, HAS_UART, "UART", why))
            return false;
        layout->baud = request->baud;
    }
    for (size_t i = 0; i < request->load_count; i++) {
        if (!board_add_load(layout, request->loads[i], (board_load){.space = SPACE_PROGRAM}, why))
            return FAIL_AT(why, request->loads[i], 0, "%s", why->text);
    }
    return true;
}

board *board_read(const board_request *request, text_reader *reader, failure *why)
{
    board *const layout = calloc(1, sizeof *layout);
    if (!layout) {
        failure_set_no_memory(why);
        return NULL;
    }
    if (!read_part_files(layout, request, why) ||
        !(reader ? read_board_file(layout, request, reader, why)
                 : board_read_sections(layout, request, NULL, why)) ||
        !add_options(layout, request, why)) {
        board_destroy(layout);
        return NULL;
    }
    if (!reader)
        furnish_default_board(layout);
    return layout;
}

board *board_create(const board_request *request, failure *why)
{
    if (!request->path)
        return board_read(request, NULL, why);
    text_reader *const reader = text_reader_open(request->path, why);
    if (!reader)
        return NULL;
    board *const layout = board_read(request, reader, why);
    text_reader_close(reader);
    return layout;
}

void board_destroy(board *layout)
{
    if (!layout)
        return;
    for (size_t i = 0; i < layout->load_count; i++)
        free(layout->loads[i].path);
    for (size_t i = 0; i < layout->peer_count; i++)
        free(layout->peers[i].file);
    part_library_destroy(layout->parts);
    path_list_free(&layout->inputs);
    free(layout->path);
    free(layout);
}
