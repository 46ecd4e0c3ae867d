#include "sim/super8/execute.h"

#include "sim/opcode_columns.h"
#include "sim/super8/instructions.h"

enum { LONGEST_INSTRUCTION = 4, SHORTEST_CLOCKS = 6 };

bus_result super8_first_fetch(super8 *cpu, uint64_t clock, cycle_kind kind, uint16_t address)
{
    memory_bus *const bus = &cpu->host->bus;
    if (cpu->early_fetch != clock || bus_fetch_page(bus, address)->bytes)
        return bus_access(bus, clock, kind, address, 0);
    return bus_transfer(bus, clock - CYCLE_CLOCKS, kind, address, 0, CYCLE_CLOCKS);
}

/* 0 for an undefined opcode. */
static uint8_t length_of(uint8_t opcode)
{
    static const uint8_t lengths[256] = {
#define OPCODE(code, name, form, run, length, ...) [code] = (length),
#define COLUMN OPCODE
#define SPLIT(...)
#include "sim/super8/opcodes.def"
#undef OPCODE
#undef COLUMN
#undef SPLIT
    };
    return lengths[opcode_in_table(opcode)];
}

typedef struct {
    uint32_t bytes, stretch;
} fetched;

static NEVER_INLINE fetched fetch_carefully(super8 *cpu, uint64_t clock, uint16_t pc)
{
    const bus_result opcode = super8_first_fetch(cpu, clock, CYCLE_OPCODE, pc);
    const uint8_t length = length_of(opcode.data);
    fetched all = {opcode.data, opcode.stretch};
    for (uint32_t i = 1; i < length; i++) {
        const bus_result operand =
            bus_access(&cpu->host->bus, clock + all.stretch + CYCLE_CLOCKS * i, CYCLE_OPERAND,
                       (uint16_t)(pc + i), 0);
        all.bytes |= (uint32_t)operand.data << 8 * i;
        all.stretch += operand.stretch;
    }
    return all;
}

/* The instruction's bytes are in hand; `page` has yet to hear that they were fetched. */
static ALWAYS_INLINE void begin(super8_step *step, bus_page *page, super8_opcode row)
{
    page->uses += row.length;
    step->clock += (uint64_t)row.length * page->stretch;
    step->pc = (uint16_t)(step->pc + row.length);
    step->row = row;
    step->transfers = 0;
}

static ALWAYS_INLINE void end(super8_step *step)
{
    const super8_opcode row = step->row;
    step->clock += row.clocks;
    if (row.length == 1 && row.clocks == SHORTEST_CLOCKS && row.mnemonic != SUPER8_WFI)
        step->cpu->early_fetch = step->clock;
}

#define RUN_ROW(name, form, run, ...)                                                              \
    begin(step, page, (super8_opcode)SUPER8_ROW(name, form, run, __VA_ARGS__));                    \
    run_##run(step, operands_of(step));                                                            \
    end(step)

#define SPLIT_KEY(code, mask, value) ((code) << 8 | (mask) << 4 | (value))

/* Of the SPLIT row that applies, or 0. */
static ALWAYS_INLINE uint32_t split_key(uint8_t opcode, uint8_t operand)
{
#define OPCODE(...)
#define COLUMN(...)
#define SPLIT(code, mask, value, ...)                                                              \
    if (opcode == (code) && (operand & (mask)) == (value))                                         \
        return SPLIT_KEY(code, mask, value);
#include "sim/super8/opcodes.def"
#undef SPLIT
    return 0;
}

static ALWAYS_INLINE void run_split(super8_step *step, bus_page *page, uint32_t key)
{
    switch (key) {
#define SPLIT(code, mask, value, ...)                                                              \
    case SPLIT_KEY(code, mask, value):                                                             \
        RUN_ROW(__VA_ARGS__);                                                                      \
        break;
#include "sim/super8/opcodes.def"
#undef SPLIT
#undef OPCODE
#undef COLUMN
    default:
        break;
    }
}

/* NOLINTNEXTLINE(readability-function-size): its cases come from the table */
static ALWAYS_INLINE void run_opcode(super8_step *step, bus_page *page)
{
    uint32_t key;
    switch (step_byte(step, 0)) {
#define SPLIT(...)
#define OPCODE(code, ...)                                                                          \
    case code:                                                                                     \
        key = split_key(code, step_byte(step, 1));                                                 \
        if (key != 0)                                                                              \
            break;                                                                                 \
        RUN_ROW(__VA_ARGS__);                                                                      \
        return;
#define COLUMN(code, ...)                                                                          \
    case WHOLE_COLUMN(code):                                                                       \
        RUN_ROW(__VA_ARGS__);                                                                      \
        return;
#include "sim/super8/opcodes.def"
    default:
        RUN_ROW(UNDEFINED, NONE, control, 1, SHORTEST_CLOCKS, 0, 0, 0);
        return;
    }
    run_split(step, page, key);
}

void super8_execute(super8 *cpu)
{
    machine *const host = cpu->host;
    super8_step step = {.cpu = cpu, .host = host, .clock = host->clock, .pc = host->pc};
    bus_page counted_already = {0};
    do {
        if (UNLIKELY(host->breakpoints[step.pc])) {
            machine_stop(host, STOP_BREAKPOINT);
            break;
        }
        host->instruction_pc = step.pc;
        bus_page *page = bus_fetch_page(&host->bus, step.pc);
        if (LIKELY(page->bytes && step.pc % PAGE_SIZE <= PAGE_SIZE - LONGEST_INSTRUCTION)) {
            const uint8_t *const at = page->bytes + step.pc % PAGE_SIZE;
            step.bytes =
                at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
        } else {
            const fetched all = fetch_carefully(cpu, step.clock, step.pc);
            step.bytes = all.bytes;
            step.clock += all.stretch;
            page = &counted_already;
        }
        run_opcode(&step, page);
    } while (step.clock < host->deadline);
    host->clock = step.clock;
    host->pc = step.pc;
}
