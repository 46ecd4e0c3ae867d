/* The identifier codes of a VCD, each with the number of its channel. */
#ifndef Z8WAVE_WAVEFORMS_READ_VCD_CODES_H
#define Z8WAVE_WAVEFORMS_READ_VCD_CODES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_CHANNEL UINT32_MAX

typedef struct {
    char *code; /* NULL in an empty slot */
    size_t length;
    uint32_t channel;
} code_slot;

/* Starts as {0}. */
typedef struct {
    uint32_t count;
    size_t slot_count;
    code_slot *slots;
    uint32_t after_letter[UINT8_MAX + 1]; /* 1 more than the channel of a one-letter code */
} vcd_codes;

/* The code's channel, which is a new one if the code is. NO_CHANNEL if there is no memory. */
uint32_t vcd_codes_add(vcd_codes *codes, const char *code, size_t length);
uint32_t vcd_codes_search(const vcd_codes *codes, const char *code, size_t length);
void vcd_codes_free(vcd_codes *codes);

static inline uint32_t vcd_codes_find(const vcd_codes *codes, const char *code, size_t length)
{
    if (length == 1)
        return codes->after_letter[(uint8_t)code[0]] - 1;
    return vcd_codes_search(codes, code, length);
}

#endif
