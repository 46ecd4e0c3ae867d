/* [latch] and [memory NAME]. */
#include <inttypes.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/board/board_sections.h"
#include "timing/part_keys.h"

enum { SPACE_SOCKET = 4, ADDRESSABLE_BYTES = 0x10000, CHIP_LIST_SIZE = 128 };

#define WAIT_MAX (100 * PS_PER_US)

bool board_read_latch(board *layout, ini_form *form)
{
    board_require(layout, form, NULL, HAS_BUS, "bus for a latch");
    form_latch(form, layout->parts, &layout->latch);
    form_delay(form, layout->parts, "gate", &layout->latch.gate);
    layout->has_latch = true;
    return form_close(form);
}

static void read_place(ini_form *form, board_memory *memory)
{
    static const form_word spaces[] = {
        {"program", SPACE_PROGRAM},
        {"data", SPACE_DATA},
        {"both", SPACE_BOTH},
        {"socket", SPACE_SOCKET},
        {NULL, 0},
    };
    int space = SPACE_BOTH;
    form_choice(form, "space", spaces, &space);
    memory->timing.in_socket = space == SPACE_SOCKET;
    memory->space = space == SPACE_SOCKET ? SPACE_PROGRAM : (address_space)space;

    const ini_setting *const range = form_setting(form, "range");
    if (range && !parse_range(range->value, &memory->first, &memory->last, form->why))
        form_blame(form, range);
}

static void read_wiring(const board *layout, ini_form *form, memory_timing *timing)
{
    static const form_word strobes[] = {{"oe", STROBE_OE}, {"ce", STROBE_CE}, {NULL, 0}};
    int strobe = STROBE_OE;
    form_choice(form, "strobe", strobes, &strobe);
    timing->strobe = (strobe_wiring)strobe;
    form_delay(form, layout->parts, "decode", &timing->decode);
    form_delay(form, layout->parts, "gate", &timing->gate);
    form_delay(form, layout->parts, "buffer", &timing->buffer);
    const ini_setting *const wait = form_time(form, "wait", WAIT_MAX, &timing->wait);
    if (timing->wait > 0)
        board_require(layout, form, wait, HAS_WAIT, "WAIT pin");
}

/* The Z8612 brings its memory port out to pins, where any part can be wired. */
static bool socket_takes(const chip *model, uint32_t part_size, uint16_t last)
{
    return chip_has(model, HAS_SOCKET) && last < model->rom_size &&
           (part_size == 0 || part_size == model->rom_size || chip_has(model, HAS_STATUS_PINS));
}

static bool refuse_for_socket(const board *layout, ini_form *form, const board_memory *memory)
{
    const bool by_size = !socket_takes(layout->chip, memory->size, 0);
    char names[CHIP_LIST_SIZE] = "";
    for (size_t i = 0; i < chip_count(); i++) {
        if (socket_takes(chip_at(i), memory->size, by_size ? 0 : memory->last))
            append_text(names, sizeof names, "%s%s", names[0] ? ", " : "", chip_at(i)->name);
    }
    if (!by_size)
        return form_fail(form, form_setting(form, "range"),
                         "the %s's socket ends at %04X; chips whose socket reaches %04X: %s",
                         layout->chip->name, layout->chip->rom_size - 1, memory->last,
                         names[0] ? names : "none");
    const ini_setting *const size = form_setting(form, "size");
    return form_fail(
        form, size ? size : form_setting(form, "part"),
        "the %s's socket takes a part of %u bytes, not %" PRIu32 "; chips that take this one: %s",
        layout->chip->name, layout->chip->rom_size, memory->size, names[0] ? names : "none");
}

static bool settle_socket(const board *layout, ini_form *form, board_memory *memory)
{
    const memory_timing *const timing = &memory->timing;
    if (!board_require(layout, form, form_setting(form, "space"), HAS_SOCKET,
                       "socket or memory port"))
        return false;
    if (!form_setting(form, "range"))
        memory->last = (uint16_t)(layout->chip->rom_size - 1);
    if (!socket_takes(layout->chip, memory->size, memory->last))
        return refuse_for_socket(layout, form, memory);
    const char *const misplaced = timing->strobe == STROBE_CE ? "strobe"
                                  : timing->gate.time > 0     ? "gate"
                                  : timing->wait > 0          ? "wait"
                                                              : NULL;
    return !misplaced || form_fail(form, form_setting(form, misplaced),
                                   "'%s' is for a memory on the bus, not in the socket", misplaced);
}

static bool settle_on_bus(board *layout, ini_form *form, board_memory *memory, bool has_type)
{
    if (!board_require(layout, form, NULL, HAS_BUS, "bus for external memory"))
        return false;
    if (!has_type)
        return form_fail(form, NULL, "'%s' needs a part, or type = rom, ram or eeprom",
                         memory->name);
    if (!form_setting(form, "range"))
        return form_fail(form, NULL, "'%s' needs a range, such as range = 1000-2FFF", memory->name);
    memory->timing.decode_needs_low_address =
        (memory->first & 0xFF) != 0 || (memory->last & 0xFF) != 0xFF;
    layout->has_latch = true;
    return true;
}

static bool keep_apart(const board *layout, ini_form *form, const board_memory *memory)
{
    for (size_t i = 0; i < layout->memory_count; i++) {
        const board_memory *const other = &layout->memories[i];
        const unsigned shared = other->space & memory->space;
        if (!shared || other->timing.in_socket != memory->timing.in_socket ||
            other->first > memory->last || other->last < memory->first)
            continue;
        return form_fail(form, form_setting(form, "range"),
                         "'%s' overlaps '%s' (line %" PRIu64 ") at %04X-%04X in %s, so both "
                         "would answer at once; change a range or a space",
                         memory->name, other->name, other->line,
                         other->first > memory->first ? other->first : memory->first,
                         other->last < memory->last ? other->last : memory->last,
                         shared == SPACE_BOTH   ? "both spaces"
                         : shared == SPACE_DATA ? "data space"
                                                : "program space");
    }
    return true;
}

bool board_read_memory(board *layout, ini_form *form)
{
    if (layout->memory_count == BOARD_MEMORY_MAX)
        return form_fail(form, NULL, "a board may have at most %d memories", BOARD_MEMORY_MAX);
    board_memory *const memory = &layout->memories[layout->memory_count];
    memory->line = form->section->line;
    board_name_device(layout, form, memory->name);
    const memory_keys given = form_memory(form, layout->parts, &memory->timing);
    memory->size = given.size;
    read_place(form, memory);
    read_wiring(layout, form, &memory->timing);
    uint32_t fill = 0;
    memory->has_fill = form_number(form, "fill", 0, UINT8_MAX, &fill) != NULL;
    memory->fill = (uint8_t)fill;
    board_read_loads(layout, form,
                     (board_load){.space = memory->space == SPACE_DATA ? SPACE_DATA : SPACE_PROGRAM,
                                  .has_memory = true,
                                  .memory = (uint8_t)layout->memory_count});
    if (!form_close(form) ||
        !(memory->timing.in_socket ? settle_socket(layout, form, memory)
                                   : settle_on_bus(layout, form, memory, given.has_type)) ||
        !keep_apart(layout, form, memory))
        return false;
    if (memory->size == 0)
        memory->size = memory->last - memory->first + 1U;
    if (memory->size > ADDRESSABLE_BYTES)
        memory->size = ADDRESSABLE_BYTES;
    layout->memory_count++;
    return true;
}
