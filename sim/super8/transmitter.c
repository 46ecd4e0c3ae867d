#include "sim/super8/state.h"

static bool is_shifting(const super8_transmitter *transmitter)
{
    return transmitter->shifter != 0;
}

static bool can_load(const super8 *cpu)
{
    return (cpu->cells[CELL_UTC] & (UTC_ENABLE | UTC_EMPTY)) == UTC_ENABLE;
}

static uint32_t frame_bits(const super8 *cpu, uint8_t character)
{
    const serial_format frame = super8_uart_frame(cpu);
    uint32_t bits = frame_data(&frame, character) << 1;
    uint32_t length = 1U + frame.data_bits;
    if (frame.parity != PARITY_NONE)
        bits |= frame_parity_bit(&frame, character) << length++;
    if (frame.wake_up_bit)
        bits |= (cpu->cells[CELL_UMA] & UMA_SEND_WAKE_UP ? 1U : 0U) << length++;
    return bits | ((2U << frame.stop_bits) - 1) << length;
}

/* The divider runs freely, so a character waits for the next bit to begin. */
void super8_transmitter_plan(super8 *cpu)
{
    const baud_clock clock = super8_transmit_clock(cpu);
    uint64_t edge = NO_EDGE;
    if (is_shifting(&cpu->uart.transmitter) || can_load(cpu))
        edge = super8_baud_next_edge(cpu, clock, 2 * super8_baud_divisor(cpu), 1);
    super8_baud_set_alarm(cpu, ALARM_TRANSMIT, clock, edge);
}

void super8_transmitter_shift(void *context)
{
    super8 *const cpu = context;
    super8_transmitter *const transmitter = &cpu->uart.transmitter;
    if (transmitter->shifter <= 1 && can_load(cpu)) {
        transmitter->shifter = frame_bits(cpu, transmitter->buffer);
        cpu->cells[CELL_UTC] |= UTC_EMPTY;
    }
    transmitter->spacing = is_shifting(transmitter) && !(transmitter->shifter & 1);
    transmitter->shifter >>= 1;
    super8_uart_route(cpu);
    super8_transmitter_plan(cpu);
}
