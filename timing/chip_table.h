/* A chip's own timing table at one clock, for the reader. */
#ifndef Z8WAVE_TIMING_CHIP_TABLE_H
#define Z8WAVE_TIMING_CHIP_TABLE_H

#include <stdio.h>

#include "timing/report.h"
#include "timing/tables.h"

typedef struct {
    chip_speed speed;
    bus_mode mode;
    bool has_bus, has_socket, has_handshake;
} chip_table;

/* Each equation beside its value. */
void chip_table_print(const chip_table *chip, FILE *stream, bool colour);

/* The same as rows, whose limit and worst case are both the value. */
void chip_table_report(const chip_table *chip, report *findings);

#endif
