/* Plays a recording against the machine, as it is read. A recording holds the chip's outputs too,
 * so it drives only the pins that are inputs at the time. */
#ifndef Z8WAVE_SIM_BOARD_STIMULUS_REPLAY_H
#define Z8WAVE_SIM_BOARD_STIMULUS_REPLAY_H

#include "sim/machine.h"
#include "waveforms/capture.h"

typedef struct replay replay;

/* Takes the reader over, even if it fails. The settings need only the path and the maps. */
replay *replay_create(machine *host, text_reader *reader, capture_settings settings, failure *why);
void replay_destroy(replay *playing);

/* As stimulus_busy and stimulus_finish. */
bool replay_busy(const replay *playing, time_ps *due);
bool replay_finish(replay *playing, failure *why);

#endif
