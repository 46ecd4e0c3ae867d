/* The built-in parts, as their makers' datasheets give them. */
#ifndef Z8WAVE_TIMING_PART_TABLES_H
#define Z8WAVE_TIMING_PART_TABLES_H

#include "timing/parts.h"

/* False if there is no memory. */
bool add_makers_parts(part_library *library);

#endif
