/* The names of pins and ports. */
#ifndef Z8WAVE_PINS_PINOUT_H
#define Z8WAVE_PINS_PINOUT_H

#include "pins/levels.h"

/* As in a waveform: "P31", "AS_n". */
const char *pin_name(pin which);
const char *port_name(uint8_t port);

/* The pins that "P31", "P2", "RESET", "RESET_n" or "/RESET" stands for, in any case; else 0. */
pin_mask pins_named(const char *name);

#endif
