/* How a command that judges something ends. */
#ifndef Z8WAVE_SIM_CLI_VERDICT_H
#define Z8WAVE_SIM_CLI_VERDICT_H

#include <stdio.h>

#include "sim/cli/options.h"
#include "timing/report.h"

/* Standard output, unless `--json -` has taken it. */
FILE *text_stream(const options *given);

/* On a terminal, unless NO_COLOR is set. */
bool wants_colour(FILE *stream);

/* Adds the TpC row: whether the clock lies in the grade's range. */
void judge_clock(report *findings, const chip_grade *grade, uint32_t clock_hz);

/* 0 or 1, minding --strict. */
exit_status verdict_status(const report *findings, const options *given);

#endif
