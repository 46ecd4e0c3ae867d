/* Runs code that may crash, exit or hang in a child process, and reads what it writes. */
#ifndef Z8WAVE_WAVEFORMS_READ_CHILD_H
#define Z8WAVE_WAVEFORMS_READ_CHILD_H

#include <stdio.h>
#include <sys/types.h>

#include "pins/support/failure.h"

/* Starts as {0}. */
typedef struct {
    pid_t id;
    FILE *output;
} child_process;

typedef void child_job(const void *context, FILE *output);

bool child_start(child_process *child, child_job *job, const void *context, failure *why);

/* Ends it if it still runs. Its output alone says whether it succeeded. */
void child_stop(child_process *child);

/* For the job: it gets no more memory than it has, and this much. */
void child_allow_bytes(uint64_t bytes);

/* For the job: it is ended if it uses this much processor time before it asks again. */
void child_allow_seconds(long seconds);

#endif
