#include "sim/super8/state.h"

enum { NOT_CONTROL_BITS = 0x60 };

static void sample_at(super8 *cpu, receiver_phase phase, uint64_t edge)
{
    cpu->uart.receiver.phase = phase;
    super8_baud_set_alarm(cpu, ALARM_RECEIVE, super8_receive_clock(cpu), edge);
}

/* A low line is seen at the clock's next rise, and is a start bit if it lasts half a bit more. */
void super8_receiver_restart(super8 *cpu)
{
    if (!cpu->uart.receiver.spacing || !(cpu->cells[CELL_URC] & URC_ENABLE)) {
        sample_at(cpu, RECEIVER_IDLE, NO_EDGE);
        return;
    }
    const uint64_t rise = super8_baud_next_edge(cpu, super8_receive_clock(cpu), 2, 0);
    sample_at(cpu, RECEIVER_START, rise + super8_baud_divisor(cpu) / 2 * 2);
}

static void deliver(super8 *cpu, uint8_t character, uint32_t status)
{
    if (cpu->cells[CELL_URC] & URC_AVAILABLE) {
        status |= URC_OVERRUN;
        machine_character_lost(cpu->host, cpu->cells[CELL_UIO]);
    }
    cpu->cells[CELL_UIO] = character;
    super8_set_bits(cpu, CELL_URC, status | URC_AVAILABLE, true);
    cpu->host->receiver.unread = true;
}

void super8_receiver_hear(super8 *cpu, bool spacing)
{
    super8_receiver *const receiver = &cpu->uart.receiver;
    if (spacing == receiver->spacing)
        return;
    receiver->spacing = spacing;
    if (receiver->phase == RECEIVER_BREAK)
        deliver(cpu, 0, URC_BREAK);
    if (receiver->phase != RECEIVER_BITS)
        super8_receiver_restart(cpu);
}

static uint32_t data_and_parity_bits(const serial_format *frame)
{
    return frame->data_bits + (frame->parity != PARITY_NONE ? 1U : 0U);
}

static bool wakes_up(const super8 *cpu, const serial_format *frame, uint8_t character,
                     uint32_t bits)
{
    const bool extra_bit = bits >> data_and_parity_bits(frame) & 1;
    const bool wanted = cpu->cells[CELL_UMA] & UMA_RECEIVE_WAKE_UP;
    return !((character ^ cpu->cells[CELL_WUMCH]) & cpu->cells[CELL_WUMSK]) &&
           (!frame->wake_up_bit || extra_bit == wanted);
}

static void complete(super8 *cpu, const serial_format *frame)
{
    const super8_receiver *const receiver = &cpu->uart.receiver;
    const uint32_t bits = receiver->shifter;
    if (bits == 0 && receiver->spacing) {
        cpu->cells[CELL_URC] |= URC_BREAK;
        sample_at(cpu, RECEIVER_BREAK, NO_EDGE);
        return;
    }
    const uint8_t character = (uint8_t)(bits | 0xFFU << data_and_parity_bits(frame));
    const bool wrong_parity = frame->parity != PARITY_NONE &&
                              (bits >> frame->data_bits & 1) != frame_parity_bit(frame, bits);
    deliver(cpu, character,
            (wrong_parity ? URC_PARITY : 0U) | (receiver->spacing ? URC_FRAMING : 0U) |
                ((character & NOT_CONTROL_BITS) ? 0U : URC_CONTROL) |
                (wakes_up(cpu, frame, character, bits) ? URC_WAKE_UP : 0U));
    super8_receiver_restart(cpu);
}

void super8_receiver_sample(void *context)
{
    super8 *const cpu = context;
    super8_receiver *const receiver = &cpu->uart.receiver;
    const serial_format frame = super8_uart_frame(cpu);
    if (receiver->phase == RECEIVER_START) {
        receiver->shifter = 0;
        receiver->bits_taken = 0;
    } else if (receiver->bits_taken < data_and_parity_bits(&frame) + frame.wake_up_bit) {
        receiver->shifter |= (receiver->spacing ? 0U : 1U) << receiver->bits_taken++;
    } else {
        complete(cpu, &frame);
        return;
    }
    sample_at(cpu, RECEIVER_BITS,
              cpu->baud.alarms[ALARM_RECEIVE].edge + 2 * super8_baud_divisor(cpu));
}
