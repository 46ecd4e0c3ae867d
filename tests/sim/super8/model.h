/* A second Super8, written from the datasheet's opcode map, that shares nothing with the core. */
#ifndef Z8WAVE_TESTS_SIM_SUPER8_MODEL_H
#define Z8WAVE_TESTS_SIM_SUPER8_MODEL_H

#include <stdbool.h>
#include <stdint.h>

enum { MODEL_FLAGS = 0xD5, MODEL_RP = 0xD6, MODEL_SP = 0xD8, MODEL_IP = 0xDA, MODEL_SYM = 0xDE };

typedef struct {
    /* F a byte of the instruction, n discarded, C and c program read and write, E and e data,
     * S and s the stack, V a vector. */
    char kind;
    uint8_t start; /* in clocks, before any stretch */
    uint16_t address;
    uint8_t data;
} model_cycle;

typedef struct {
    uint8_t direct[256]; /* 00-BF and set 1 */
    uint8_t set2[64];
    uint8_t saved_flags;
    bool external_stack;
    uint16_t pc;
    const uint8_t *memory; /* one for both spaces; writes are only listed */

    /* Of the last instruction. */
    uint8_t clocks;
    model_cycle cycles[8];
    uint8_t cycle_count;
    bool undefined;
    bool touched_peripheral; /* so the results mean nothing */

    const char *split; /* the clocks of each cycle to come, as digits; 3 once they run out */
    uint8_t next_start;
} super8_model;

void model_step(super8_model *m);

#endif
