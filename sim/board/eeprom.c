#include "sim/board/eeprom.h"

#include "pins/support/units.h"

enum { DATA_POLLING_BIT = 0x80, TOGGLE_BIT = 0x40 };

bool eeprom_write(eeprom *state, const board_memory *description, uint32_t offset, uint8_t byte,
                  report *findings, occasion when)
{
    const memory_timing *const part = &description->timing;
    const figure cycle = part->figures[MEMORY_tWC], gap = part->figures[MEMORY_tBLC];
    const bool paged = part->page_size > 1;
    const uint32_t page = paged ? offset / part->page_size : offset;
    check *const busy =
        report_check(findings, description->name, "write-while-busy", SIDE_FIRMWARE);

    if (cycle.standing == FIGURE_MISSING) {
        check_skip(busy, "%s has no tWC; give it in the board file", part->part);
        return true;
    }
    if (eeprom_busy(state, when.time) && (!paged || when.time > state->loading_until)) {
        check_breach(findings, busy, when,
                     "byte %02Xh is lost: the write cycle has %s to go; poll until a read gives "
                     "the last byte written",
                     byte, format_time(state->busy_until - when.time).text);
        return false;
    }
    if (eeprom_busy(state, when.time) && page != state->page) {
        check_breach(findings,
                     report_check(findings, description->name, "page-crossed", SIDE_FIRMWARE), when,
                     "byte %02Xh is lost: it lies outside the %u-byte page being loaded; let the "
                     "write cycle end first",
                     byte, part->page_size);
        return false;
    }
    check_holds(findings, busy, when);
    state->page = page;
    state->last_byte = byte;
    state->loading_until = when.time + gap.time;
    state->busy_until = state->loading_until + cycle.time;
    return true;
}

uint8_t eeprom_poll(eeprom *state)
{
    state->toggle = !state->toggle;
    return (uint8_t)(((state->last_byte ^ DATA_POLLING_BIT) & ~TOGGLE_BIT) |
                     (state->toggle ? TOGGLE_BIT : 0));
}
