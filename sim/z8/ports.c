/* Ports 0 to 3: what the mode registers make of each pin. */
#include "sim/z8/z8.h"

/* A nibble of port 0, or port 1; for port 0 the last also means address. */
typedef enum { MODE_OUTPUT, MODE_INPUT, MODE_ADDRESS, MODE_FLOATED } port_mode;

static port_mode mode_at(const z8 *cpu, uint8_t shift)
{
    const uint8_t bits = chip_has(cpu->host->chip, HAS_BUS) ? 3 : 1;
    return (port_mode)(cpu->registers[Z8_P01M] >> shift & bits);
}

static port_mode port1_mode(const z8 *cpu)
{
    const port_mode mode = mode_at(cpu, 3);
    return cpu->host->chip->rom_size == 0 && mode != MODE_FLOATED ? MODE_ADDRESS : mode;
}

static pin_mask pins_in_mode(const z8 *cpu, port_mode mode)
{
    const uint8_t p2m = cpu->registers[Z8_P2M];
    return PORT_BITS(0,
                     (mode_at(cpu, 0) == mode ? 0x0F : 0) | (mode_at(cpu, 6) == mode ? 0xF0 : 0)) |
           (port1_mode(cpu) == mode ? PORT_MASK(1) : 0) |
           PORT_BITS(2, mode == MODE_OUTPUT  ? ~p2m
                        : mode == MODE_INPUT ? p2m
                                             : 0);
}

static pin_mask open_drain_pins(const z8 *cpu)
{
    return cpu->host->chip->open_drain |
           ((cpu->registers[Z8_P3M] & P3M_P2_PUSH_PULL) ? 0 : PORT_MASK(2));
}

static bool dm_selected(const z8 *cpu)
{
    const uint8_t bits = cpu->registers[Z8_P3M] & P3M_P33_P34;
    return bits != 0 && bits != P3M_P33_P34;
}

static pin_mask with_pin(pin_mask ones, pin which, bool high)
{
    return (ones & ~PIN_MASK(which)) | (high ? PIN_MASK(which) : 0);
}

void z8_port3_drive(z8 *cpu)
{
    machine *const host = cpu->host;
    pin_mask ones = PORT_BITS(3, cpu->registers[Z8_P3]);
    if (cpu->registers[Z8_P3M] & P3M_P33_P34)
        ones |= PIN_MASK(PIN_P34);
    if (cpu->registers[Z8_P3M] & P3M_SERIAL)
        ones = with_pin(ones, PIN_P37, cpu->uart.line);
    if (z8_tout_enabled(cpu))
        ones = with_pin(ones, PIN_P36, cpu->timers.tout);
    for (const z8_handshake *unit = cpu->handshakes; unit < cpu->handshakes + HANDSHAKE_MAX;
         unit++) {
        if (unit->use.enabled)
            ones = with_pin(ones, unit->use.input ? unit->use.rdy : unit->use.dav, unit->line);
    }
    const pin_mask driven = PORT_BITS(3, 0xF0) & ~(host->bus_setup.dm ? PIN_MASK(PIN_P34) : 0);
    circuit_drive(&host->wiring, &host->chip_pins, PORT_MASK(3), levels_driving(driven, ones));
}

void z8_ports_drive(z8 *cpu)
{
    const uint8_t *const out = cpu->registers;
    const pin_mask ones =
        PORT_BITS(0, out[Z8_P0]) | PORT_BITS(1, out[Z8_P1]) | PORT_BITS(2, out[Z8_P2]);
    const pin_mask driven = cpu->outputs & ~(open_drain_pins(cpu) & ones);
    circuit_drive(&cpu->host->wiring, &cpu->host->chip_pins,
                  PORT_MASK(0) | PORT_MASK(1) | PORT_MASK(2), levels_driving(driven, ones));
}

uint8_t z8_port_pins(const z8 *cpu, uint8_t port)
{
    return port_of(levels_read(cpu->host->wiring.levels) | cpu->host->use.bus, port);
}

/* The direction is that of the port's highest bit. */
static void configure_handshake(z8 *cpu, uint8_t port)
{
    static const uint8_t selected_by[HANDSHAKE_MAX] = {P3M_P0_HANDSHAKE, P3M_P33_P34,
                                                       P3M_P2_HANDSHAKE};
    const uint8_t inputs = port_of(pins_in_mode(cpu, MODE_INPUT), port);
    handshake_use use = {.port = port, .input = inputs & 0x80};
    use.data_bits = use.input ? inputs : port_of(cpu->outputs, port);
    use.enabled = (cpu->registers[Z8_P3M] & selected_by[port]) == selected_by[port] &&
                  (use.data_bits & 0x80) &&
                  chip_handshake_pins(cpu->host->chip, port, use.input, &use.dav, &use.rdy);
    z8_handshake_configure(&cpu->handshakes[port],
                           use.enabled ? &use : &(handshake_use){.port = port});
}

void z8_ports_configure(z8 *cpu)
{
    machine *const host = cpu->host;
    const bool floated = port1_mode(cpu) == MODE_FLOATED;
    const bus_setup setup = {
        .port1 = port1_mode(cpu) == MODE_ADDRESS,
        .port0_bits = port_of(pins_in_mode(cpu, MODE_ADDRESS) | pins_in_mode(cpu, MODE_FLOATED), 0),
        .dm = dm_selected(cpu) && !floated,
        .floated = floated,
        .extended = cpu->registers[Z8_P01M] & P01M_EXTENDED,
    };
    machine_set_bus(host, &setup);
    cpu->outputs = pins_in_mode(cpu, MODE_OUTPUT);
    for (uint8_t port = 0; port != HANDSHAKE_MAX; port++)
        configure_handshake(cpu, port);
    circuit_drive(&host->wiring, &cpu->input_pull_ups, ALL_PINS,
                  levels_all(host->chip->input_pull_ups & ~cpu->outputs, LEVEL_HIGH));
    z8_ports_drive(cpu);
    z8_port3_drive(cpu);
}

void z8_publish_use(z8 *cpu)
{
    machine *const host = cpu->host;
    pin_use use = {
        .timer_inputs = z8_tin_heeded(cpu) ? PIN_MASK(PIN_P31) : 0,
        .interrupt_inputs = z8_interrupt_inputs(cpu),
        .outputs = (cpu->outputs & ~open_drain_pins(cpu)) | PORT_BITS(3, 0xF0),
        .bus = bus_setup_pins(&host->bus_setup, host->chip),
    };
    z8_uart_describe(cpu, &use);
    for (size_t port = 0; port < HANDSHAKE_MAX; port++) {
        use.handshakes[port] = cpu->handshakes[port].use;
        /* A handshake line is judged by the handshake's table. */
        use.interrupt_inputs &= ~cpu->handshakes[port].control.pins;
    }
    host->receiver.interrupt_driven =
        cpu->interrupts.unlocked && (cpu->registers[Z8_IMR] >> IRQ_P30_RECEIVE & 1);
    machine_set_use(host, &use);
}
