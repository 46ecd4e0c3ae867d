/* One direction of the serial line, decoded as a UART does it: from the start bit's edge, one
 * sample in the middle of each bit. */
#ifndef Z8WAVE_TIMING_CHECKERS_SERIAL_H
#define Z8WAVE_TIMING_CHECKERS_SERIAL_H

#include "timing/checkers/port_checkers.h"

enum { FRAME_EDGES_MAX = 16 };

typedef struct {
    report *findings;
    const port_signals *signals;
    bool transmit;
    bool detects_breaks; /* so that receiving one is no error */
    serial_format format;
    check *framing, *parity, *baud;

    bool high;
    time_ps deaf_until; /* the rest of a frame that was given up is not a new one */
    time_ps due;        /* the next sample; TIME_NEVER between frames */
    occasion start;
    uint16_t bits; /* as sampled, the start bit lowest */
    uint8_t sampled;
    uint8_t edge_count;
    time_ps edges[FRAME_EDGES_MAX]; /* from the start */

    bool too_coarse;   /* a frame's rate could not be measured at this resolution */
    double worst_skew; /* the sender's rate over the chip's, less one */
    time_ps worst_bit_time;
    occasion worst_frame;
} serial_checker;

void serial_init(serial_checker *checker, bool transmit, chip_family family, report *findings,
                 const port_signals *signals);

/* The line is at `levels` when a format first applies. */
void serial_use(serial_checker *checker, occasion now, const serial_format *format,
                pin_levels levels);

/* Takes the samples that are due before `time`. */
void serial_advance(serial_checker *checker, time_ps time);

/* After advancing to now. */
void serial_step(serial_checker *checker, occasion now, pin_levels levels);

void serial_finish(serial_checker *checker);

/* How far a sender may be from a receiver with this bit time by the middle of the stop bit. */
time_ps serial_drift_limit(time_ps bit_time);

/* The bits of a frame before its first stop bit, the start bit included. */
static inline uint8_t serial_stop_index(const serial_format *format)
{
    return (uint8_t)(1 + format->data_bits + (format->parity != PARITY_NONE) + format->wake_up_bit);
}

#endif
