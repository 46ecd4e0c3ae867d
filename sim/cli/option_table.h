/* The commands and options, as the parser and the help both read them. */
#ifndef Z8WAVE_SIM_CLI_OPTION_TABLE_H
#define Z8WAVE_SIM_CLI_OPTION_TABLE_H

#include "sim/cli/options.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_TIMING,
    COMMAND_CHECK,
    COMMAND_ASM,
    COMMAND_DISASM,
    COMMAND_LIST,
    COMMAND_COUNT
} command_id;

typedef struct {
    const char *name;
    const char *operands; /* as the usage line shows them */
    size_t min_operands, max_operands;
    const char *summary, *example;
} command_row;

/* How an option's argument is read, and so the type of its field in `options`. */
typedef enum {
    VALUE_FLAG,
    VALUE_TEXT,
    VALUE_LIST,
    VALUE_TIME,
    VALUE_TIMESCALE,
    VALUE_FREQUENCY,
    VALUE_CORNER,
    VALUE_GRADE,
    VALUE_WAITS,
    VALUE_BAUD,
} value_kind;

/* An option that means something else to another command has a row for each meaning. */
typedef struct {
    const char *name;
    char letter;          /* of its short form, or 0 */
    const char *argument; /* NULL for a flag */
    unsigned commands;    /* a bit for each command_id */
    value_kind kind;
    size_t field; /* an offset into `options` */
    const char *help;
} option_row;

const command_row *command_at(command_id command);

/* NULL past the last. */
const option_row *option_at(size_t index);

static inline bool option_applies(const option_row *row, command_id command)
{
    return (row->commands >> command & 1) != 0;
}

/* Reads what follows the program's name; argv[0] is the command. Free `given` even on failure. */
bool options_parse(command_id command, int argc, char **argv, options *given, failure *why);
void options_free(options *given);

#endif
