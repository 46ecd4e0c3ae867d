/* [console]: a character device on the bus. It sends at once, so it is always ready to. */
#ifndef Z8WAVE_SIM_BOARD_CONSOLE_H
#define Z8WAVE_SIM_BOARD_CONSOLE_H

#include "sim/machine.h"

typedef struct {
    void (*written)(void *context, uint8_t byte);
    void (*first_polled)(void *context);
    void *context;
    receiver_state receiver;

    machine *host;
    uint8_t held;
    bus_device data, status;
} console;

/* Puts the board's console, if it has one, on the bus. The caller has set the callbacks. */
void console_attach(console *device, machine *host);

/* Leaves a byte for the firmware to read. */
void console_offer(console *device, uint8_t byte);

#endif
