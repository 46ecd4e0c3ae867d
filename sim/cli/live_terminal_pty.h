/* A pseudo-terminal that stands for the board's serial port. */
#ifndef Z8WAVE_SIM_CLI_LIVE_TERMINAL_PTY_H
#define Z8WAVE_SIM_CLI_LIVE_TERMINAL_PTY_H

#include <stddef.h>

#include "pins/support/failure.h"
#include "pins/time.h"

typedef struct {
    int fd; /* our side, which never blocks */
    char device[64];
    time_ps opened; /* when the present client came, or TIME_NEVER */
} pty_port;

bool pty_port_open(pty_port *port, failure *why);

/* Whether a client has the device open, and has had time to set it up. */
bool pty_port_has_client(pty_port *port, time_ps now);

/* Gives a client a moment to read the last output, which closing would throw away. */
void pty_port_close(pty_port *port);

#endif
