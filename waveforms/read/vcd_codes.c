#include "waveforms/read/vcd_codes.h"

#include <stdlib.h>
#include <string.h>

/* The slot that holds the code, or the empty one where it belongs. */
static code_slot *slot_for(const vcd_codes *codes, const char *code, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (hash + (uint8_t)code[i]) * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t at = (size_t)(hash >> 32);; at++) {
        code_slot *const slot = &codes->slots[at & (codes->slot_count - 1)];
        if (!slot->code || (slot->length == length && memcmp(slot->code, code, length) == 0))
            return slot;
    }
}

static bool grow(vcd_codes *codes)
{
    code_slot *const old = codes->slots;
    const size_t old_count = codes->slot_count, count = old_count ? 2 * old_count : 256;
    code_slot *const slots = calloc(count, sizeof *slots);
    if (!slots)
        return false;
    codes->slots = slots;
    codes->slot_count = count;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].code)
            *slot_for(codes, old[i].code, old[i].length) = old[i];
    }
    free(old);
    return true;
}

uint32_t vcd_codes_add(vcd_codes *codes, const char *code, size_t length)
{
    if (codes->count >= codes->slot_count / 2 && !grow(codes))
        return NO_CHANNEL;
    code_slot *const slot = slot_for(codes, code, length);
    if (slot->code)
        return slot->channel;
    *slot = (code_slot){strndup(code, length), length, codes->count};
    if (!slot->code)
        return NO_CHANNEL;
    if (length == 1)
        codes->after_letter[(uint8_t)code[0]] = codes->count + 1;
    return codes->count++;
}

uint32_t vcd_codes_search(const vcd_codes *codes, const char *code, size_t length)
{
    const code_slot *const slot = codes->slots ? slot_for(codes, code, length) : NULL;
    return slot && slot->code ? slot->channel : NO_CHANNEL;
}

void vcd_codes_free(vcd_codes *codes)
{
    for (size_t i = 0; i < codes->slot_count; i++)
        free(codes->slots[i].code);
    free(codes->slots);
}
