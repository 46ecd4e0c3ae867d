/* Where each form of instruction finds its operands. */
#ifndef Z8WAVE_SIM_SUPER8_OPERANDS_H
#define Z8WAVE_SIM_SUPER8_OPERANDS_H

#include "sim/super8/step.h"

/* A form with one operand has it in `to`. LDC and LDE have their register there, and their pair in
 * `from`, whichever way the byte goes. */
typedef struct {
    cell to, from;
    cell pointer; /* the register that held an indirect address */
    bool immediate;
    uint16_t number; /* an immediate value, an address or an offset */
    uint8_t to_bit, from_bit;
} super8_operands;

static ALWAYS_INLINE super8_operands operands_plain(cell to, cell from)
{
    return (super8_operands){.to = to, .from = from};
}

static ALWAYS_INLINE super8_operands operands_immediate(cell to, uint32_t number)
{
    return (super8_operands){.to = to, .immediate = true, .number = (uint16_t)number};
}

static ALWAYS_INLINE super8_operands operands_from_pointer(const super8_step *step, cell to,
                                                           cell pointer)
{
    return (super8_operands){.to = to, .from = step_read(step, pointer), .pointer = pointer};
}

static ALWAYS_INLINE super8_operands operands_to_pointer(const super8_step *step, cell pointer,
                                                         cell from)
{
    return (super8_operands){.to = step_read(step, pointer), .from = from, .pointer = pointer};
}

static ALWAYS_INLINE super8_operands operands_of(const super8_step *step)
{
    const uint8_t first = step_byte(step, 1);
    const uint8_t second = step_byte(step, 2);
    const uint8_t third = step_byte(step, 3);
    const uint8_t bit = first >> 1 & 7;
    const cell in_opcode = step_working(step, step_byte(step, 0) >> 4U);
    const cell high = step_working(step, first >> 4U);
    const cell low = step_working(step, first);
    const cell first_direct = step_direct(step, first);
    const cell second_direct = step_direct(step, second);

    switch (step->row.form) {
    case SUPER8_FORM_r:
    case SUPER8_FORM_r_RA:
    case SUPER8_FORM_r_R:
        return operands_plain(in_opcode, first_direct);
    case SUPER8_FORM_R_r:
    case SUPER8_FORM_R:
    case SUPER8_FORM_RR:
    case SUPER8_FORM_IRR:
        return operands_plain(first_direct, in_opcode);
    case SUPER8_FORM_IR:
    case SUPER8_FORM_IR_R_ds:
        return operands_to_pointer(step, first_direct, second_direct);
    case SUPER8_FORM_r_r:
    case SUPER8_FORM_r_Irr:
    case SUPER8_FORM_Irr_r:
        return operands_plain(high, low);
    case SUPER8_FORM_r_Ir:
        return operands_from_pointer(step, high, low);
    case SUPER8_FORM_r_Ir_RA:
        return operands_from_pointer(step, low, high);
    case SUPER8_FORM_Ir_r:
        return operands_to_pointer(step, high, low);
    case SUPER8_FORM_R_R:
    case SUPER8_FORM_RR_R:
    case SUPER8_FORM_RR_RR:
        return operands_plain(second_direct, first_direct);
    case SUPER8_FORM_R_IR:
    case SUPER8_FORM_RR_IR:
        return operands_from_pointer(step, second_direct, first_direct);
    case SUPER8_FORM_IR_R:
        return operands_to_pointer(step, second_direct, first_direct);
    case SUPER8_FORM_IM:
    case SUPER8_FORM_IA:
    case SUPER8_FORM_r_IM:
        return operands_immediate(in_opcode, first);
    case SUPER8_FORM_DA:
    case SUPER8_FORM_cc_DA:
        return operands_immediate(0, (uint32_t)first << 8 | second);
    case SUPER8_FORM_R_IM:
        return operands_immediate(first_direct, second);
    case SUPER8_FORM_IR_IM:
        return operands_immediate(step_read(step, first_direct), second);
    case SUPER8_FORM_RR_IM:
        return operands_immediate(second_direct, first);
    case SUPER8_FORM_RR_IML:
        return operands_immediate(first_direct, (uint32_t)second << 8 | third);
    case SUPER8_FORM_r_X:
        return operands_plain(high, (uint8_t)(step_read(step, low) + second));
    case SUPER8_FORM_X_r:
        return operands_plain((uint8_t)(step_read(step, low) + second), high);
    case SUPER8_FORM_r_XS:
    case SUPER8_FORM_XS_r:
        return (super8_operands){.to = high, .from = low, .number = (uint16_t)(int8_t)second};
    case SUPER8_FORM_r_XL:
    case SUPER8_FORM_XL_r:
        return (super8_operands){.to = high, .from = low, .number = (uint16_t)(step->bytes >> 16)};
    case SUPER8_FORM_r_DA:
    case SUPER8_FORM_DA_r:
        return operands_immediate(high, step->bytes >> 16);
    case SUPER8_FORM_rb:
    case SUPER8_FORM_RA_rb:
        return (super8_operands){.to = high, .to_bit = bit};
    case SUPER8_FORM_r0_Rb:
        return (super8_operands){.to = high, .from = second_direct, .from_bit = bit};
    case SUPER8_FORM_Rb_r0:
        return (super8_operands){.to = second_direct, .from = high, .to_bit = bit};
    default:
        return (super8_operands){0};
    }
}

static ALWAYS_INLINE uint8_t operands_source(const super8_step *step, super8_operands operands)
{
    return operands.immediate ? (uint8_t)operands.number : step_read(step, operands.from);
}

#endif
