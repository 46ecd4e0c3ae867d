/* The instruction at an address as text, disassembled once for as long as its bytes stay. */
#ifndef Z8WAVE_SIM_TRACE_INSTRUCTION_TEXT_H
#define Z8WAVE_SIM_TRACE_INSTRUCTION_TEXT_H

#include "sim/asm/disassembler.h"
#include "sim/machine.h"

enum { REMEMBERED_INSTRUCTIONS = 4096 };

typedef struct {
    uint16_t address;
    uint8_t length; /* 0 while the place is empty */
    uint8_t bytes[INSTRUCTION_MAX_BYTES];
    char text[INSTRUCTION_TEXT_SIZE];
} instruction_text;

typedef struct {
    const machine *host;
    const label_table *labels;
    instruction_text remembered[REMEMBERED_INSTRUCTIONS];
} instruction_texts;

const instruction_text *instruction_fetched_by(instruction_texts *texts, const bus_cycle *fetch);

#endif
