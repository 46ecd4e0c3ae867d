/* An instruction in progress, and how it reaches registers, memory and the stack. All of it is
 * inlined into each opcode, where the opcode's row is a constant. */
#ifndef Z8WAVE_SIM_Z8_OPERANDS_H
#define Z8WAVE_SIM_Z8_OPERANDS_H

#include "sim/z8/opcodes.h"
#include "sim/z8/z8.h"

typedef struct {
    z8 *cpu;
    machine *host;
    z8_opcode row;
    uint8_t code, first, second; /* the opcode and the bytes after it */
    uint16_t pc;                 /* of the next instruction */
    uint64_t start;              /* its first clock, moved on by whatever has stretched it */
    uint8_t clocks;
    uint8_t transfer_at; /* from `start` */
} instruction;

enum { WORKING_ESCAPE = 0xE0 };

static ALWAYS_INLINE uint64_t landing_clock(const instruction *in)
{
    return in->start + in->clocks + in->row.pipeline;
}

/* Jumps, memory and stack instructions read their operands after their last fetch. */
static ALWAYS_INLINE uint64_t operand_clock(const instruction *in)
{
    if (in->row.pipeline > 1)
        return landing_clock(in);
    return in->start + (uint64_t)z8_fetch_count(in->row.fetches) * CYCLE_CLOCKS;
}

static ALWAYS_INLINE bool is_ram(uint8_t address)
{
    return (uint8_t)(address - Z8_FIRST_RAM) < Z8_RAM_END - Z8_FIRST_RAM;
}

static ALWAYS_INLINE uint8_t get(const instruction *in, uint8_t address)
{
    if (LIKELY(is_ram(address)))
        return in->cpu->registers[address];
    return z8_read_control(in->cpu, address, operand_clock(in));
}

static ALWAYS_INLINE void put(const instruction *in, uint8_t address, uint8_t value)
{
    if (LIKELY(is_ram(address)))
        in->cpu->registers[address] = value;
    else
        z8_write_control(in->cpu, address, value, landing_clock(in));
}

static ALWAYS_INLINE uint16_t get_pair(const instruction *in, uint8_t address)
{
    const uint8_t high = get(in, address & 0xFE);
    return (uint16_t)(high << 8 | get(in, address | 1));
}

static ALWAYS_INLINE void put_pair(const instruction *in, uint8_t address, uint16_t value)
{
    put(in, address & 0xFE, (uint8_t)(value >> 8));
    put(in, address | 1, (uint8_t)value);
}

static ALWAYS_INLINE uint8_t working(const instruction *in, uint8_t nibble)
{
    return in->cpu->registers[Z8_RP] | (nibble & 0x0F);
}

static ALWAYS_INLINE uint8_t escaped(const instruction *in, uint8_t field)
{
    return (field & 0xF0) == WORKING_ESCAPE ? working(in, field) : field;
}

static ALWAYS_INLINE uint8_t indexed(const instruction *in)
{
    return (uint8_t)(in->second + get(in, working(in, in->first)));
}

/* The register that the instruction changes, or that PUSH and an indirect jump read. */
static ALWAYS_INLINE uint8_t destination(const instruction *in)
{
    switch (in->row.form) {
    case Z8_FORM_r:
    case Z8_FORM_r_R:
    case Z8_FORM_r_IM:
    case Z8_FORM_r_RA:
        return working(in, in->code >> 4);
    case Z8_FORM_r_r:
    case Z8_FORM_r_Ir:
    case Z8_FORM_r_X:
        return working(in, in->first >> 4);
    case Z8_FORM_Ir_r:
        return get(in, working(in, in->first >> 4));
    case Z8_FORM_R_r:
        return in->first;
    case Z8_FORM_IR:
    case Z8_FORM_IR_IM:
        return get(in, escaped(in, in->first));
    case Z8_FORM_R_R:
    case Z8_FORM_R_IR:
        return escaped(in, in->second);
    case Z8_FORM_IR_R:
        return get(in, escaped(in, in->second));
    case Z8_FORM_X_r:
        return indexed(in);
    default:
        return escaped(in, in->first);
    }
}

static ALWAYS_INLINE uint8_t source(const instruction *in)
{
    switch (in->row.form) {
    case Z8_FORM_r_r:
    case Z8_FORM_Ir_r:
        return get(in, working(in, in->first));
    case Z8_FORM_r_Ir:
        return get(in, get(in, working(in, in->first)));
    case Z8_FORM_r_R:
    case Z8_FORM_R_R:
    case Z8_FORM_IR_R:
        return get(in, escaped(in, in->first));
    case Z8_FORM_R_r:
        return get(in, working(in, in->code >> 4));
    case Z8_FORM_R_IR:
        return get(in, get(in, escaped(in, in->first)));
    case Z8_FORM_r_X:
        return get(in, indexed(in));
    case Z8_FORM_X_r:
        return get(in, working(in, in->first >> 4));
    case Z8_FORM_R_IM:
    case Z8_FORM_IR_IM:
        return in->second;
    default:
        return in->first;
    }
}

/* The instruction's next machine cycle. */
static ALWAYS_INLINE uint8_t transfer(instruction *in, cycle_kind kind, uint16_t address,
                                      uint8_t data)
{
    const bus_result result =
        bus_access(&in->host->bus, in->start + in->transfer_at, kind, address, data);
    in->start += result.stretch;
    in->transfer_at += CYCLE_CLOCKS;
    return result.data;
}

static ALWAYS_INLINE bool stack_is_internal(const instruction *in)
{
    return in->cpu->registers[Z8_P01M] & P01M_INTERNAL_STACK;
}

/* Moves the external stack's pointer, and gives what it was. */
static ALWAYS_INLINE uint16_t move_stack_pointer(const instruction *in, int8_t step)
{
    uint8_t *const registers = in->cpu->registers;
    const uint16_t old = (uint16_t)(registers[Z8_SPH] << 8 | registers[Z8_SPL]);
    registers[Z8_SPH] = (uint8_t)((uint16_t)(old + step) >> 8);
    registers[Z8_SPL] = (uint8_t)(old + step);
    return old;
}

static ALWAYS_INLINE void push(instruction *in, uint8_t value)
{
    if (stack_is_internal(in))
        put(in, --in->cpu->registers[Z8_SPL], value);
    else
        transfer(in, CYCLE_STACK_WRITE, (uint16_t)(move_stack_pointer(in, -1) - 1), value);
}

static ALWAYS_INLINE uint8_t pop(instruction *in)
{
    if (stack_is_internal(in))
        return get(in, in->cpu->registers[Z8_SPL]++);
    return transfer(in, CYCLE_STACK_READ, move_stack_pointer(in, 1), 0);
}

#endif
