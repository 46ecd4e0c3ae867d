/* --terminal and --pty: a person or a program at the simulated terminal, in real time. */
#ifndef Z8WAVE_SIM_CLI_LIVE_TERMINAL_H
#define Z8WAVE_SIM_CLI_LIVE_TERMINAL_H

#include "sim/board/terminal.h"

/* How much simulated time may pass between two calls of live_terminal_serve. */
#define LIVE_TERMINAL_SLICE (5 * PS_PER_MS)

typedef struct live_terminal live_terminal;

/* Says on standard error how to leave, or which device to open. Shows the firmware's output. */
live_terminal *live_terminal_open(machine *host, terminal *screen, bool pty, failure *why);

/* Passes bytes both ways, and sleeps until real time has caught up with the machine. It stops the
 * machine with STOP_USER when the user leaves. */
void live_terminal_serve(live_terminal *live);

/* Restores the terminal. Accepts NULL. */
void live_terminal_close(live_terminal *live);

#endif
