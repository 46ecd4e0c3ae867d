/* Every pin of a chip, and the levels of all of them in two words. */
#ifndef Z8WAVE_PINS_LEVELS_H
#define Z8WAVE_PINS_LEVELS_H

#include <stdbool.h>
#include <stdint.h>

/* Bit b of port p is pin 8p + b. */
typedef enum {
    PIN_P20 = 16,
    PIN_P21,
    PIN_P22,
    PIN_P23,
    PIN_P24,
    PIN_P25,
    PIN_P26,
    PIN_P27,
    PIN_P30,
    PIN_P31,
    PIN_P32,
    PIN_P33,
    PIN_P34,
    PIN_P35,
    PIN_P36,
    PIN_P37,
    PIN_RESET = 40,
    PIN_AS,
    PIN_DS,
    PIN_RW,
    PIN_MDS,
    PIN_SYNC,
    PIN_SCLK,
    PIN_IACK,
    PIN_WDTOUT,
    PIN_XTAL1,
    PIN_COUNT
} pin;

enum { PORT_COUNT = 5 };

typedef uint64_t pin_mask;

#define PIN_MASK(p) ((pin_mask)1 << (p))
#define PORT_BITS(port, bits) ((pin_mask)(uint8_t)(bits) << (8 * (port)))
#define PORT_MASK(port) PORT_BITS(port, 0xFF)
#define ALL_PINS (PIN_MASK(PIN_COUNT) - 1)

/* Bit 0 is "driven low" and bit 1 "driven high". */
typedef enum { LEVEL_FLOAT, LEVEL_LOW, LEVEL_HIGH, LEVEL_UNKNOWN } level;

/* A pin in neither word floats, and one in both is unknown, so drivers resolve by OR. */
typedef struct {
    pin_mask high;
    pin_mask low;
} pin_levels;

static inline pin_levels levels_driving(pin_mask pins, pin_mask ones)
{
    return (pin_levels){pins & ones, pins & ~ones};
}

static inline pin_levels levels_all(pin_mask pins, level value)
{
    return (pin_levels){(value & LEVEL_HIGH) ? pins : 0, (value & LEVEL_LOW) ? pins : 0};
}

static inline pin_levels levels_of_port(uint8_t port, uint8_t byte)
{
    return levels_driving(PORT_MASK(port), PORT_BITS(port, byte));
}

/* `levels`, with `pins` taken from `others`. */
static inline pin_levels levels_replace(pin_levels levels, pin_mask pins, pin_levels others)
{
    return (pin_levels){(levels.high & ~pins) | (others.high & pins),
                        (levels.low & ~pins) | (others.low & pins)};
}

static inline pin_levels levels_resolve(pin_levels a, pin_levels b)
{
    return (pin_levels){a.high | b.high, a.low | b.low};
}

/* Resistors decide only where nothing drives. */
static inline pin_levels levels_pulled(pin_levels driven, pin_levels pulls)
{
    return levels_replace(pulls, driven.high | driven.low, driven);
}

static inline pin_mask levels_changed(pin_levels a, pin_levels b)
{
    return (a.high ^ b.high) | (a.low ^ b.low);
}

/* The pins that are 0 or 1. */
static inline pin_mask levels_defined(pin_levels levels)
{
    return levels.high ^ levels.low;
}

/* What an input makes of the pins: anything but a clean 0 reads as 1. */
static inline pin_mask levels_read(pin_levels levels)
{
    return levels.high | ~levels.low;
}

static inline uint8_t port_of(pin_mask pins, uint8_t port)
{
    return (uint8_t)(pins >> (8 * port));
}

static inline level level_of(pin_levels levels, pin which)
{
    return (level)(((levels.high >> which) & 1) << 1 | ((levels.low >> which) & 1));
}

static inline bool reads_high(pin_levels levels, pin which)
{
    return level_of(levels, which) != LEVEL_LOW;
}

static inline pin lowest_pin(pin_mask pins)
{
    return (pin)__builtin_ctzll(pins);
}

#endif
