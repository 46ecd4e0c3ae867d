/* The terminal's end of the serial line: frames on the UART's two pins, in the chip's format and at
 * the board's rate if it gives one, else the chip's. */
#ifndef Z8WAVE_SIM_BOARD_TERMINAL_LINE_H
#define Z8WAVE_SIM_BOARD_TERMINAL_LINE_H

#include "sim/machine.h"

/* One frame in progress. Bit 0 is the start bit. */
typedef struct {
    serial_format format;
    time_ps start;
    uint16_t bits;
    uint8_t done; /* bits sent or sampled so far */
    event timer;
} serial_frame;

typedef struct {
    void (*began)(void *context, time_ps end); /* the chip has begun a frame that ends then */
    void (*received)(void *context, uint8_t byte);
    void *context;

    machine *host;
    serial_frame incoming, outgoing;
    pin_watcher watcher;
    pin_driver driver;
    check *rate_row;
    bool plugged;
    time_ps high_since; /* when the terminal took the receive line; TIME_NEVER if it has not */
} terminal_line;

/* The caller has set the callbacks. */
void line_attach(terminal_line *line, machine *host);

/* Follows a change in the machine's use of its pins. */
void line_follow_chip(terminal_line *line);

/* While plugged, the terminal holds the line high whenever the chip's receiver is on. */
void line_plug(terminal_line *line, bool plugged);

/* Of what the terminal sends; 0 while the chip's receiver is off. */
time_ps line_bit_time(const terminal_line *line);

/* Begins a frame now, and returns when its stop bits will end. */
time_ps line_send(terminal_line *line, uint8_t byte);

/* Delivers a character whose data bits have all come, without waiting for its stop bit. */
void line_flush(terminal_line *line);

#endif
