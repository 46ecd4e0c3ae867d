/* A report as text and as JSON. */
#ifndef Z8WAVE_TIMING_REPORT_OUTPUT_H
#define Z8WAVE_TIMING_REPORT_OUTPUT_H

#include <jansson.h>
#include <stdio.h>

#include "timing/report.h"
#include "timing/tables.h"

/* The table of checks, each violation in words, the traffic, the notes and last the verdict. */
void report_print(const report *findings, FILE *stream, bool colour);

/* The keys that every command has; the command adds its own. NULL if there is no memory. */
json_t *report_json(const report *findings, const char *chip_name, const chip_speed *speed);

/* A time in nanoseconds, which report_json_write prints exactly. */
json_t *json_time(time_ps time);

/* Any bytes as a string; what is not UTF-8 is replaced. */
json_t *json_text(const char *text);

bool report_json_write(const json_t *root, FILE *stream);

#endif
