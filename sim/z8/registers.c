/* The port and control registers. */
#include "sim/z8/z8.h"

/* An operand is read this long after the last fetch of an opcode, at which IRQ was updated. */
enum { CLOCKS_SINCE_BOUNDARY = 5 };

static bool exists(const z8 *cpu, uint8_t address)
{
    if (address == Z8_P1)
        return cpu->host->chip->rom_size > 0;
    if (address == Z8_SIO)
        return chip_has(cpu->host->chip, HAS_UART);
    return address < Z8_RAM_END || address > Z8_SIO;
}

static bool is_write_only(uint8_t address)
{
    return address == Z8_PRE1 || (address >= Z8_PRE0 && address <= Z8_IPR);
}

static uint8_t value_at(const z8 *cpu, uint8_t address, uint64_t clock)
{
    if (address < Z8_FIRST_RAM)
        return z8_port_pins(cpu, address);
    if (address == Z8_T0 || address == Z8_T1)
        return (uint8_t)timer_at(address == Z8_T0 ? &cpu->timers.t0 : &cpu->timers.t1, clock).count;
    if (address == Z8_IRQ && cpu->watchdog.hot)
        return cpu->registers[Z8_IRQ] | IRQ_HOT_START;
    return cpu->registers[address];
}

bool z8_peek(const z8 *cpu, uint8_t address, uint8_t *value)
{
    *value = value_at(cpu, address, cpu->host->clock);
    return exists(cpu, address);
}

static uint8_t read_irq(z8 *cpu, uint64_t clock)
{
    z8_take_in_requests(cpu, clock - CLOCKS_SINCE_BOUNDARY);
    const uint8_t value = value_at(cpu, Z8_IRQ, clock);
    cpu->watchdog.hot = false;
    cpu->host->receiver.polls++;
    if (UNLIKELY(cpu->interrupts.unlocked && !cpu->interrupts.polled)) {
        cpu->interrupts.polled = true;
        z8_publish_use(cpu);
    }
    return value;
}

uint8_t z8_read_control(z8 *cpu, uint8_t address, uint64_t clock)
{
    if (address >= Z8_IMR)
        return cpu->registers[address];
    if (!exists(cpu, address) || is_write_only(address))
        return 0xFF;
    machine_sync(cpu->host, clock);
    if (address == Z8_IRQ)
        return read_irq(cpu, clock);
    if (address == Z8_SIO)
        cpu->uart.unread = cpu->host->receiver.unread = false;
    const uint8_t value = value_at(cpu, address, clock);
    return address < HANDSHAKE_MAX ? z8_handshake_read(&cpu->handshakes[address], value) : value;
}

static void write_irq(z8 *cpu, uint8_t value, uint64_t clock)
{
    z8_take_in_requests(cpu, clock - CLOCKS_SINCE_BOUNDARY);
    /* Firmware that drops the request is done with the character, read or not. */
    if ((cpu->registers[Z8_IRQ] & ~value) >> IRQ_P30_RECEIVE & 1)
        cpu->host->receiver.unread = false;
    cpu->registers[Z8_IRQ] = cpu->interrupts.unlocked ? value & IRQ_BITS : 0;
    cpu->watchdog.hot = false;
}

static void write_port(z8 *cpu, uint8_t port, uint8_t value)
{
    const uint8_t replaced = cpu->registers[port];
    cpu->registers[port] = value;
    if (port == Z8_P3) {
        z8_port3_drive(cpu);
        return;
    }
    z8_ports_drive(cpu);
    z8_handshake_write(&cpu->handshakes[port], replaced);
}

static void write_mode(z8 *cpu, uint8_t address, uint8_t value, uint64_t clock)
{
    if (!chip_has(cpu->host->chip, HAS_BUS) && address == Z8_P3M)
        value &= P3M_P2_PUSH_PULL;
    if (!chip_has(cpu->host->chip, HAS_BUS) && address == Z8_P01M)
        value |= P01M_INTERNAL_STACK;
    z8_timers_catch_up(cpu, clock);
    cpu->registers[address] = value;
    if (address <= Z8_PRE0 || address == Z8_P3M)
        z8_timers_written(cpu, clock);
    if (address >= Z8_P2M)
        z8_ports_configure(cpu);
    z8_publish_use(cpu);
}

void z8_write_control(z8 *cpu, uint8_t address, uint8_t value, uint64_t clock)
{
    uint8_t *const registers = cpu->registers;
    if (address >= Z8_FLAGS || address == Z8_IPR) {
        registers[address] = address == Z8_RP ? value & 0xF0 : value;
        return;
    }
    if (!exists(cpu, address))
        return;
    machine_sync(cpu->host, clock);
    machine_yield(cpu->host);
    if (address < Z8_FIRST_RAM) {
        write_port(cpu, address, value);
    } else if (address == Z8_SIO) {
        z8_timers_catch_up(cpu, clock);
        z8_uart_send(cpu, value);
    } else if (address == Z8_IRQ) {
        write_irq(cpu, value, clock);
    } else if (address == Z8_IMR) {
        const bool sources_change = (registers[Z8_IMR] ^ value) & IRQ_BITS;
        registers[Z8_IMR] = value;
        if (sources_change)
            z8_publish_use(cpu);
    } else {
        write_mode(cpu, address, value, clock);
    }
}
