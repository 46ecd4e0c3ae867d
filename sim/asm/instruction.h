/* An instruction's operands, and their conversion to and from its bytes. */
#ifndef Z8WAVE_SIM_ASM_INSTRUCTION_H
#define Z8WAVE_SIM_ASM_INSTRUCTION_H

#include "sim/asm/disassembler.h"
#include "sim/asm/encodings.h"

/* A register named by its address is a plain number. */
typedef enum { VALUE_NUMBER, VALUE_WORKING, VALUE_WORKING_PAIR } value_kind;

typedef struct {
    int64_t number;
    value_kind kind;
} asm_value;

typedef enum {
    MODE_DIRECT,
    MODE_INDIRECT,
    MODE_IMMEDIATE,
    MODE_INDEXED,
    MODE_CONDITION
} operand_mode;

typedef struct {
    operand_mode mode;
    asm_value value; /* a jump's is its target, an indexed operand's its base */
    asm_value index;
} operand;

typedef struct {
    const char *mnemonic; /* in upper case */
    uint16_t address;
    operand operands[OPERANDS_MAX];
    size_t count;
} instruction;

/* Where the source says that r0-r7 and r8-r15 are, which lets their addresses stand for them. */
typedef struct {
    bool known[2];
    uint8_t base[2];
} register_window;

typedef struct {
    const encoding *row; /* NULL if no form takes such operands */
    uint8_t bytes[INSTRUCTION_MAX_BYTES];
} machine_code;

/* Takes the shortest form. If only a value is at fault, it fails but still gives the row. */
bool instruction_encode(chip_family family, const register_window *window,
                        const instruction *source, machine_code *code, failure *why);

/* NULL for an opcode that this chip does not have. */
const encoding *instruction_decode(const chip *part, const uint8_t bytes[INSTRUCTION_MAX_BYTES],
                                   uint16_t address, instruction *decoded);

#endif
