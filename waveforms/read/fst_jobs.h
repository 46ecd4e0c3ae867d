/* The two jobs that run libfst's reader, each in a child process, and the records that they send.
 * A job that meets damage just stops, before its last record. */
#ifndef Z8WAVE_WAVEFORMS_READ_FST_JOBS_H
#define Z8WAVE_WAVEFORMS_READ_FST_JOBS_H

#include "waveforms/read/child.h"
#include "waveforms/read/format.h"

typedef struct {
    int descriptor;
    const recording_state *file;
} fst_source;

typedef enum { ENTRY_SCOPE, ENTRY_UPSCOPE, ENTRY_SIGNAL, ENTRY_LAST } fst_entry_kind;

/* Its name follows it; the last one's is the file's version. */
typedef struct {
    int64_t timezero;
    int32_t timescale_exponent; /* of ten, in seconds */
    uint32_t kind, channel, width;
    uint64_t name_length;
} fst_entry;

/* The levels up to `tick`, which is the next with values, or in the last record the file's end. */
typedef struct {
    pin_levels levels;
    uint64_t tick;
    uint64_t is_last;
} fst_step;

child_job fst_send_entries, fst_send_steps;

#endif
