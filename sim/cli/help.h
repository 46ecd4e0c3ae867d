/* --help and --version. */
#ifndef Z8WAVE_SIM_CLI_HELP_H
#define Z8WAVE_SIM_CLI_HELP_H

#include <stdio.h>

#include "sim/cli/option_table.h"

/* The Makefile reads this line. */
#define Z8WAVE_VERSION "0.1.0"

void print_version(FILE *stream);
void print_overview(FILE *stream);
void print_command_help(FILE *stream, command_id command);

#endif
