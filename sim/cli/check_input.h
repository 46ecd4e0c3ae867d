/* A recording as a stream in which one can look a bounded way ahead. */
#ifndef Z8WAVE_SIM_CLI_CHECK_INPUT_H
#define Z8WAVE_SIM_CLI_CHECK_INPUT_H

#include "timing/checkers/instant.h"
#include "waveforms/capture.h"

enum { LOOKAHEAD_INSTANTS = 1 << 19 };

/* Starts as {0}. */
typedef struct {
    capture *file;
    instant *ahead;
    size_t next, count;
    bool ended;
} recording;

bool recording_open(recording *input, const capture_settings *settings, failure *why);
void recording_close(recording *input);

/* What is still to come, which lasts until the next call. It begins with `recent`, which are not
 * given again. */
bool recording_peek(recording *input, instant_list recent, instant_list *stretch, failure *why);

static inline read_result recording_next(recording *input, instant *now, failure *why)
{
    if (input->next < input->count) {
        *now = input->ahead[input->next++];
        return READ_OK;
    }
    return input->ended ? READ_END : capture_next(input->file, &now->time, &now->levels, why);
}

#endif
