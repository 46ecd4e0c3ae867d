/* Carries the values of a recording's channels onto the pins. */
#ifndef Z8WAVE_WAVEFORMS_READ_ROUTES_H
#define Z8WAVE_WAVEFORMS_READ_ROUTES_H

#include "waveforms/read/probes.h"

typedef struct {
    uint32_t place;
    uint8_t pin;
} tap;

/* All the pins that one channel feeds. */
typedef struct {
    const recorded_signal *signal;
    uint32_t width;
    pin_mask pins, inverted;
    uint8_t tap_count;
    tap taps[PIN_COUNT];
} route;

typedef struct {
    pin_mask pins;
    size_t count;
    route routes[PIN_COUNT];
    size_t channel_count;
    const route **of_channel; /* NULL for a channel that feeds no pin */
} route_table;

bool routes_build(route_table *routes, const signal_table *table, const probe_set *probes);
void routes_free(route_table *routes);

enum { NOT_A_LEVEL = 4 };

/* Verilog's four values, and VHDL's other five. */
static inline unsigned level_of_letter(char letter)
{
    static const uint8_t coded[UINT8_MAX + 1] = {
#define LETTER(upper, value)                                                                       \
    [upper] = NOT_A_LEVEL | (value), [(upper) | 0x20] = NOT_A_LEVEL | (value)
        ['0'] = NOT_A_LEVEL | LEVEL_LOW,
        ['1'] = NOT_A_LEVEL | LEVEL_HIGH,
        ['-'] = NOT_A_LEVEL | LEVEL_UNKNOWN,
        LETTER('X', LEVEL_UNKNOWN),
        LETTER('Z', LEVEL_FLOAT),
        LETTER('L', LEVEL_LOW),
        LETTER('H', LEVEL_HIGH),
        LETTER('U', LEVEL_UNKNOWN),
        LETTER('W', LEVEL_UNKNOWN),
#undef LETTER
    };
    return coded[(uint8_t)letter] ^ NOT_A_LEVEL;
}

/* Takes a value as a VCD spells it: the most significant bit first, and if it is short, extended
 * by its leading x or z, or else by zeros. False if it is not a value of this channel. */
static inline bool route_value(const route *to, const char *letters, size_t length,
                               pin_levels *levels)
{
    if (UNLIKELY(length == 0 || length > to->width))
        return false;
    const unsigned leading = level_of_letter(letters[0]);
    const unsigned extension = leading == LEVEL_HIGH ? LEVEL_LOW : leading;
    unsigned faults = leading;
    pin_levels value = {0};
    for (const tap *at = to->taps; at < to->taps + to->tap_count; at++) {
        const unsigned bit =
            at->place < length ? level_of_letter(letters[length - 1 - at->place]) : extension;
        faults |= bit;
        value.high |= (pin_mask)(bit >> 1 & 1) << at->pin;
        value.low |= (pin_mask)(bit & 1) << at->pin;
    }
    const pin_mask flipped = levels_defined(value) & to->inverted;
    *levels =
        levels_replace(*levels, to->pins, (pin_levels){value.high ^ flipped, value.low ^ flipped});
    return !(faults & NOT_A_LEVEL);
}

#endif
