/* The Super8 as the machine sees it: reset, and what happens between instructions. */
#include <stdlib.h>

#include "sim/super8/dma.h"
#include "sim/super8/execute.h"
#include "sim/super8/interrupts.h"
#include "sim/super8/step.h"

enum { RESET_ADDRESS = 0x20, RESET_CLOCKS = 18, WFI_PASS_CLOCKS = 6 };

/* Each opens as a one-byte instruction whose opcode is not used. */
static const super8_opcode fast_entry = {.length = 1, .clocks = 6, .discards = true};
static const super8_opcode normal_entry = {
    .length = 1, .clocks = 22, .discards = true, .transfer_at = {6, 9, 12, 15, 18}};

static void *create(machine *host)
{
    super8 *const cpu = calloc(1, sizeof *cpu);
    if (!cpu)
        return NULL;
    cpu->host = host;
    super8_ports_create(cpu);
    super8_counters_create(cpu);
    super8_uart_create(cpu);
    super8_handshakes_create(cpu);
    return cpu;
}

static void reset(void *core)
{
    super8 *const cpu = core;
    cpu->host->pc = RESET_ADDRESS;
    cpu->waiting = false;
    cpu->early_fetch = UINT64_MAX;
    super8_registers_reset(cpu);
}

static void enter_interrupt(super8 *cpu, super8_interrupt request)
{
    machine *const host = cpu->host;
    super8_step step = {.cpu = cpu,
                        .host = host,
                        .row = request.fast ? fast_entry : normal_entry,
                        .clock = host->clock,
                        .pc = host->pc};
    step.clock += super8_first_fetch(cpu, step.clock, CYCLE_ABANDONED, step.pc).stretch;
    step_discard_next_byte(&step);
    if (request.fast) {
        step_swap_pc_and_ip(&step);
        cpu->saved_flags = cpu->cells[CELL_FLAGS];
        cpu->cells[CELL_FLAGS] |= FLAG_FAST;
    } else {
        const uint16_t handler = step_program_word(&step, CYCLE_VECTOR, request.vector);
        step_push_word(&step, step.pc);
        step_push(&step, cpu->cells[CELL_FLAGS]);
        super8_set_bits(cpu, CELL_SYM, SYM_ENABLE, false);
        step.pc = handler;
    }
    cpu->waiting = false;
    host->clock = step.clock + step.row.clocks;
    host->pc = step.pc;
}

/* Nothing can end the wait before the deadline. */
static void wait_for_interrupt(machine *host)
{
    const uint64_t clocks = host->deadline > host->clock ? host->deadline - host->clock : 1;
    host->clock += (clocks + WFI_PASS_CLOCKS - 1) / WFI_PASS_CLOCKS * WFI_PASS_CLOCKS;
}

/* Whatever makes DMA or an interrupt due also ends the run, so one look is enough. */
static void run(void *core)
{
    super8 *const cpu = core;
    machine *const host = cpu->host;
    const dma_client client = super8_dma_request(cpu);
    if (client != DMA_NONE) {
        super8_dma_transfer(cpu, client);
        return;
    }
    const super8_interrupt request = super8_interrupt_due(cpu);
    if (request.due) {
        enter_interrupt(cpu, request);
        if (host->clock >= host->deadline)
            return;
    }
    if (cpu->waiting)
        wait_for_interrupt(host);
    else
        super8_execute(cpu);
}

#define IN_GROUP(at)                                                                               \
    ((at) == CELL_FLAGS || (at) == CELL_IRQ || (at) == CELL_IMR || (at) == CELL_SYM)

static const register_name registers[] = {
#define REGISTER(name, bank, address, ...)                                                         \
    {#name, (bank) ? REGISTERS_BANK1 : REGISTERS_MAIN, address, 1, IN_GROUP(CELL_##name)},
#include "sim/super8/registers.def"
#undef REGISTER
    {"RP", REGISTERS_MAIN, CELL_RP0 - CELL_SET1, 2, true},
    {"SP", REGISTERS_MAIN, CELL_SPH - CELL_SET1, 2, true},
    {"IP", REGISTERS_MAIN, CELL_IPH - CELL_SET1, 2, true},
};

const core_type *super8_core(void)
{
    static const core_type type = {
        .create = create,
        .destroy = free,
        .reset = reset,
        .run = run,
        .peek = super8_registers_peek,
        .registers = registers,
        .register_count = COUNT_OF(registers),
        .reset_periods = 2 * RESET_CLOCKS,
        .start_clocks = CYCLE_CLOCKS,
    };
    return &type;
}
