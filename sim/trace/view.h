/* Finds where something happens, for the save file to open there. */
#ifndef Z8WAVE_SIM_TRACE_VIEW_H
#define Z8WAVE_SIM_TRACE_VIEW_H

#include "sim/trace/canvas.h"
#include "waveforms/writer.h"

/* In order of interest. */
typedef enum { SIGHT_HANDSHAKE, SIGHT_SERIAL, SIGHT_TRANSFER, SIGHT_PORT, SIGHT_COUNT } sight;

enum { ALIASES_PER_GROUP = 5 };

typedef struct {
    time_ps begin;
    struct {
        time_ps first, until; /* of its first few events */
        uint32_t events;
    } sights[SIGHT_COUNT];
    handshake_use handshakes[PORT_COUNT]; /* the last use of each port's */
    wave_alias aliases[(PORT_COUNT + 1) * ALIASES_PER_GROUP];
    size_t alias_count;
} view_finder;

void view_sees(view_finder *finder, sight what, time_ps time);
void view_sees_pins(view_finder *finder, const machine *host, pin_mask changed);

/* What was in use comes first in the save file, under the names of its roles. */
void view_name_traffic(view_finder *finder, const signal_set *signals, const pin_use *use);

/* It points into the finder. */
wave_view view_choose(view_finder *finder, const canvas *page, time_ps violation, time_ps end);

#endif
