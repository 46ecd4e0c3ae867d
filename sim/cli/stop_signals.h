/* SIGINT, SIGTERM and SIGHUP, held back and polled, so that a command can end with whole files. */
#ifndef Z8WAVE_SIM_CLI_STOP_SIGNALS_H
#define Z8WAVE_SIM_CLI_STOP_SIGNALS_H

#include <stdbool.h>

/* Call before starting any thread. */
void stop_signals_hold(void);

/* Whether one has come. It stays pending, so asking again gives the same answer. */
bool stop_signal_pending(void);

#endif
