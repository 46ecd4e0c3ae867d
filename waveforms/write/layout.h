/* What a waveform declares, the same in every format: its signals by scope, under names that no
 * reader can take for syntax. */
#ifndef Z8WAVE_WAVEFORMS_WRITE_LAYOUT_H
#define Z8WAVE_WAVEFORMS_WRITE_LAYOUT_H

#include "waveforms/writer.h"

#define TOP_SCOPE "z8wave"

typedef struct {
    const signal_info *info;
    signal_id id;
    bool opens_scope, closes_scope;
    char scope[SIGNAL_NAME_SIZE];
    char name[SIGNAL_NAME_SIZE + 8];
    char range[12]; /* "[7:0]", or "" for a wire or text */
} declaration;

typedef struct {
    time_ps timescale;
    char version[64];
    char date[32];
    size_t count;
    uint16_t place[SIGNAL_MAX]; /* of each signal_id among the declarations */
    declaration declarations[];
} wave_layout;

/* For the caller to free. NULL if there is no memory. */
wave_layout *wave_layout_create(const wave_settings *settings);

/* The timescale is ten to this power, in picoseconds. */
int wave_layout_exponent(const wave_layout *layout);

#endif
