/* The chips, one row each. */
#ifndef Z8WAVE_SIM_CHIPS_H
#define Z8WAVE_SIM_CHIPS_H

#include <stddef.h>

#include "pins/levels.h"
#include "pins/support/failure.h"
#include "timing/tables.h"

typedef enum {
    HAS_BUS = 1 << 0,
    HAS_UART = 1 << 1,
    HAS_HANDSHAKE = 1 << 2,
    HAS_SOCKET = 1 << 3,      /* its first program bytes come through the memory port */
    HAS_STATUS_PINS = 1 << 4, /* SYNC, SCLK and IACK */
    HAS_WATCHDOG = 1 << 5,
    HAS_BASIC = 1 << 6,
    HAS_ROMLESS_PIN = 1 << 7,
    HAS_WAIT = 1 << 8,
} chip_feature;

typedef struct {
    uint8_t number;          /* as in --grade; 0 ends the list */
    uint32_t min_hz, max_hz; /* min_hz is 0 where the datasheet gives none */
} chip_grade;

typedef struct {
    const char *name;
    const char *summary;
    chip_family family;
    uint32_t features;
    uint16_t rom_size; /* on the chip or in its socket; 0 if ROMless */
    uint8_t package_pins;
    uint8_t clock_divider; /* crystal periods in an internal clock */
    uint32_t default_hz;
    chip_grade grades[3]; /* slowest first */
    pin_mask pins;
    pin_mask fixed_outputs;            /* which nothing outside may drive */
    pin_mask open_drain;               /* port pins that are never driven high */
    pin_mask pull_ups, input_pull_ups; /* on the chip: always, and while the pin is an input */
    uint32_t reset_delay_us;
    uint8_t clock_tolerance_percent;
    const char *romless_twin; /* what it is with its ROMless pin active */
} chip;

size_t chip_count(void);
const chip *chip_at(size_t index);

/* In any letter case. The failure suggests the nearest name. */
const chip *chip_named(const char *name, failure *why);

static inline bool chip_has(const chip *part, chip_feature feature)
{
    return (part->features & (uint32_t)feature) != 0;
}

static inline pin chip_dm_pin(const chip *part)
{
    return part->family == FAMILY_Z8 ? PIN_P34 : PIN_P35;
}

/* Each fails if the chip lacks the thing, saying so and naming the chips that have it. */
bool chip_require(const chip *part, chip_feature feature, const char *what, failure *why);
bool chip_require_pins(const chip *part, pin_mask pins, const char *what, failure *why);

/* The grade asked for or, for 0, the slowest that allows the clock (else the fastest). */
const chip_grade *chip_grade_for(const chip *part, uint8_t number, uint32_t clock_hz, failure *why);

/* The chip's control pins for a port's handshake; false if that port has none. */
bool chip_handshake_pins(const chip *part, uint8_t port, bool input, pin *dav, pin *rdy);

#endif
