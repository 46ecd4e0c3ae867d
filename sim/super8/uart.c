#include "sim/super8/uart.h"

#include "sim/super8/state.h"

serial_format super8_uart_frame(const super8 *cpu)
{
    const uint8_t mode = cpu->cells[CELL_UMA];
    const serial_parity parity = (mode & UMA_EVEN) ? PARITY_EVEN : PARITY_ODD;
    return (serial_format){
        .data_bits = (uint8_t)(5 + (mode >> 4 & 3)),
        .parity = (mode & UMA_PARITY) ? parity : PARITY_NONE,
        .wake_up_bit = (cpu->cells[CELL_UTC] & UTC_WAKE_UP) != 0,
        .stop_bits = (cpu->cells[CELL_UTC] & UTC_TWO_STOPS) ? 2 : 1,
    };
}

void super8_uart_route(super8 *cpu)
{
    const uint8_t mode = cpu->cells[CELL_UMB];
    const uint8_t control = cpu->cells[CELL_UTC];
    const bool sent = !cpu->uart.transmitter.spacing && !(control & UTC_BREAK);
    const bool heard = super8_pin_high(cpu, PIN_P30);
    const level shown = level_if((mode & UMB_ECHO) ? heard : sent);
    super8_port_lend(cpu, PIN_P31, (control & UTC_TXD) ? shown : LEVEL_FLOAT);
    super8_receiver_hear(cpu, !((mode & UMB_LOOPBACK) ? sent : heard));
}

/* Only the user can say how fast a pin's clock runs. */
static void set_rate(const super8 *cpu, serial_format *format, baud_clock clock)
{
    const uint32_t baud = cpu->host->layout->baud;
    const uint8_t generator = cpu->cells[CELL_UMB] & (UMB_GENERATOR | UMB_FROM_CRYSTAL);
    format->assumed = baud != 0 && (clock != BAUD_GENERATOR || generator == UMB_GENERATOR);
    format->bit_time =
        format->assumed ? (PS_PER_S + baud / 2) / baud : super8_baud_bit_time(cpu, clock);
}

void super8_uart_publish(super8 *cpu)
{
    const uint8_t mode = cpu->cells[CELL_UMB];
    pin_use use = cpu->host->use;
    use.transmit = use.receive = super8_uart_frame(cpu);
    use.transmit.line = PIN_P31;
    use.receive.line = PIN_P30;
    if ((cpu->cells[CELL_UTC] & UTC_TXD) && (cpu->ports.outputs & PIN_MASK(PIN_P31)))
        set_rate(cpu, &use.transmit,
                 (mode & UMB_ECHO) ? super8_receive_clock(cpu) : super8_transmit_clock(cpu));
    if ((cpu->cells[CELL_URC] & URC_ENABLE) && !(mode & UMB_LOOPBACK))
        set_rate(cpu, &use.receive, super8_receive_clock(cpu));
    machine_set_use(cpu->host, &use);
    cpu->host->receiver.interrupt_driven = (cpu->cells[CELL_UIE] & (UIE_RECEIVE | UIE_DMA)) != 0;
}

static void line_changed(void *context, pin_levels before, pin_levels after)
{
    (void)before;
    (void)after;
    super8_uart_route(context);
}

void super8_uart_create(super8 *cpu)
{
    baud_alarm *const alarms = cpu->baud.alarms;
    alarms[ALARM_TRANSMIT].ring = (event){.fire = super8_transmitter_shift, .context = cpu};
    alarms[ALARM_RECEIVE].ring = (event){.fire = super8_receiver_sample, .context = cpu};
    super8_baud_create(cpu);
    cpu->uart.receiver.watcher =
        (pin_watcher){.pins = PIN_MASK(PIN_P30), .changed = line_changed, .context = cpu};
    circuit_watch(&cpu->host->wiring, &cpu->uart.receiver.watcher);
}

void super8_uart_reset(super8 *cpu)
{
    cpu->uart.transmitter = (super8_transmitter){0};
    cpu->uart.receiver.dma_ended = cpu->host->receiver.unread = false;
    super8_baud_reset(cpu);
    super8_receiver_restart(cpu);
    super8_uart_route(cpu);
}

uint8_t super8_uart_peek(const super8 *cpu, cell at)
{
    return cpu->cells[at] | (at == CELL_UTC && super8_baud_zero_count(cpu) ? UTC_ZERO_COUNT : 0);
}

uint8_t super8_uart_read(super8 *cpu, cell at)
{
    if (at == CELL_URC)
        cpu->host->receiver.polls++;
    if (at == CELL_UIO) {
        super8_set_bits(cpu, CELL_URC, URC_AVAILABLE, false);
        cpu->uart.receiver.dma_ended = cpu->host->receiver.unread = false;
    }
    return super8_uart_peek(cpu, at);
}

static void write_buffer(super8 *cpu, uint8_t character)
{
    machine *const host = cpu->host;
    if (!(cpu->cells[CELL_UTC] & UTC_EMPTY))
        report_note(host->findings, "serial", "overwritten", occasion_at(host->wiring.now),
                    "UIO was written before %02Xh had left it: wait for UTC bit 1",
                    cpu->uart.transmitter.buffer);
    if (!(cpu->cells[CELL_UMB] & UMB_LOOPBACK) && (cpu->cells[CELL_UMB] & UMB_ECHO))
        report_note(host->findings, "serial", "auto-echo", occasion_at(host->wiring.now),
                    "what the firmware sends does not reach TxD while UMB bit 5 is set");
    cpu->uart.transmitter.buffer = character;
    super8_set_bits(cpu, CELL_UTC, UTC_EMPTY, false);
    super8_transmitter_plan(cpu);
}

static void write_transmit_control(super8 *cpu, uint8_t value)
{
    cpu->cells[CELL_UTC] =
        (cpu->cells[CELL_UTC] & UTC_EMPTY) | (value & (uint8_t) ~(UTC_EMPTY | UTC_ZERO_COUNT));
    if (value & UTC_ZERO_COUNT)
        super8_baud_clear_zero_count(cpu);
}

static void write_receive_control(super8 *cpu, uint8_t value)
{
    const bool switched = (cpu->cells[CELL_URC] ^ value) & URC_ENABLE;
    super8_set_bits(cpu, CELL_URC, value & (URC_DETECTS | URC_ERRORS), false);
    super8_set_bits(cpu, CELL_URC, URC_ENABLE, value & URC_ENABLE);
    if (switched)
        super8_receiver_restart(cpu);
}

static void write_mode(super8 *cpu, cell at, uint8_t value)
{
    const baud_clock receive_clock = super8_receive_clock(cpu);
    super8_baud_write(cpu, at, value);
    if (super8_receive_clock(cpu) != receive_clock)
        super8_receiver_restart(cpu);
    if (at == CELL_UIE)
        cpu->uart.receiver.dma_ended = false;
}

void super8_uart_write(super8 *cpu, cell at, uint8_t value)
{
    if (at == CELL_UIO) {
        write_buffer(cpu, value);
        return;
    }
    if (at == CELL_UTC)
        write_transmit_control(cpu, value);
    else if (at == CELL_URC)
        write_receive_control(cpu, value);
    else
        write_mode(cpu, at, value);
    super8_uart_route(cpu);
    super8_transmitter_plan(cpu);
    super8_uart_publish(cpu);
}
