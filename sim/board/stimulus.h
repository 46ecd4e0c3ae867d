/* --stimulus: a script or a recording that drives the chip's inputs. */
#ifndef Z8WAVE_SIM_BOARD_STIMULUS_H
#define Z8WAVE_SIM_BOARD_STIMULUS_H

#include "sim/board/terminal.h"

typedef struct stimulus stimulus;

stimulus *stimulus_open(machine *host, terminal *screen, const char *path, const char *const *maps,
                        size_t map_count, failure *why);
void stimulus_close(stimulus *source);

/* Whether steps are left, and if so the time by which the present one is due or runs out; 0 if it
 * names none. */
bool stimulus_busy(const stimulus *source, time_ps *due);

/* A `wait` or `expect` that the end of the run cut short, or never reached, is a violation. Fails
 * if the rest of a recording is malformed. */
bool stimulus_finish(stimulus *source, failure *why);

#endif
