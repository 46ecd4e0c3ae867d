/* A stretch of a recording, held in memory so that it can be studied before it is judged. */
#ifndef Z8WAVE_TIMING_CHECKERS_INSTANT_H
#define Z8WAVE_TIMING_CHECKERS_INSTANT_H

#include <stddef.h>

#include "pins/levels.h"
#include "pins/time.h"

typedef struct {
    time_ps time;
    pin_levels levels;
} instant;

typedef struct {
    const instant *items;
    size_t count;
} instant_list;

#endif
