/* The Z8 as the machine sees it: power-on, reset and the registers' names. */
#include <stdlib.h>

#include "sim/z8/z8.h"

enum { RESET_PC = 0x000C, RESET_P01M = 0x4D, RESET_P01M_ROMLESS = 0x75 };

static void *create(machine *host)
{
    z8 *const cpu = calloc(1, sizeof *cpu);
    if (!cpu)
        return NULL;
    cpu->host = host;
    circuit_add_resistors(&host->wiring, &cpu->input_pull_ups);
    z8_interrupts_init(cpu);
    z8_timers_init(cpu);
    z8_uart_init(cpu);
    z8_watchdog_init(cpu);
    for (size_t port = 0; port < HANDSHAKE_MAX; port++)
        z8_handshake_init(cpu, &cpu->handshakes[port]);
    return cpu;
}

static void reset(void *core)
{
    z8 *const cpu = core;
    uint8_t *const registers = cpu->registers;
    registers[Z8_P3] = 0xF0;
    registers[Z8_TMR] = registers[Z8_P3M] = registers[Z8_IRQ] = registers[Z8_RP] = 0;
    registers[Z8_PRE1] &= 0xFC;
    registers[Z8_PRE0] &= 0xFE;
    registers[Z8_P2M] = 0xFF;
    registers[Z8_P01M] = cpu->host->chip->rom_size ? RESET_P01M : RESET_P01M_ROMLESS;
    registers[Z8_IMR] &= (uint8_t)~IMR_ENABLE;
    cpu->interrupts.unlocked = cpu->interrupts.polled = false;
    cpu->interrupts.latched = 0;
    cpu->host->pc = RESET_PC;
    cpu->just_reset = true;
    z8_watchdog_stop(cpu);
    z8_timers_reset(cpu);
    z8_ports_configure(cpu);
    z8_publish_use(cpu);
}

static void run(void *core)
{
    z8 *const cpu = core;
    if (UNLIKELY(cpu->just_reset)) {
        cpu->just_reset = false;
        z8_watchdog_start(cpu);
    }
    z8_run(cpu);
}

static bool peek(const void *core, register_set set, uint8_t address, uint8_t *value)
{
    return set == REGISTERS_MAIN && z8_peek(core, address, value);
}

static void finish(void *core)
{
    z8 *const cpu = core;
    z8_take_in_requests(cpu, cpu->host->clock);
    z8_watchdog_stop(cpu);
}

#define IN_GROUP(name)                                                                             \
    {                                                                                              \
#name, REGISTERS_MAIN, Z8_##name, 1, true                                                  \
    }
#define BY_NAME(name)                                                                              \
    {                                                                                              \
#name, REGISTERS_MAIN, Z8_##name, 1, false                                                 \
    }

const core_type *z8_core(void)
{
    static const register_name registers[] = {
        IN_GROUP(FLAGS), IN_GROUP(RP),  {"SP", REGISTERS_MAIN, Z8_SPH, 2, true},
        IN_GROUP(IRQ),   IN_GROUP(IMR), IN_GROUP(T0),
        IN_GROUP(T1),    BY_NAME(SIO),  BY_NAME(TMR),
        BY_NAME(PRE0),   BY_NAME(PRE1), BY_NAME(P2M),
        BY_NAME(P3M),    BY_NAME(P01M), BY_NAME(IPR),
        BY_NAME(SPH),    BY_NAME(SPL),
    };
    static const core_type type = {
        .create = create,
        .destroy = free,
        .reset = reset,
        .run = run,
        .peek = peek,
        .finish = finish,
        .registers = registers,
        .register_count = COUNT_OF(registers),
        .reset_periods = 18,
        .start_clocks = 5,
    };
    return &type;
}
