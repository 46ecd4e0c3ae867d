/* What each instruction does: a function run_NAME for each name in the opcode table. */
#ifndef Z8WAVE_SIM_SUPER8_INSTRUCTIONS_H
#define Z8WAVE_SIM_SUPER8_INSTRUCTIONS_H

#include "sim/alu.h"
#include "sim/super8/interrupts.h"
#include "sim/super8/operands.h"

static ALWAYS_INLINE uint8_t *step_flags(const super8_step *step)
{
    return &step->cpu->cells[CELL_FLAGS];
}

static ALWAYS_INLINE void take_more_clocks(super8_step *step)
{
    step->row.clocks = (uint8_t)(step->row.clocks + step->row.more_clocks);
}

static ALWAYS_INLINE void run_binary(super8_step *step, super8_operands operands)
{
    const alu_operation operation = (alu_operation)step->row.mnemonic;
    const uint8_t b = operands_source(step, operands);
    const uint8_t a = step_read(step, operands.to);
    const uint8_t result = alu_two_operands(operation, step_flags(step), a, b);
    if (alu_stores(operation))
        step_write(step, operands.to, result);
}

static ALWAYS_INLINE void run_unary(super8_step *step, super8_operands operands)
{
    const alu_operation operation = (alu_operation)step->row.mnemonic;
    const uint8_t a = step_read(step, operands.to);
    step_write(step, operands.to, alu_one_operand(operation, step_flags(step), a));
}

static ALWAYS_INLINE void run_word(super8_step *step, super8_operands operands)
{
    const uint16_t a = step_read_pair(step, operands.to);
    const int8_t change = step->row.mnemonic == SUPER8_INCW ? 1 : -1;
    step_write_pair(step, operands.to, alu_step_word(step_flags(step), a, change));
}

static ALWAYS_INLINE void run_multiply(super8_step *step, super8_operands operands)
{
    const uint8_t factor = operands_source(step, operands);
    const uint16_t product = (uint16_t)(step_read(step, operands.to & ~1U) * factor);
    flags_set(step_flags(step), FLAGS_CZSV,
              (product > UINT8_MAX ? FLAG_C : 0U) | (product == 0 ? FLAG_Z : 0U) |
                  (product >> 15 ? FLAG_S : 0U));
    step_write_pair(step, operands.to, product);
}

static ALWAYS_INLINE void run_divide(super8_step *step, super8_operands operands)
{
    const uint8_t divisor = operands_source(step, operands);
    if (divisor == 0) {
        flags_set(step_flags(step), FLAGS_CZSV, FLAG_Z | FLAG_V);
        return;
    }
    const uint16_t dividend = step_read_pair(step, operands.to);
    const int32_t quotient = dividend / divisor;
    take_more_clocks(step);
    flags_set(step_flags(step), FLAGS_CZSV,
              (quotient >> 8 == 1 ? FLAG_C : 0U) | (quotient == 0 ? FLAG_Z : 0U) |
                  (quotient & 0x80 ? FLAG_S : 0U) | (quotient > UINT8_MAX ? FLAG_V : 0U));
    if (quotient <= UINT8_MAX)
        step_write_pair(step, operands.to, dividend % divisor << 8 | quotient);
}

static ALWAYS_INLINE void run_bit_pair(super8_step *step, super8_operands operands)
{
    const super8_mnemonic name = step->row.mnemonic;
    const int32_t b = step_read(step, operands.from) >> operands.from_bit & 1;
    const uint8_t byte = step_read(step, operands.to);
    const int32_t a = byte >> operands.to_bit & 1;
    const int32_t result = name == SUPER8_LDB    ? b
                           : name == SUPER8_BAND ? a & b
                           : name == SUPER8_BOR  ? a | b
                                                 : a ^ b;
    if (name != SUPER8_LDB)
        flags_set(step_flags(step), FLAG_Z | FLAG_S, result ? 0 : FLAG_Z);
    if (name != SUPER8_BCP)
        step_write(step, operands.to, byte ^ (a ^ result) << operands.to_bit);
}

static ALWAYS_INLINE void run_bit(super8_step *step, super8_operands operands)
{
    const super8_mnemonic name = step->row.mnemonic;
    const int32_t mask = 1 << operands.to_bit;
    const uint8_t byte = step_read(step, operands.to);
    if (name == SUPER8_BITC)
        flags_set(step_flags(step), FLAG_Z | FLAG_S, byte == mask ? FLAG_Z : 0);
    step_write(step, operands.to,
               name == SUPER8_BITC   ? byte ^ mask
               : name == SUPER8_BITS ? byte | mask
                                     : byte & ~mask);
}

/* What the instruction adds to its pointer: after a load, and before a store. */
static ALWAYS_INLINE int32_t pointer_move(super8_mnemonic name)
{
    if (name == SUPER8_LDC || name == SUPER8_LDE)
        return 0;
    const bool up = name == SUPER8_LDCI || name == SUPER8_LDEI || name == SUPER8_LDCPI ||
                    name == SUPER8_LDEPI || name == SUPER8_PUSHUI || name == SUPER8_POPUI;
    return up ? 1 : -1;
}

static ALWAYS_INLINE void run_memory(super8_step *step, super8_operands operands)
{
    const bool data = step->row.mnemonic >= SUPER8_LDE && step->row.mnemonic <= SUPER8_LDEPI;
    const int32_t move = pointer_move(step->row.mnemonic);
    const super8_form form = step->row.form;
    const uint16_t base = operands.immediate ? 0 : step_read_pair(step, operands.from);
    const uint16_t address = (uint16_t)(base + operands.number);
    if (form == SUPER8_FORM_r_Irr || form == SUPER8_FORM_r_XS || form == SUPER8_FORM_r_XL ||
        form == SUPER8_FORM_r_DA) {
        const cycle_kind kind = data ? CYCLE_DATA_READ : CYCLE_PROGRAM_READ;
        step_write(step, operands.to, step_transfer(step, kind, address, 0));
    } else {
        const cycle_kind kind = data ? CYCLE_DATA_WRITE : CYCLE_PROGRAM_WRITE;
        step_transfer(step, kind, (uint16_t)(address + move), step_read(step, operands.to));
    }
    if (move != 0)
        step_write_pair(step, operands.from, base + move);
}

/* The user's stacks. */
static ALWAYS_INLINE void run_stack(super8_step *step, super8_operands operands)
{
    const int32_t move = pointer_move(step->row.mnemonic);
    const bool pushes = step->row.form == SUPER8_FORM_IR_R_ds;
    const uint8_t moved = (uint8_t)((int32_t)(pushes ? operands.to : operands.from) + move);
    step_write(step, pushes ? moved : operands.to, step_read(step, operands.from));
    step_write(step, operands.pointer, moved);
}

static ALWAYS_INLINE uint16_t target_of(super8_step *step, super8_operands operands)
{
    switch (step->row.form) {
    case SUPER8_FORM_IRR:
        return step_read_pair(step, operands.to);
    case SUPER8_FORM_IA:
        return step_program_word(step, CYCLE_VECTOR, operands.number);
    case SUPER8_FORM_DA:
    case SUPER8_FORM_cc_DA:
        return operands.number;
    default:
        return (uint16_t)(step->pc + (int8_t)step_byte(step, step->row.length - 1U));
    }
}

static ALWAYS_INLINE bool jump_is_taken(super8_step *step, super8_operands operands)
{
    const super8_mnemonic name = step->row.mnemonic;
    switch (step->row.form) {
    case SUPER8_FORM_r_RA: {
        const uint8_t count = (uint8_t)(step_read(step, operands.to) - 1);
        step_write(step, operands.to, count);
        return count != 0;
    }
    case SUPER8_FORM_RA_rb:
        return (step_read(step, operands.to) >> operands.to_bit & 1) == (name == SUPER8_BTJRT);
    case SUPER8_FORM_r_Ir_RA: {
        const bool equal = step_read(step, operands.to) == step_read(step, operands.from);
        step_write(step, operands.pointer, (int32_t)operands.from + 1);
        return equal == (name == SUPER8_CPIJE);
    }
    case SUPER8_FORM_IRR:
        return true;
    default:
        return condition_holds(*step_flags(step), step_byte(step, 0) >> 4);
    }
}

static ALWAYS_INLINE void run_jump(super8_step *step, super8_operands operands)
{
    if (jump_is_taken(step, operands)) {
        take_more_clocks(step);
        step->pc = target_of(step, operands);
    }
}

static ALWAYS_INLINE void run_call(super8_step *step, super8_operands operands)
{
    step_discard_next_byte(step);
    if (step->row.mnemonic == SUPER8_RET) {
        step->pc = step_pop_word(step);
        return;
    }
    const uint16_t target = target_of(step, operands);
    step_push_word(step, step->pc);
    step->pc = target;
}

static ALWAYS_INLINE void run_thread(super8_step *step, super8_operands operands)
{
    (void)operands;
    step_discard_next_byte(step);
    uint16_t thread = super8_word(step->cpu, CELL_IPH);
    if (step->row.mnemonic == SUPER8_ENTER) {
        step_push_word(step, thread);
        thread = step->pc;
    } else if (step->row.mnemonic == SUPER8_EXIT) {
        thread = step_pop_word(step);
    }
    step->pc = step_program_word(step, CYCLE_PROGRAM_READ, thread);
    super8_set_word(step->cpu, CELL_IPH, thread + 2U);
}

static ALWAYS_INLINE void run_iret(super8_step *step, super8_operands operands)
{
    (void)operands;
    if (*step_flags(step) & FLAG_FAST) {
        step_swap_pc_and_ip(step);
        *step_flags(step) = step->cpu->saved_flags;
    } else {
        take_more_clocks(step);
        step_discard_next_byte(step);
        *step_flags(step) = step_pop(step);
        step->pc = step_pop_word(step);
        super8_set_bits(step->cpu, CELL_SYM, SYM_ENABLE, true);
    }
    super8_yield_to_interrupt(step->cpu);
}

static ALWAYS_INLINE void run_control(super8_step *step, super8_operands operands)
{
    super8 *const cpu = step->cpu;
    const super8_mnemonic name = step->row.mnemonic;
    switch (name) {
    case SUPER8_SRP:
        super8_point(cpu, 0, operands.number & 0xF0U);
        super8_point(cpu, 1, operands.number | 0x08U);
        break;
    case SUPER8_SRP0:
    case SUPER8_SRP1:
        super8_point(cpu, name == SUPER8_SRP1, operands.number);
        break;
    case SUPER8_SB0:
    case SUPER8_SB1:
        super8_set_bits(cpu, CELL_FLAGS, FLAG_BANK, name == SUPER8_SB1);
        break;
    case SUPER8_RCF:
    case SUPER8_SCF:
        super8_set_bits(cpu, CELL_FLAGS, FLAG_C, name == SUPER8_SCF);
        break;
    case SUPER8_CCF:
        *step_flags(step) ^= FLAG_C;
        break;
    case SUPER8_DI:
        super8_set_bits(cpu, CELL_SYM, SYM_ENABLE, false);
        break;
    case SUPER8_EI:
        super8_set_bits(cpu, CELL_SYM, SYM_ENABLE, true);
        super8_yield_to_interrupt(cpu);
        break;
    case SUPER8_WFI:
        cpu->waiting = true;
        machine_yield(step->host);
        break;
    case SUPER8_UNDEFINED:
        machine_undefined_opcode(step->host, step->clock, step->host->instruction_pc,
                                 step_byte(step, 0));
        break;
    default:
        break;
    }
}

static ALWAYS_INLINE void run_load(super8_step *step, super8_operands operands)
{
    switch (step->row.mnemonic) {
    case SUPER8_CLR:
        step_write(step, operands.to, 0);
        break;
    case SUPER8_LDW:
        step_write_pair(step, operands.to,
                        operands.immediate ? operands.number : step_read_pair(step, operands.from));
        break;
    case SUPER8_PUSH:
        step_push(step, step_read(step, operands.to));
        if (step_stack_is_external(step))
            take_more_clocks(step);
        break;
    case SUPER8_POP:
        step_write(step, operands.to, step_pop(step));
        break;
    default:
        step_write(step, operands.to, operands_source(step, operands));
    }
}

#endif
