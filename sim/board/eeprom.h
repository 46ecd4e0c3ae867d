/* An EEPROM's page loading, self-timed write cycle and data polling. */
#ifndef Z8WAVE_SIM_BOARD_EEPROM_H
#define Z8WAVE_SIM_BOARD_EEPROM_H

#include "sim/board/board.h"
#include "timing/report.h"

typedef struct {
    time_ps loading_until, busy_until;
    uint32_t page;
    uint8_t last_byte;
    bool toggle;
} eeprom;

static inline bool eeprom_busy(const eeprom *state, time_ps time)
{
    return time < state->busy_until;
}

/* Whether the part takes the byte. One that it would lose is reported. */
bool eeprom_write(eeprom *state, const board_memory *description, uint32_t offset, uint8_t byte,
                  report *findings, occasion when);

/* What a read gives while the part is busy. */
uint8_t eeprom_poll(eeprom *state);

#endif
