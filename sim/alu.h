/* Arithmetic, flags and conditions, which the Z8 and the Super8 share. */
#ifndef Z8WAVE_SIM_ALU_H
#define Z8WAVE_SIM_ALU_H

#include <stdbool.h>
#include <stdint.h>

#include "pins/support/compiler.h"

/* Each family's mnemonics open with these, so that a mnemonic is its operation. */
#define ALU_MNEMONICS(family)                                                                      \
    family##_UNDEFINED, family##_ADC, family##_ADD, family##_AND, family##_COM, family##_CP,       \
        family##_DA, family##_DEC, family##_INC, family##_OR, family##_RL, family##_RLC,           \
        family##_RR, family##_RRC, family##_SBC, family##_SRA, family##_SUB, family##_SWAP,        \
        family##_TCM, family##_TM, family##_XOR

typedef enum { ALU_MNEMONICS(ALU) } alu_operation;

enum { FLAG_C = 0x80, FLAG_Z = 0x40, FLAG_S = 0x20, FLAG_V = 0x10, FLAG_D = 0x08, FLAG_H = 0x04 };

enum {
    FLAGS_ZSV = FLAG_Z | FLAG_S | FLAG_V,
    FLAGS_CZSV = FLAG_C | FLAGS_ZSV,
    FLAGS_ARITHMETIC = FLAGS_CZSV | FLAG_D | FLAG_H,
};

static ALWAYS_INLINE void flags_set(uint8_t *flags, uint32_t affected, uint32_t values)
{
    *flags = (uint8_t)((*flags & ~affected) | (values & affected));
}

static ALWAYS_INLINE uint32_t flags_zs(uint8_t result)
{
    return (result == 0 ? FLAG_Z : 0U) | (result >> 2 & FLAG_S);
}

/* Bit n of a ^ b ^ result is the carry, or the borrow, into bit n. */
static ALWAYS_INLINE uint32_t flags_of_sum(uint32_t a, uint32_t b, uint32_t result)
{
    const uint32_t carries = a ^ b ^ result;
    return flags_zs((uint8_t)result) | (carries >> 1 & FLAG_C) | (carries >> 2 & FLAG_H) |
           ((carries >> 3 ^ carries >> 4) & FLAG_V);
}

static ALWAYS_INLINE uint8_t alu_add(uint8_t *flags, uint8_t a, uint8_t b, bool with_carry)
{
    const uint32_t sum = (uint32_t)a + b + (with_carry ? *flags >> 7 : 0U);
    flags_set(flags, FLAGS_ARITHMETIC, flags_of_sum(a, b, sum));
    return (uint8_t)sum;
}

static ALWAYS_INLINE uint8_t alu_subtract(uint8_t *flags, uint8_t a, uint8_t b, bool with_carry)
{
    const uint32_t difference = (uint32_t)a - b - (with_carry ? *flags >> 7 : 0U);
    flags_set(flags, FLAGS_ARITHMETIC, flags_of_sum(a, b, difference) | FLAG_D);
    return (uint8_t)difference;
}

static ALWAYS_INLINE void alu_compare(uint8_t *flags, uint8_t a, uint8_t b)
{
    flags_set(flags, FLAGS_CZSV, flags_of_sum(a, b, (uint32_t)a - b));
}

/* The flags of AND, OR, XOR, COM, TM and TCM. */
static ALWAYS_INLINE uint8_t alu_logic(uint8_t *flags, int32_t result)
{
    flags_set(flags, FLAGS_ZSV, flags_zs((uint8_t)result));
    return (uint8_t)result;
}

/* INC and DEC: `step` is 1 or -1. */
static ALWAYS_INLINE uint8_t alu_step(uint8_t *flags, uint8_t a, int8_t step)
{
    const uint8_t result = (uint8_t)(a + step);
    flags_set(flags, FLAGS_ZSV, flags_zs(result) | ((step > 0 ? result : a) == 0x80 ? FLAG_V : 0U));
    return result;
}

static ALWAYS_INLINE uint16_t alu_step_word(uint8_t *flags, uint16_t a, int8_t step)
{
    const uint16_t result = (uint16_t)(a + step);
    flags_set(flags, FLAGS_ZSV,
              (result == 0 ? FLAG_Z : 0U) | (result >> 10 & FLAG_S) |
                  ((step > 0 ? result : a) == 0x8000 ? FLAG_V : 0U));
    return result;
}

/* Every rotate and shift: `entering` is the bit that comes in. */
static ALWAYS_INLINE uint8_t alu_shift(uint8_t *flags, uint8_t a, bool left, bool entering)
{
    const uint8_t result = (uint8_t)(left ? a << 1 | entering : a >> 1 | entering << 7);
    const uint32_t leaving = left ? a : (uint32_t)a << 7;
    flags_set(flags, FLAGS_CZSV,
              (leaving & FLAG_C) | flags_zs(result) | ((a ^ result) >> 3 & FLAG_V));
    return result;
}

static ALWAYS_INLINE uint8_t alu_swap(uint8_t *flags, uint8_t a)
{
    const uint8_t result = (uint8_t)(a << 4 | a >> 4);
    flags_set(flags, FLAG_Z | FLAG_S, flags_zs(result));
    return result;
}

static inline uint8_t alu_decimal_adjust(uint8_t *flags, uint8_t a)
{
    const bool added = !(*flags & FLAG_D);
    const bool low = (*flags & FLAG_H) || (added && (a & 0x0F) > 9);
    const bool high = (*flags & FLAG_C) || (added && a > 0x99);
    const uint32_t correction = (low ? 0x06U : 0) | (high ? 0x60U : 0);
    const uint32_t result = added ? a + correction : a - correction;
    flags_set(flags, FLAG_C | FLAG_Z | FLAG_S, (high ? FLAG_C : 0U) | flags_zs((uint8_t)result));
    return (uint8_t)result;
}

static ALWAYS_INLINE uint8_t alu_two_operands(alu_operation operation, uint8_t *flags, uint8_t a,
                                              uint8_t b)
{
    switch (operation) {
    case ALU_ADD:
    case ALU_ADC:
        return alu_add(flags, a, b, operation == ALU_ADC);
    case ALU_SUB:
    case ALU_SBC:
        return alu_subtract(flags, a, b, operation == ALU_SBC);
    case ALU_CP:
        alu_compare(flags, a, b);
        return a;
    case ALU_OR:
        return alu_logic(flags, a | b);
    case ALU_XOR:
        return alu_logic(flags, a ^ b);
    case ALU_TCM:
        return alu_logic(flags, ~a & b);
    default:
        return alu_logic(flags, a & b);
    }
}

static ALWAYS_INLINE uint8_t alu_one_operand(alu_operation operation, uint8_t *flags, uint8_t a)
{
    switch (operation) {
    case ALU_INC:
        return alu_step(flags, a, 1);
    case ALU_DEC:
        return alu_step(flags, a, -1);
    case ALU_COM:
        return alu_logic(flags, ~a);
    case ALU_RL:
        return alu_shift(flags, a, true, a & 0x80);
    case ALU_RLC:
        return alu_shift(flags, a, true, *flags & FLAG_C);
    case ALU_RR:
        return alu_shift(flags, a, false, a & 0x01);
    case ALU_RRC:
        return alu_shift(flags, a, false, *flags & FLAG_C);
    case ALU_SRA:
        return alu_shift(flags, a, false, a & 0x80);
    case ALU_SWAP:
        return alu_swap(flags, a);
    default:
        return alu_decimal_adjust(flags, a);
    }
}

static ALWAYS_INLINE bool alu_stores(alu_operation operation)
{
    return operation != ALU_CP && operation != ALU_TM && operation != ALU_TCM;
}

/* Bit n of each word is the condition's truth when CZSV, read as a number, is n. */
static ALWAYS_INLINE bool condition_holds(uint8_t flags, uint8_t condition)
{
    enum { C = 0xFF00, Z = 0xF0F0, S = 0xCCCC, V = 0xAAAA, LT = S ^ V };
    static const uint16_t truth[8] = {0, LT, Z | LT, C | Z, V, S, Z, C};
    return ((truth[condition & 7] >> (flags >> 4) ^ condition >> 3) & 1) != 0;
}

#endif
