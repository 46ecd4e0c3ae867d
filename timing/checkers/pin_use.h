/* What the pins are being used for, which a checker cannot see on them. In a live run the chip
 * says; for a recording the user does. */
#ifndef Z8WAVE_TIMING_CHECKERS_PIN_USE_H
#define Z8WAVE_TIMING_CHECKERS_PIN_USE_H

#include "pins/levels.h"
#include "pins/time.h"

enum { HANDSHAKE_MAX = 3 };

typedef struct {
    bool enabled;
    bool input;   /* as the chip sees it */
    bool strobed; /* Super8: RDY is not used */
    uint8_t deskew;
    uint8_t port;
    uint8_t data_bits; /* those of the port that face the handshake's way */
    pin dav, rdy;
} handshake_use;

typedef enum { PARITY_NONE, PARITY_ODD, PARITY_EVEN } serial_parity;

typedef struct {
    time_ps bit_time;  /* 0 while this direction is off, or has no known rate */
    uint8_t data_bits; /* without the parity bit */
    serial_parity parity;
    bool wake_up_bit; /* Super8: one more bit before the stop bits */
    uint8_t stop_bits;
    pin line;
    bool assumed; /* not the chip's own word, so the transmitter may be found to differ from it */
} serial_format;

typedef struct {
    handshake_use handshakes[HANDSHAKE_MAX]; /* Z8: by port. Super8: by channel */
    serial_format transmit, receive;
    pin_mask timer_inputs;     /* TIN, while a timer heeds it */
    pin_mask interrupt_inputs; /* while their interrupt is enabled */
    pin_mask outputs;          /* driven both ways by the chip; not open-drain pins */
    pin_mask bus;              /* given over to address, data or DM */
} pin_use;

#endif
