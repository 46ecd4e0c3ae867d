/* The fetch pipeline, the interrupt cycle and the meaning of each instruction. */
#include "sim/alu.h"
#include "sim/opcode_columns.h"
#include "sim/z8/operands.h"

enum { LONGEST_FETCH = 3, INTERRUPT_CLOCKS = 24 };

/* LDC, LDE, LDCI and LDEI. */
static ALWAYS_INLINE void move_external(instruction *in)
{
    const z8_form form = in->row.form;
    const bool data = in->row.mnemonic == Z8_LDE || in->row.mnemonic == Z8_LDEI;
    const bool increments = form == Z8_FORM_Ir_Irr || form == Z8_FORM_Irr_Ir;
    const uint8_t named = working(in, in->first >> 4), pair = working(in, in->first);
    const uint8_t inside = increments ? get(in, named) : named;
    const uint16_t address = get_pair(in, pair);
    if (form == Z8_FORM_Irr_r || form == Z8_FORM_Irr_Ir)
        transfer(in, data ? CYCLE_DATA_WRITE : CYCLE_PROGRAM_WRITE, address, get(in, inside));
    else
        put(in, inside, transfer(in, data ? CYCLE_DATA_READ : CYCLE_PROGRAM_READ, address, 0));
    if (increments) {
        put(in, named, (uint8_t)(inside + 1));
        put_pair(in, pair, (uint16_t)(address + 1));
    }
}

static ALWAYS_INLINE uint16_t jump_target(const instruction *in)
{
    if (in->row.form == Z8_FORM_IRR)
        return get_pair(in, destination(in));
    if (in->row.form == Z8_FORM_DA || in->row.form == Z8_FORM_cc_DA)
        return (uint16_t)(in->first << 8 | in->second);
    return (uint16_t)(in->pc + (int8_t)in->first);
}

static ALWAYS_INLINE void jump(instruction *in)
{
    in->pc = jump_target(in);
    in->clocks = (uint8_t)(in->clocks + in->row.more_clocks);
}

static ALWAYS_INLINE void push_pc(instruction *in)
{
    push(in, (uint8_t)in->pc);
    push(in, (uint8_t)(in->pc >> 8));
}

static ALWAYS_INLINE void pop_pc(instruction *in)
{
    const uint8_t high = pop(in);
    in->pc = (uint16_t)(high << 8 | pop(in));
}

static ALWAYS_INLINE void execute_control(instruction *in, uint8_t *flags)
{
    switch (in->row.mnemonic) {
    case Z8_JP:
    case Z8_JR:
        if (in->row.form == Z8_FORM_IRR || condition_holds(*flags, in->code >> 4))
            jump(in);
        break;
    case Z8_DJNZ: {
        const uint8_t counter = destination(in), left = (uint8_t)(get(in, counter) - 1);
        if (left != 0)
            jump(in);
        put(in, counter, left);
        break;
    }
    case Z8_CALL: {
        const uint16_t target = jump_target(in);
        push_pc(in);
        in->pc = target;
        break;
    }
    case Z8_RET:
        pop_pc(in);
        break;
    case Z8_IRET:
        *flags = pop(in);
        pop_pc(in);
        in->cpu->registers[Z8_IMR] |= IMR_ENABLE;
        z8_yield_if_requested(in->cpu);
        break;
    case Z8_EI:
        z8_enable_interrupts(in->cpu, landing_clock(in));
        break;
    case Z8_DI:
        in->cpu->registers[Z8_IMR] &= (uint8_t)~IMR_ENABLE;
        break;
    case Z8_RCF:
    case Z8_SCF:
        flags_set(flags, FLAG_C, in->row.mnemonic == Z8_SCF ? FLAG_C : 0);
        break;
    case Z8_CCF:
        *flags ^= FLAG_C;
        break;
    case Z8_SRP:
        in->cpu->registers[Z8_RP] = in->first & 0xF0;
        break;
    case Z8_WDT:
        z8_watchdog_refresh(in->cpu, landing_clock(in));
        break;
    case Z8_UNDEFINED:
        machine_undefined_opcode(in->host, in->start, in->host->instruction_pc, in->code);
        break;
    default:
        break;
    }
}

/* A result is stored after the flags are set, so with FLAGS as its destination it wins. */
static ALWAYS_INLINE void execute(instruction *in)
{
    const z8_mnemonic mnemonic = in->row.mnemonic;
    uint8_t *const flags = &in->cpu->registers[Z8_FLAGS];
    switch (mnemonic) {
    case Z8_ADD:
    case Z8_ADC:
    case Z8_SUB:
    case Z8_SBC:
    case Z8_OR:
    case Z8_AND:
    case Z8_XOR:
    case Z8_CP:
    case Z8_TM:
    case Z8_TCM: {
        const uint8_t b = source(in), address = destination(in);
        const uint8_t result =
            alu_two_operands((alu_operation)mnemonic, flags, get(in, address), b);
        if (alu_stores((alu_operation)mnemonic))
            put(in, address, result);
        break;
    }
    case Z8_INC:
    case Z8_DEC:
    case Z8_COM:
    case Z8_RL:
    case Z8_RLC:
    case Z8_RR:
    case Z8_RRC:
    case Z8_SRA:
    case Z8_SWAP:
    case Z8_DA: {
        const uint8_t address = destination(in);
        put(in, address, alu_one_operand((alu_operation)mnemonic, flags, get(in, address)));
        break;
    }
    case Z8_INCW:
    case Z8_DECW: {
        const uint8_t pair = destination(in);
        put_pair(in, pair, alu_step_word(flags, get_pair(in, pair), mnemonic == Z8_INCW ? 1 : -1));
        break;
    }
    case Z8_CLR:
    case Z8_LD: {
        const uint8_t value = mnemonic == Z8_LD ? source(in) : 0;
        put(in, destination(in), value);
        break;
    }
    case Z8_LDC:
    case Z8_LDCI:
    case Z8_LDE:
    case Z8_LDEI:
        move_external(in);
        break;
    case Z8_PUSH:
        in->clocks = (uint8_t)(in->clocks + (stack_is_internal(in) ? 0 : in->row.more_clocks));
        push(in, get(in, destination(in)));
        break;
    case Z8_POP: {
        const uint8_t value = pop(in);
        put(in, destination(in), value);
        break;
    }
    default:
        execute_control(in, flags);
    }
}

/* Between instructions: the next one's place, and where its bytes came from. */
typedef struct {
    uint64_t clock;
    uint16_t pc;
    const uint8_t *bytes;
    bus_page *page;
} position;

static ALWAYS_INLINE void begin(z8 *cpu, machine *host, position *at, const z8_opcode row)
{
    const uint8_t fetches = z8_fetch_count(row.fetches), length = z8_length(row.fetches);
    at->page->uses += fetches;
    instruction in = {
        .cpu = cpu,
        .host = host,
        .row = row,
        .code = at->bytes[0],
        .first = length > 1 ? at->bytes[1] : 0,
        .second = length > 2 ? at->bytes[2] : 0,
        .pc = (uint16_t)(at->pc + length),
        .start = at->clock + (uint64_t)fetches * at->page->stretch,
        .clocks = row.clocks,
        .transfer_at = row.transfer_at,
    };
    execute(&in);
    at->pc = in.pc;
    at->clock = in.start + in.clocks;
}

static ALWAYS_INLINE void step(z8 *cpu, machine *host, position *at, const z8_opcode row)
{
    const chip_feature needs = z8_needs(row.mnemonic, row.form);
    if (needs && UNLIKELY(!chip_has(host->chip, needs)))
        begin(cpu, host, at, (z8_opcode)Z8_UNDEFINED_ROW);
    else
        begin(cpu, host, at, row);
}

/* The opening cycles one by one, for an instruction that does not lie in a direct page. Returns
 * the clocks by which they were stretched. */
static NEVER_INLINE uint32_t fetch_carefully(machine *host, uint64_t clock, uint16_t pc,
                                             uint8_t bytes[LONGEST_FETCH])
{
    bus_result result = bus_access(&host->bus, clock, CYCLE_OPCODE, pc, 0);
    const z8_fetches fetches = z8_opcode_of(host->chip, bytes[0] = result.data).fetches;
    uint32_t stretch = result.stretch;
    for (uint8_t i = 1; i < z8_fetch_count(fetches); i++) {
        result = bus_access(&host->bus, clock + i * CYCLE_CLOCKS + stretch,
                            i < z8_length(fetches) ? CYCLE_OPERAND : CYCLE_DISCARDED,
                            (uint16_t)(pc + i), 0);
        bytes[i] = result.data;
        stretch += result.stretch;
    }
    if (fetches == Z8_FETCH_Fa)
        bus_address_only(&host->bus, clock + CYCLE_CLOCKS + stretch, CYCLE_ADDRESS_ONLY,
                         (uint16_t)(pc + 1));
    return stretch;
}

static void acknowledge_cycle(instruction *in, uint16_t address)
{
    bus_address_only(&in->host->bus, in->start + in->transfer_at, CYCLE_ACKNOWLEDGE, address);
    in->transfer_at += CYCLE_CLOCKS;
}

static NEVER_INLINE void enter_interrupt(z8 *cpu, z8_irq irq)
{
    machine *const host = cpu->host;
    instruction in = {
        .cpu = cpu, .host = host, .pc = host->pc, .start = host->clock, .clocks = INTERRUPT_CLOCKS};
    const uint8_t saved[] = {(uint8_t)in.pc, (uint8_t)(in.pc >> 8), cpu->registers[Z8_FLAGS]};
    host->instruction_pc = in.pc;
    transfer(&in, CYCLE_ABANDONED, in.pc, 0);
    transfer(&in, CYCLE_DISCARDED, (uint16_t)(in.pc + 1), 0);
    acknowledge_cycle(&in, in.pc);
    for (size_t i = 0; i < sizeof saved; i++) {
        push(&in, saved[i]);
        if (stack_is_internal(&in))
            acknowledge_cycle(&in, move_stack_pointer(&in, 0));
    }
    const uint8_t high = transfer(&in, CYCLE_VECTOR, (uint16_t)(2 * irq), 0);
    host->pc = (uint16_t)(high << 8 | transfer(&in, CYCLE_VECTOR, (uint16_t)(2 * irq + 1), 0));
    host->clock = in.start + in.clocks;
}

#define OPCODE(code, ...)                                                                          \
    case code:                                                                                     \
        step(cpu, host, at, (z8_opcode)Z8_ROW(__VA_ARGS__));                                       \
        break;
#define COLUMN(code, ...) OPCODE(WHOLE_COLUMN(code), __VA_ARGS__)

static ALWAYS_INLINE void dispatch(z8 *cpu, machine *host, position *at)
{
    switch (at->bytes[0]) {
#include "sim/z8/opcodes.def"
    default:
        step(cpu, host, at, (z8_opcode)Z8_UNDEFINED_ROW);
    }
}

void z8_run(z8 *cpu)
{
    machine *const host = cpu->host;
    const z8_irq irq = z8_acknowledge(cpu);
    if (irq != IRQ_COUNT) {
        enter_interrupt(cpu, irq);
        return;
    }
    uint8_t fetched[LONGEST_FETCH] = {0};
    bus_page already_counted = {0};
    position at = {.clock = host->clock, .pc = host->pc};
    do {
        if (UNLIKELY(host->breakpoints[at.pc])) {
            machine_stop(host, STOP_BREAKPOINT);
            break;
        }
        host->instruction_pc = at.pc;
        at.page = bus_fetch_page(&host->bus, at.pc);
        if (LIKELY(at.page->bytes && at.pc % PAGE_SIZE <= PAGE_SIZE - LONGEST_FETCH)) {
            at.bytes = at.page->bytes + at.pc % PAGE_SIZE;
        } else {
            host->clock = at.clock;
            at.clock += fetch_carefully(host, at.clock, at.pc, fetched);
            at.bytes = fetched;
            at.page = &already_counted;
        }
        dispatch(cpu, host, &at);
    } while (at.clock < host->deadline);
    host->clock = at.clock;
    host->pc = at.pc;
}
