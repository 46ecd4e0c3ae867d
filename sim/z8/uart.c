/* The UART, bit by bit on P30 and P37. */
#include "sim/z8/z8.h"

enum { ENDS_PER_BIT = 16, STOP_BITS = 2 };

/* The receiver's looks at the line: the edge, the middle of the start bit, eight data bits. */
enum { SAMPLE_EDGE, SAMPLE_START, SAMPLE_STOP = SAMPLE_START + 9 };

static bool is_serial(const z8 *cpu)
{
    return cpu->registers[Z8_P3M] & P3M_SERIAL;
}

static bool has_parity(const z8 *cpu)
{
    return cpu->registers[Z8_P3M] & P3M_PARITY;
}

static uint8_t with_even_flag(uint8_t byte, uint8_t counted)
{
    return (uint8_t)((byte & 0x7F) | (__builtin_parity(byte & counted) ? 0 : 0x80));
}

static void schedule(z8 *cpu, event *what, bool wanted, uint64_t end, uint64_t clocks_early)
{
    const uint64_t clock = wanted ? timer_clock_of_end(&cpu->timers.t0, end) : TIMER_NEVER;
    circuit_schedule(
        &cpu->host->wiring, what,
        clock == TIMER_NEVER
            ? TIME_NEVER
            : machine_time(cpu->host, clock > clocks_early ? clock - clocks_early : 0));
}

static void schedule_send(z8 *cpu)
{
    schedule(cpu, &cpu->uart.send, cpu->uart.sending, cpu->uart.send_at, 0);
}

/* What the receiver sees at an end of count was on the pin two clocks before. */
static void schedule_sample(z8 *cpu)
{
    z8_uart *const uart = &cpu->uart;
    schedule(cpu, &uart->sample, uart->receiving, uart->sample_at, Z8_SYNCHRONISER_CLOCKS);
    uart->start_bit.pins = is_serial(cpu) && !uart->receiving ? PIN_MASK(PIN_P30) : 0;
}

static void stop(z8 *cpu)
{
    cpu->uart.sending = cpu->uart.receiving = false;
    cpu->uart.unread = cpu->host->receiver.unread = false;
    cpu->uart.line = true;
}

void z8_uart_schedule(z8 *cpu)
{
    if (!is_serial(cpu))
        stop(cpu);
    schedule_send(cpu);
    schedule_sample(cpu);
}

void z8_uart_send(z8 *cpu, uint8_t byte)
{
    z8_uart *const uart = &cpu->uart;
    if (!is_serial(cpu))
        return;
    if (has_parity(cpu))
        byte = with_even_flag(byte, 0x7F);
    uart->frame = (uint16_t)((((2 << STOP_BITS) - 1) << 8 | byte) << 1);
    uart->sending = true;
    uart->send_at = cpu->timers.t0.ends + 1;
    schedule_send(cpu);
}

/* One event for each run of equal bits, and one when the last stop bit has gone. */
static void send_bits(void *context)
{
    z8 *const cpu = context;
    z8_uart *const uart = &cpu->uart;
    if (uart->frame == 1) {
        uart->sending = false;
        z8_request(cpu, IRQ_T0_SEND, timer_clock_of_end(&cpu->timers.t0, uart->send_at));
        return;
    }
    uart->line = uart->frame & 1;
    do {
        uart->frame >>= 1;
        uart->send_at += ENDS_PER_BIT;
    } while (uart->frame != 1 && (uart->frame & 1) == uart->line);
    z8_port3_drive(cpu);
    schedule_send(cpu);
}

static void line_changed(void *context, pin_levels before, pin_levels after)
{
    z8 *const cpu = context;
    if (!reads_high(before, PIN_P30) || reads_high(after, PIN_P30))
        return;
    const uint64_t seen =
        machine_clock_from(cpu->host, cpu->host->wiring.now) + Z8_SYNCHRONISER_CLOCKS;
    cpu->uart.receiving = true;
    cpu->uart.samples = SAMPLE_EDGE;
    cpu->uart.sample_at = timer_at(&cpu->timers.t0, seen - 1).ends + 1;
    schedule_sample(cpu);
}

static void deliver(z8 *cpu)
{
    const uint8_t byte = cpu->uart.shifter;
    if (cpu->uart.unread)
        machine_character_lost(cpu->host, cpu->registers[Z8_SIO]);
    cpu->uart.unread = cpu->host->receiver.unread = true;
    cpu->registers[Z8_SIO] = has_parity(cpu) ? with_even_flag(byte, 0xFF) : byte;
    z8_request(cpu, IRQ_P30_RECEIVE, timer_clock_of_end(&cpu->timers.t0, cpu->uart.sample_at));
}

static void sample_line(void *context)
{
    z8 *const cpu = context;
    z8_uart *const uart = &cpu->uart;
    const bool high = reads_high(cpu->host->wiring.levels, PIN_P30);
    const uint8_t sample = uart->samples++;
    if (sample == SAMPLE_STOP)
        deliver(cpu);
    uart->receiving = sample <= SAMPLE_START ? !high : sample != SAMPLE_STOP;
    uart->shifter = (uint8_t)(uart->shifter >> 1 | high << 7);
    uart->sample_at += sample == SAMPLE_EDGE ? ENDS_PER_BIT / 2 : ENDS_PER_BIT;
    schedule_sample(cpu);
}

void z8_uart_describe(const z8 *cpu, pin_use *use)
{
    const z8_timer *const t0 = &cpu->timers.t0;
    const bool running = is_serial(cpu) && t0->enabled && t0->modulo;
    use->transmit = (serial_format){
        .bit_time =
            running ? machine_time(cpu->host, (uint64_t)ENDS_PER_BIT * timer_period(t0)) : 0,
        .data_bits = has_parity(cpu) ? 7 : 8,
        .parity = has_parity(cpu) ? PARITY_ODD : PARITY_NONE,
        .stop_bits = STOP_BITS,
        .line = PIN_P37,
    };
    use->receive = use->transmit;
    use->receive.stop_bits = 1;
    use->receive.line = PIN_P30;
}

void z8_uart_init(z8 *cpu)
{
    z8_uart *const uart = &cpu->uart;
    uart->send = (event){.fire = send_bits, .context = cpu};
    uart->sample = (event){.fire = sample_line, .context = cpu};
    uart->start_bit = (pin_watcher){.changed = line_changed, .context = cpu};
    circuit_watch(&cpu->host->wiring, &uart->start_bit);
}
