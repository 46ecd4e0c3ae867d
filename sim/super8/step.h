/* One instruction in progress: its registers, operands, transfers and stack. All of this is inlined
 * into a copy for each row of the opcode table, so that what the row decides costs nothing. */
#ifndef Z8WAVE_SIM_SUPER8_STEP_H
#define Z8WAVE_SIM_SUPER8_STEP_H

#include "sim/super8/opcodes.h"
#include "sim/super8/state.h"

typedef struct {
    super8 *cpu;
    machine *host;
    super8_opcode row;
    uint32_t bytes; /* the opcode lowest */
    uint64_t clock; /* of its start, plus all that the bus has stretched it by so far */
    uint16_t pc;    /* of the next instruction */
    uint8_t transfers;
} super8_step;

static ALWAYS_INLINE uint8_t step_byte(const super8_step *step, uint32_t index)
{
    return (uint8_t)(step->bytes >> 8 * index);
}

/* A read happens when the instruction's bytes are in, and a write at its end. */
static ALWAYS_INLINE uint8_t step_read(const super8_step *step, cell at)
{
    if (LIKELY(at < CELL_CONTROL))
        return step->cpu->cells[at];
    return super8_control_read(step->cpu, at, step->clock + CYCLE_CLOCKS * step->row.length);
}

static ALWAYS_INLINE void step_write(const super8_step *step, cell at, int32_t value)
{
    if (LIKELY(at < CELL_CONTROL))
        step->cpu->cells[at] = (uint8_t)value;
    else
        super8_control_write(step->cpu, at, (uint8_t)value, step->clock + step->row.clocks);
}

static ALWAYS_INLINE uint16_t step_read_pair(const super8_step *step, cell at)
{
    const uint8_t high = step_read(step, at & ~1U);
    return (uint16_t)(high << 8 | step_read(step, at | 1));
}

static ALWAYS_INLINE void step_write_pair(const super8_step *step, cell at, int32_t value)
{
    step_write(step, at & ~1U, (uint16_t)value >> 8);
    step_write(step, at | 1, value);
}

/* Takes the low nibble of `number`. */
static ALWAYS_INLINE cell step_working(const super8_step *step, uint32_t number)
{
    return step->cpu->windows[number >> 3 & 1] | (number & 7);
}

static ALWAYS_INLINE cell step_direct(const super8_step *step, uint8_t address)
{
    if (address < FIRST_SET1)
        return address;
    return address < FIRST_SYSTEM ? step_working(step, address) : set1_cell(address);
}

/* Makes the next of the transfers that the row lists. */
static ALWAYS_INLINE uint8_t step_transfer(super8_step *step, cycle_kind kind, uint16_t address,
                                           uint8_t data)
{
    const uint64_t clock = step->clock + step->row.transfer_at[step->transfers++];
    const bus_result result = bus_access(&step->host->bus, clock, kind, address, data);
    step->clock += result.stretch;
    return result.data;
}

/* If the row says so. */
static ALWAYS_INLINE void step_discard_next_byte(super8_step *step)
{
    if (!step->row.discards)
        return;
    const uint64_t clock = step->clock + CYCLE_CLOCKS * step->row.length;
    step->clock += bus_access(&step->host->bus, clock, CYCLE_DISCARDED, step->pc, 0).stretch;
}

static ALWAYS_INLINE uint16_t step_program_word(super8_step *step, cycle_kind kind,
                                                uint16_t address)
{
    const uint8_t high = step_transfer(step, kind, address, 0);
    return (uint16_t)(high << 8 | step_transfer(step, kind, (uint16_t)(address + 1), 0));
}

static ALWAYS_INLINE bool step_stack_is_external(const super8_step *step)
{
    return (step->cpu->cells[CELL_EMT] & EMT_EXTERNAL_STACK) != 0;
}

static ALWAYS_INLINE void step_push(super8_step *step, uint8_t value)
{
    const uint16_t top = (uint16_t)(super8_word(step->cpu, CELL_SPH) - 1);
    super8_set_word(step->cpu, CELL_SPH, top);
    if (step_stack_is_external(step)) {
        step_transfer(step, CYCLE_STACK_WRITE, top, value);
    } else {
        step->cpu->cells[(uint8_t)top] = value;
        step->transfers++;
    }
}

static ALWAYS_INLINE uint8_t step_pop(super8_step *step)
{
    const uint16_t top = super8_word(step->cpu, CELL_SPH);
    super8_set_word(step->cpu, CELL_SPH, top + 1U);
    if (step_stack_is_external(step))
        return step_transfer(step, CYCLE_STACK_READ, top, 0);
    step->transfers++;
    return step->cpu->cells[(uint8_t)top];
}

static ALWAYS_INLINE void step_push_word(super8_step *step, uint16_t value)
{
    step_push(step, (uint8_t)value);
    step_push(step, (uint8_t)(value >> 8));
}

static ALWAYS_INLINE uint16_t step_pop_word(super8_step *step)
{
    const uint8_t high = step_pop(step);
    return (uint16_t)(high << 8 | step_pop(step));
}

/* The way into a fast interrupt, and out of it. */
static ALWAYS_INLINE void step_swap_pc_and_ip(super8_step *step)
{
    const uint16_t target = super8_word(step->cpu, CELL_IPH);
    super8_set_word(step->cpu, CELL_IPH, step->pc);
    step->pc = target;
}

#endif
