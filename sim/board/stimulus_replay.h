/* Plays a recording against the machine, as it is read. A recording holds the chip's outputs too,
 * so it drives only the pins that are inputs at the time. */
#ifndef Z8WAVE_SIM_BOARD_STIMULUS_REPLAY_H
#define Z8WAVE_SIM_BOARD_STIMULUS_REPLAY_H

#include "sim/machine.h"

typedef struct replay replay;

replay *replay_create(machine *host, const char *path, const char *const *maps, size_t map_count,
                      failure *why);
void replay_destroy(replay *playing);

/* As stimulus_busy and stimulus_finish. */
bool replay_busy(const replay *playing, time_ps *due);
void replay_finish(replay *playing);

#endif
