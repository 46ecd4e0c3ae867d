/* A design's read and write cycles, with the chip's limits and each part's needs marked on them. */
#ifndef Z8WAVE_TIMING_CYCLE_DIAGRAM_H
#define Z8WAVE_TIMING_CYCLE_DIAGRAM_H

#include <stdio.h>

#include "timing/design.h"

/* As SVG. False if there is no memory. */
bool draw_cycles(const memory_design *design, const char *title, FILE *stream);

#endif
