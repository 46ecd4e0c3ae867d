/* A report as text and as JSON. */
#ifndef Z8WAVE_TIMING_REPORT_OUTPUT_H
#define Z8WAVE_TIMING_REPORT_OUTPUT_H

#include <jansson.h>
#include <stdio.h>

#include "timing/report.h"
#include "timing/tables.h"

/* The table of checks, each violation in words, the traffic, the notes and last the verdict. */
void report_print(const report *findings, FILE *stream, bool colour);

/* Its pieces, for a report of margins alone, which has no events and more to say. Each but the
 * verdict ends with an empty line, if it prints anything. */
void report_print_margins(const report *findings, FILE *stream, bool colour);
void report_print_notes(const report *findings, FILE *stream);
void report_print_verdict(const report *findings, FILE *stream, bool colour);

/* "chip", "firmware", "device" or "board"; NULL for SIDE_NONE. */
const char *fault_side_name(fault_side side);

/* From the first byte to the last; 0 for fewer than two. */
double traffic_bytes_per_second(const port_traffic *traffic);

/* The keys that every command has; the command adds its own. NULL if there is no memory. */
json_t *report_json(const report *findings, const char *chip_name, const chip_speed *speed);

/* A time in nanoseconds, which report_json_write, and nothing else, prints exactly. */
json_t *json_time(time_ps time);

/* Any bytes as a string; what is not UTF-8 is replaced. */
json_t *json_text(const char *text);

bool report_json_write(const json_t *root, FILE *stream);

#endif
