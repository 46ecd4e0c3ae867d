/* What a file format does for the writer. Times here are ticks: counts of the timescale, from
 * zero. Each call gives 0 or an errno, and after an error only `destroy` follows. */
#ifndef Z8WAVE_WAVEFORMS_WRITE_FORMAT_H
#define Z8WAVE_WAVEFORMS_WRITE_FORMAT_H

#include "pins/support/output_file.h"
#include "waveforms/write/layout.h"

typedef struct {
    const char *extension;
    bool needs_seeking;
    int (*create)(void **state, const wave_layout *layout, output_file *file);
    /* Before the first batch. Tick 0 stands for `origin`, which is not positive. */
    int (*begin)(void *state, int64_t origin);
    int (*write)(void *state, const change_batch *batch);
    int (*finish)(void *state, int64_t end);
    void (*destroy)(void *state);
} wave_format;

extern const wave_format vcd_format, fst_format;

enum { SPELLING_ROOM = 16 };

/* A byte for each bit, 0 or 1, with the most significant bit in the lowest byte. */
static inline uint64_t spread_bits(uint32_t bits)
{
    return ((bits & 0xFF) * UINT64_C(0x8040201008040201)) >> 7 & UINT64_C(0x0101010101010101);
}

static inline void spell_byte(char *out, uint32_t high, uint32_t undefined)
{
    const uint64_t ones = spread_bits(high), others = spread_bits(undefined);
    uint64_t letters = UINT64_C(0x0101010101010101) * '0' + ones + others * ('z' - '0') -
                       (ones & others) * ('z' + 1 - 'x');
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    letters = __builtin_bswap64(letters);
#endif
    memcpy(out, &letters, sizeof letters);
}

static inline const char *spell_wire(const signal_change *change)
{
    return &"z01x"[(change->high & 1) << 1 | (change->low & 1)];
}

/* Writes 0, 1, x or z for each bit, most significant first, and may use all of SPELLING_ROOM. */
static inline void spell_bits(char *out, const signal_change *change, uint8_t width)
{
    const uint32_t high = (uint32_t)change->high << (16 - width);
    const uint32_t undefined = ~(uint32_t)(change->high ^ change->low) << (16 - width);
    spell_byte(out, high >> 8, undefined >> 8);
    if (width > 8)
        spell_byte(out + 8, high, undefined);
}

#endif
