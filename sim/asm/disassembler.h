/* One instruction as text that the assembler takes back. */
#ifndef Z8WAVE_SIM_ASM_DISASSEMBLER_H
#define Z8WAVE_SIM_ASM_DISASSEMBLER_H

#include "sim/chips.h"
#include "sim/image/symbols.h"

enum { INSTRUCTION_MAX_BYTES = 4, INSTRUCTION_TEXT_SIZE = 64 };

/* Returns its length in bytes. An undefined opcode is a one-byte DB. `labels` may be NULL. */
uint8_t disassemble(const chip *part, const uint8_t bytes[INSTRUCTION_MAX_BYTES], uint16_t address,
                    const label_table *labels, char text[INSTRUCTION_TEXT_SIZE]);

/* Appends a number as the assembler reads it: 12h, 0F000h. */
void append_hex(char text[INSTRUCTION_TEXT_SIZE], uint32_t number, int digits);

#endif
