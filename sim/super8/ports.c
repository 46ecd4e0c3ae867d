#include "sim/super8/ports.h"

#include "sim/super8/state.h"

enum {
    PM_PORT1_BUS = 0x20,
    PM_PORT1_INPUT = 0x10,
    PM_DM = 0x08,
    PM_PORT1_OPEN_DRAIN = 0x04,
    PM_PORT0_OPEN_DRAIN = 0x02,
    PM_PORT0_INPUT = 0x01,
    ROMLESS_P0M = 0x1F,
    ROMLESS_PM = PM_PORT1_BUS | PM_PORT0_INPUT,
};

enum { MODE_INPUT, MODE_INTERRUPT, MODE_PUSH_PULL, MODE_OPEN_DRAIN };

#define DATA_PINS (PIN_MASK(8 * PORT_COUNT) - 1)

/* The pins of ports 2 and 3 in the order of their mode fields and of their pending bits. */
static const pin control_pins[16] = {
    PIN_P20, PIN_P21, PIN_P30, PIN_P31, PIN_P22, PIN_P23, PIN_P32, PIN_P33,
    PIN_P24, PIN_P25, PIN_P34, PIN_P35, PIN_P26, PIN_P27, PIN_P36, PIN_P37,
};

static bool is_romless(const super8 *cpu)
{
    return cpu->host->chip->rom_size == 0;
}

static pin_mask driven_pins(const super8 *cpu)
{
    const pin_mask floated = (cpu->cells[CELL_SYM] & SYM_FLOAT) ? PORT_MASK(0) | PORT_MASK(1) : 0;
    return cpu->ports.outputs & ~floated;
}

static void drive(super8 *cpu)
{
    const super8_ports *const ports = &cpu->ports;
    pin_mask latches = 0;
    for (uint32_t port = 0; port < PORT_COUNT; port++)
        latches |= PORT_BITS(port, cpu->cells[CELL_P0 + port]);
    const pin_mask ones = (latches & ~ports->lent) | ports->lent_high;
    const pin_mask pins = driven_pins(cpu) & ~(ports->open_drain & ones);
    circuit_drive(&cpu->host->wiring, &cpu->host->chip_pins, DATA_PINS, levels_driving(pins, ones));
}

static void note_falling_edges(void *context, pin_levels before, pin_levels after)
{
    super8_ports *const ports = context;
    ports->pending |= levels_read(before) & ~levels_read(after) & ports->interrupts.pins;
}

void super8_ports_create(super8 *cpu)
{
    cpu->ports.interrupts = (pin_watcher){.changed = note_falling_edges, .context = &cpu->ports};
    circuit_watch(&cpu->host->wiring, &cpu->ports.interrupts);
}

void super8_ports_reset(super8 *cpu)
{
    cpu->ports.pending = cpu->ports.lent = cpu->ports.lent_high = 0;
    if (is_romless(cpu)) {
        cpu->cells[CELL_P0M] = ROMLESS_P0M;
        cpu->cells[CELL_PM] = ROMLESS_PM;
    }
}

static pin_mask pins_in_mode(const super8 *cpu, uint8_t mode)
{
    pin_mask pins = 0;
    for (size_t i = 0; i < COUNT_OF(control_pins); i++) {
        if ((cpu->cells[CELL_P2AM + i / 4] >> (i % 4 * 2) & 3) == mode)
            pins |= PIN_MASK(control_pins[i]);
    }
    return pins;
}

static bus_setup wanted_bus(const super8 *cpu, pin_mask outputs)
{
    const uint8_t mode = cpu->cells[CELL_PM];
    const uint8_t timing = cpu->cells[CELL_EMT];
    return (bus_setup){
        .port1 = is_romless(cpu) || (mode & PM_PORT1_BUS),
        .port0_bits = cpu->cells[CELL_P0M],
        .dm = (mode & PM_DM) && (outputs & PIN_MASK(PIN_P35)),
        .extended = (timing & EMT_SLOW) != 0,
        .waits = {timing >> 4 & 3, timing >> 2 & 3},
        .wait_pin = (timing & EMT_WAIT_PIN) != 0,
    };
}

void super8_ports_configure(super8 *cpu)
{
    super8_ports *const ports = &cpu->ports;
    const uint8_t mode = cpu->cells[CELL_PM];
    const pin_mask open_drain = pins_in_mode(cpu, MODE_OPEN_DRAIN);
    const pin_mask outputs = ((mode & PM_PORT0_INPUT) ? 0 : PORT_MASK(0)) |
                             ((mode & PM_PORT1_INPUT) ? 0 : PORT_MASK(1)) | open_drain |
                             pins_in_mode(cpu, MODE_PUSH_PULL) |
                             PORT_BITS(4, ~cpu->cells[CELL_P4D]);
    bus_setup setup = wanted_bus(cpu, outputs);

    ports->bus = bus_setup_pins(&setup, cpu->host->chip);
    setup.floated = (cpu->cells[CELL_SYM] & SYM_FLOAT) != 0;
    ports->outputs = outputs & ~ports->bus;
    ports->open_drain = ((mode & PM_PORT0_OPEN_DRAIN) ? PORT_MASK(0) : 0) |
                        ((mode & PM_PORT1_OPEN_DRAIN) ? PORT_MASK(1) : 0) | open_drain |
                        PORT_BITS(4, cpu->cells[CELL_P4OD]);
    ports->interrupts.pins = pins_in_mode(cpu, MODE_INTERRUPT);
    machine_set_bus(cpu->host, &setup);
    drive(cpu);

    pin_use use = cpu->host->use;
    use.outputs = driven_pins(cpu) & ~ports->open_drain;
    use.bus = bus_setup_pins(&setup, cpu->host->chip);
    machine_set_use(cpu->host, &use);
}

uint8_t super8_port_peek(const super8 *cpu, uint8_t port)
{
    /* Bus edges do not pass through the circuit: these are the pins in an instruction fetch. */
    const pin_mask fetching = ~PORT_MASK(0) | PORT_BITS(0, cpu->host->instruction_pc >> 8);
    const pin_mask bus = (cpu->cells[CELL_SYM] & SYM_FLOAT) ? 0 : cpu->ports.bus;
    const pin_mask pins = (levels_read(cpu->host->wiring.levels) & ~bus) | (fetching & bus);
    return super8_handshake_peek(cpu, port, port_of(pins, port));
}

uint8_t super8_port_read(super8 *cpu, uint8_t port)
{
    const uint8_t value = super8_port_peek(cpu, port);
    super8_handshake_read(cpu, port);
    return value;
}

void super8_port_write(super8 *cpu, uint8_t port, uint8_t value)
{
    if (port == 1 && port_of(cpu->ports.bus, port))
        return;
    super8_handshake_write(cpu, port);
    cpu->cells[CELL_P0 + port] = value;
    drive(cpu);
}

void super8_port_lend(super8 *cpu, pin which, level value)
{
    super8_ports *const ports = &cpu->ports;
    const pin_mask mask = PIN_MASK(which);
    ports->lent = (ports->lent & ~mask) | (value == LEVEL_FLOAT ? 0 : mask);
    ports->lent_high = (ports->lent_high & ~mask) | (value == LEVEL_HIGH ? mask : 0);
    drive(cpu);
}

static pin_mask pending_pin(cell at, uint32_t bit)
{
    return PIN_MASK(control_pins[8 * (at - CELL_P2AIP) + bit]);
}

uint8_t super8_pending_peek(const super8 *cpu, cell at)
{
    uint32_t bits = 0;
    for (uint32_t bit = 0; bit < 8; bit++)
        bits |= (cpu->ports.pending & pending_pin(at, bit)) ? 1U << bit : 0;
    return (uint8_t)bits;
}

void super8_pending_clear(super8 *cpu, cell at, uint8_t bits)
{
    for (uint32_t bit = 0; bit < 8; bit++)
        cpu->ports.pending &= (bits >> bit & 1) ? ~pending_pin(at, bit) : ALL_PINS;
}
