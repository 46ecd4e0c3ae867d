/* The line of a log that shows one transfer, the same in a run and in a checked recording. */
#ifndef Z8WAVE_TIMING_CHECKERS_TRANSFER_LOG_H
#define Z8WAVE_TIMING_CHECKERS_TRANSFER_LOG_H

#include <stdbool.h>
#include <stdio.h>

#include "pins/time.h"

typedef enum { TRANSFER_READ, TRANSFER_WRITE, TRANSFER_EITHER } transfer_direction;

typedef struct {
    time_ps time; /* when AS fell */
    transfer_direction direction;
    uint16_t address, unknown_address; /* a digit with an unknown bit shows as x */
    uint8_t data, unknown_data;
} logged_transfer;

/* "   12.250000 us  ", with which every line begins. */
void log_time(FILE *log, time_ps time);

/* "   12.250000 us  read   1000 3E  opcode". The remark may be empty. */
void log_transfer(FILE *log, const logged_transfer *transfer, const char *remark);

#endif
