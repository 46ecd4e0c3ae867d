#include "sim/board/decoder.h"

#include "pins/pinout.h"
#include "pins/support/words.h"

static uint8_t floating_lines(const bus_view *view)
{
    return (uint8_t) ~(view->setup.port0_bits | port_of(levels_defined(view->levels), 0));
}

/* A floating line is harmless only if every level of it leads to the same byte. */
static void weigh_floating_lines(const memory_map *map, uint8_t floating, decoded *transfer)
{
    const uint8_t *const cell = memory_cell(map, transfer->space, transfer->address);
    for (uint8_t flipped = floating; flipped != 0; flipped = (uint8_t)((flipped - 1) & floating)) {
        const uint16_t other = (uint16_t)(transfer->address ^ flipped << 8);
        if (memory_cell(map, transfer->space, other) != cell) {
            transfer->mistake = MISTAKE_FLOATING_ADDRESS;
            return;
        }
        transfer->whole_page &= map->seamless[transfer->space][other / PAGE_SIZE];
    }
}

/* Without DM, its pin tells the spaces apart by whatever level it happens to have. */
static void decode_without_dm(const memory_map *map, level dm, bool data, decoded *transfer)
{
    const uint8_t program = map->select[MAP_PROGRAM][transfer->address];
    const uint8_t other = map->select[MAP_DATA][transfer->address];
    transfer->space = dm == LEVEL_LOW ? MAP_DATA : MAP_PROGRAM;
    transfer->whole_page = map->seamless[MAP_PROGRAM][transfer->address / PAGE_SIZE] &&
                           map->seamless[MAP_DATA][transfer->address / PAGE_SIZE];
    if (program == other || dm == LEVEL_LOW)
        return;
    if (data && other != NO_MEMORY)
        transfer->mistake = MISTAKE_NO_DM;
    else if (dm != LEVEL_HIGH)
        transfer->mistake =
            program != NO_MEMORY && other != NO_MEMORY ? MISTAKE_BOTH_SPACES : MISTAKE_FLOATING_DM;
}

static wiring_mistake why_not_external(const chip *part, const bus_setup *setup, uint16_t address)
{
    if (part->family == FAMILY_Z8 && address < part->rom_size)
        return MISTAKE_BELOW_BOUNDARY;
    if (setup->floated)
        return MISTAKE_FLOATED;
    return setup->port1 ? MISTAKE_NONE : MISTAKE_NO_BUS;
}

decoded decode_transfer(const memory_map *map, const bus_view *view, bool data, uint16_t address)
{
    const chip *const part = map->layout->chip;
    decoded transfer = {.space = memory_space(map, data, address),
                        .address = address,
                        .memory = NO_MEMORY,
                        .whole_page = true};
    if (transfer.space != MAP_ON_CHIP) {
        transfer.mistake = why_not_external(part, &view->setup, address);
        if (transfer.mistake != MISTAKE_NONE)
            return transfer;
        transfer.external = true;
        const uint16_t from_pins = (uint16_t)((uint8_t)~view->setup.port0_bits << 8);
        transfer.address = (uint16_t)((address & ~from_pins) |
                                      (port_of(levels_read(view->levels), 0) << 8 & from_pins));
        if (!view->setup.dm)
            decode_without_dm(map, level_of(view->levels, chip_dm_pin(part)), data, &transfer);
        weigh_floating_lines(map, floating_lines(view), &transfer);
    }
    transfer.memory = map->select[transfer.space][transfer.address];
    transfer.whole_page &= map->seamless[transfer.space][transfer.address / PAGE_SIZE];
    return transfer;
}

static void report_floating_address(report *findings, const bus_view *view,
                                    const char *mode_register, occasion when)
{
    check *const row = report_check(findings, "cpu", "floating-address", SIDE_BOARD);
    char lines[64] = "";
    for (uint8_t bit = 0; row->violations == 0 && bit < 8; bit++) {
        if (floating_lines(view) >> bit & 1)
            append_text(lines, sizeof lines, "%sA%u", lines[0] ? " " : "", bit + 8U);
    }
    check_breach(findings, row, when,
                 "floating address lines (%s) decide what answers; fit pull resistors to port 0 "
                 "([pins] pull_down = P0), or set %s to drive them first",
                 lines, mode_register);
}

void report_mistake(report *findings, const memory_map *map, const bus_view *view,
                    const decoded *transfer, cycle_kind kind, occasion when)
{
    const chip *const part = map->layout->chip;
    const bool z8 = part->family == FAMILY_Z8;
    const char *const dm = pin_name(chip_dm_pin(part));
    const memory_chip *const chips = map->chips;
    const uint8_t program = map->select[MAP_PROGRAM][transfer->address];
    const uint8_t data = map->select[MAP_DATA][transfer->address];

    switch (transfer->mistake) {
    case MISTAKE_NONE:
        break;
    case MISTAKE_NO_BUS:
        if (chip_has(part, HAS_BUS))
            check_breach(
                findings, report_check(findings, "cpu", "port1-not-bus", SIDE_FIRMWARE), when,
                "an external access, but port 1 is not set to address/data; write %s first",
                z8 ? "P01M" : "PM");
        else
            check_breach(findings, report_check(findings, "cpu", "no-bus", SIDE_FIRMWARE), when,
                         "an access beyond the ROM, but the %s has no bus", part->name);
        break;
    case MISTAKE_FLOATED:
        check_breach(findings, report_check(findings, "cpu", "bus-floated", SIDE_FIRMWARE), when,
                     "an external access while the firmware has the bus floated");
        break;
    case MISTAKE_BELOW_BOUNDARY:
        check_breach(findings, report_check(findings, "cpu", "below-boundary", SIDE_FIRMWARE), when,
                     "%s lies below %04Xh, where the %s's data memory begins",
                     kind == CYCLE_STACK_READ || kind == CYCLE_STACK_WRITE ? "the external stack"
                                                                           : "an LDE's address",
                     part->rom_size, part->name);
        break;
    case MISTAKE_FLOATING_ADDRESS:
        report_floating_address(findings, view, z8 ? "P01M" : "P0M", when);
        break;
    case MISTAKE_FLOATING_DM:
        check_breach(findings, report_check(findings, "cpu", "floating-dm", SIDE_BOARD), when,
                     "%s floats, and decides whether %s answers; pull it up ([pins] pull_up = %s)",
                     dm, chips[program != NO_MEMORY ? program : data].description->name, dm);
        break;
    case MISTAKE_BOTH_SPACES:
        check_breach(findings, report_check(findings, "cpu", "contention", SIDE_BOARD), when,
                     "%s and %s can both answer, since %s (DM) has no level; pull it up "
                     "([pins] pull_up = %s)",
                     chips[program].description->name, chips[data].description->name, dm, dm);
        break;
    case MISTAKE_NO_DM:
        check_breach(
            findings,
            report_check(findings, chips[data].description->name, "dm-not-enabled", SIDE_FIRMWARE),
            when, "it answers in data space only, but DM is not enabled on %s; set it in %s", dm,
            z8 ? "P3M" : "PM and P2CM");
        break;
    }
}

void report_empty_space(report *findings, const decoded *transfer, cycle_kind kind, occasion when)
{
    if (kind == CYCLE_OPCODE || kind == CYCLE_OPERAND || kind == CYCLE_VECTOR)
        check_breach(findings, report_check(findings, "cpu", "empty-fetch", SIDE_BOARD), when,
                     "a fetch from empty space: no memory answers at %04Xh", transfer->address);
    else if (kind == CYCLE_STACK_READ || kind == CYCLE_STACK_WRITE)
        check_breach(findings, report_check(findings, "cpu", "empty-stack", SIDE_BOARD), when,
                     "the stack is in empty space: no memory answers at %04Xh", transfer->address);
    else if (kind != CYCLE_DISCARDED && kind != CYCLE_ABANDONED)
        report_note(findings, "cpu", "empty-space", when,
                    "the firmware probed addresses at which no memory answers");
}

void report_rom_write(report *findings, const memory_chip *rom, occasion when)
{
    report_note(findings, rom->description->name, "rom-write", when,
                "a write to ROM, which ignores it");
}
