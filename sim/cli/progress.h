/* A line on a terminal that shows how a long run is getting on. */
#ifndef Z8WAVE_SIM_CLI_PROGRESS_H
#define Z8WAVE_SIM_CLI_PROGRESS_H

#include <stdbool.h>

#include "pins/time.h"

typedef struct {
    bool wanted, shown;
    double started, last; /* host seconds */
    time_ps last_time;
} progress;

/* It stays silent unless it is `wanted` and standard error is a terminal. */
progress progress_start(bool wanted);

/* `end` is TIME_NEVER if it is not known, and `file_size` 0 if there is no file. */
void progress_show(progress *line, time_ps now, time_ps end, uint64_t file_size);
void progress_clear(progress *line);

#endif
