/* The UART: its registers (uart.c), transmitter and receiver. Its clocks are in baud.h. */
#ifndef Z8WAVE_SIM_SUPER8_UART_H
#define Z8WAVE_SIM_SUPER8_UART_H

#include "pins/circuit.h"
#include "sim/super8/registers.h"
#include "timing/checkers/pin_use.h"

typedef struct {
    uint8_t buffer;
    uint32_t shifter; /* the bits still to go, the next lowest, under a closing 1 */
    bool spacing;
} super8_transmitter;

typedef enum { RECEIVER_IDLE, RECEIVER_START, RECEIVER_BITS, RECEIVER_BREAK } receiver_phase;

/* Its buffer is UIO's cell. */
typedef struct {
    receiver_phase phase;
    uint32_t shifter;
    uint8_t bits_taken;
    bool spacing;
    bool dma_ended; /* asks for the receive interrupt, since DMA has taken the last character */
    pin_watcher watcher;
} super8_receiver;

typedef struct {
    super8_transmitter transmitter;
    super8_receiver receiver;
} super8_uart;

void super8_uart_create(super8 *cpu);
void super8_uart_reset(super8 *cpu);
uint8_t super8_uart_peek(const super8 *cpu, cell at);
uint8_t super8_uart_read(super8 *cpu, cell at);
void super8_uart_write(super8 *cpu, cell at, uint8_t value);

/* Tells the machine of the formats in use, after a change to the UART's or the ports' modes. */
void super8_uart_publish(super8 *cpu);

/* The frame that the registers describe, with no rate and no line. */
serial_format super8_uart_frame(const super8 *cpu);

/* Puts on TxD, and in loopback gives the receiver, what the mode says. */
void super8_uart_route(super8 *cpu);

static inline uint32_t frame_data(const serial_format *frame, uint32_t bits)
{
    return bits & ((1U << frame->data_bits) - 1);
}

static inline uint32_t frame_parity_bit(const serial_format *frame, uint32_t bits)
{
    return (uint32_t)__builtin_parity(frame_data(frame, bits)) ^ (frame->parity == PARITY_ODD);
}

/* Each is woken by its alarm. */
void super8_transmitter_shift(void *context);
void super8_receiver_sample(void *context);

/* Sets the transmitter's alarm, if it has anything to send. */
void super8_transmitter_plan(super8 *cpu);

void super8_receiver_hear(super8 *cpu, bool spacing);

/* Drops any character that has begun. */
void super8_receiver_restart(super8 *cpu);

#endif
