/* The user's own terminal in raw mode, put back however the process ends or is suspended. */
#ifndef Z8WAVE_SIM_CLI_LIVE_TERMINAL_RAW_H
#define Z8WAVE_SIM_CLI_LIVE_TERMINAL_RAW_H

#include "pins/support/failure.h"

/* Standard input must be a terminal. */
bool raw_mode_enter(failure *why);

/* Only after raw_mode_enter has succeeded. */
void raw_mode_leave(void);

#endif
