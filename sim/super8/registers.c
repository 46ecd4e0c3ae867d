#include "sim/super8/registers.h"

#include "sim/super8/interrupts.h"
#include "sim/super8/state.h"

/* Who answers for a register. Those of the core have nothing to do with the circuit. */
typedef enum {
    UNIT_NONE,
    UNIT_CORE,
    UNIT_REQUESTS,
    UNIT_MODE,
    UNIT_PORT,
    UNIT_PENDING,
    UNIT_COUNTER,
    UNIT_UART,
} register_unit;

typedef enum { READ_WRITE, WRITE_ONLY } register_access;

typedef struct {
    register_unit unit;
    register_access access;
    uint8_t kept, reset;
} control_register;

static const control_register controls[CELL_COUNT - CELL_CONTROL] = {
#define REGISTER(name, bank, address, unit, access, kept, reset)                                   \
    [CELL_##name - CELL_CONTROL] = {UNIT_##unit, access, kept, reset},
#include "sim/super8/registers.def"
#undef REGISTER
};

enum { UNREADABLE = 0xFF };

static cell in_selected_bank(const super8 *cpu, cell at)
{
    const bool bank1 = at >= CELL_SET1 + FIRST_BANKED && (cpu->cells[CELL_FLAGS] & FLAG_BANK);
    return bank1 ? at + CELL_BANK1 : at;
}

static uint8_t peek_control(const super8 *cpu, cell at)
{
    switch (controls[at - CELL_CONTROL].unit) {
    case UNIT_REQUESTS:
        return super8_requesting_levels(cpu);
    case UNIT_PORT:
        return super8_port_peek(cpu, (uint8_t)(at - CELL_P0));
    case UNIT_PENDING:
        return super8_pending_peek(cpu, at);
    case UNIT_COUNTER:
        return super8_counters_peek(cpu, at);
    case UNIT_UART:
        return super8_uart_peek(cpu, at);
    default:
        return cpu->cells[at];
    }
}

uint8_t super8_control_read(super8 *cpu, cell at, uint64_t clock)
{
    at = in_selected_bank(cpu, at);
    const control_register *const control = &controls[at - CELL_CONTROL];
    if (control->unit == UNIT_NONE || control->access == WRITE_ONLY)
        return UNREADABLE;
    if (control->unit == UNIT_CORE)
        return cpu->cells[at];

    machine_sync(cpu->host, clock);
    if (control->unit == UNIT_UART)
        return super8_uart_read(cpu, at);
    if (control->unit == UNIT_PORT)
        return super8_port_read(cpu, (uint8_t)(at - CELL_P0));
    return peek_control(cpu, at);
}

static void configure(super8 *cpu)
{
    super8_ports_configure(cpu);
    super8_handshakes_configure(cpu);
    super8_uart_publish(cpu);
}

static void write_core_register(super8 *cpu, cell at, uint8_t value)
{
    if (at == CELL_RP0 || at == CELL_RP1)
        super8_point(cpu, at - CELL_RP0, value);
    else
        cpu->cells[at] = value;
    if (at == CELL_FLAGS || at == CELL_IMR)
        super8_yield_to_interrupt(cpu);
}

void super8_control_write(super8 *cpu, cell at, uint8_t value, uint64_t clock)
{
    at = in_selected_bank(cpu, at);
    const register_unit unit = controls[at - CELL_CONTROL].unit;
    if (unit == UNIT_CORE) {
        write_core_register(cpu, at, value);
        return;
    }
    machine_sync(cpu->host, clock);
    machine_yield(cpu->host);
    switch (unit) {
    case UNIT_MODE:
        cpu->cells[at] = value;
        configure(cpu);
        break;
    case UNIT_PORT:
        super8_port_write(cpu, (uint8_t)(at - CELL_P0), value);
        break;
    case UNIT_PENDING:
        super8_pending_clear(cpu, at, value);
        break;
    case UNIT_COUNTER:
        super8_counters_write(cpu, at, value);
        break;
    case UNIT_UART:
        super8_uart_write(cpu, at, value);
        break;
    default:
        break;
    }
}

void super8_registers_reset(super8 *cpu)
{
    for (cell at = CELL_CONTROL; at < CELL_COUNT; at++) {
        const control_register *const control = &controls[at - CELL_CONTROL];
        cpu->cells[at] = (cpu->cells[at] & control->kept) | control->reset;
    }
    super8_point(cpu, 0, cpu->cells[CELL_RP0]);
    super8_point(cpu, 1, cpu->cells[CELL_RP1]);
    super8_ports_reset(cpu);
    super8_counters_reset(cpu);
    super8_uart_reset(cpu);
    configure(cpu);
}

bool super8_registers_peek(const void *core, register_set set, uint8_t address, uint8_t *value)
{
    const super8 *const cpu = core;
    if ((set == REGISTERS_SET2 && address < FIRST_SET1) ||
        (set == REGISTERS_BANK1 && address < FIRST_BANKED))
        return false;
    const cell at = set == REGISTERS_SET2    ? address
                    : set == REGISTERS_BANK1 ? set1_cell(address) + CELL_BANK1
                                             : set1_cell(address);
    if (at >= CELL_CONTROL && controls[at - CELL_CONTROL].unit == UNIT_NONE)
        return false;
    *value = at < CELL_CONTROL ? cpu->cells[at] : peek_control(cpu, at);
    return true;
}
