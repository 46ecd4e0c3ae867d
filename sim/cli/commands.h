/* The commands. One that returns STATUS_ERROR has set `why`, which main prints. */
#ifndef Z8WAVE_SIM_CLI_COMMANDS_H
#define Z8WAVE_SIM_CLI_COMMANDS_H

#include "sim/cli/options.h"

exit_status command_run(const options *given, failure *why);
exit_status command_timing(const options *given, failure *why);
exit_status command_check(const options *given, failure *why);
exit_status command_asm(const options *given, failure *why);
exit_status command_disasm(const options *given, failure *why);
exit_status command_list(const options *given, failure *why);

#endif
