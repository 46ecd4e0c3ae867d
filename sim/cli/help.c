#include "sim/cli/help.h"

#include <string.h>

#include "pins/support/words.h"

enum { HELP_COLUMN = 28, SCREEN_WIDTH = 79 };

void print_version(FILE *stream)
{
    fputs("z8wave " Z8WAVE_VERSION "\n", stream);
}

void print_overview(FILE *stream)
{
    fputs("Usage: z8wave COMMAND [OPTIONS]\n"
          "Simulate Zilog's Z8 and Super8 pin by pin, and check their timing.\n\n"
          "Commands:\n",
          stream);
    for (command_id command = 0; command < COMMAND_COUNT; command++)
        fprintf(stream, "  %-7s %s\n", command_at(command)->name, command_at(command)->summary);
    fprintf(stream,
            "\nExample:\n  %s\n\n"
            "'z8wave COMMAND --help' lists a command's options; --version gives the version.\n"
            "Exit status: 0 all checks held; 1 a violation, or something awaited never came;\n"
            "2 bad usage, bad input or an I/O failure.\n",
            command_at(COMMAND_RUN)->example);
}

static void print_wrapped(FILE *stream, const char *text)
{
    while (strlen(text) > SCREEN_WIDTH - HELP_COLUMN) {
        const char *blank = memrchr(text, ' ', SCREEN_WIDTH - HELP_COLUMN + 1);
        if (blank == NULL)
            break;
        fprintf(stream, "%.*s\n%*s", (int)(blank - text), text, HELP_COLUMN, "");
        text = blank + 1;
    }
    fprintf(stream, "%s\n", text);
}

static void print_option(FILE *stream, const option_row *row)
{
    char form[SCREEN_WIDTH] = "  ";
    if (row->letter != 0)
        append_text(form, sizeof form, "-%c, ", row->letter);
    append_text(form, sizeof form, "--%s %s", row->name, row->argument ? row->argument : "");
    fprintf(stream, "%-*s ", HELP_COLUMN - 1, form);
    print_wrapped(stream, row->help);
}

void print_command_help(FILE *stream, command_id command)
{
    const command_row *row = command_at(command);
    fprintf(stream, "Usage: z8wave %s %s%s[OPTIONS]\n%s.\n\nOptions:\n", row->name, row->operands,
            row->operands[0] != '\0' ? " " : "", row->summary);
    for (size_t i = 0; option_at(i) != NULL; i++) {
        if (option_applies(option_at(i), command))
            print_option(stream, option_at(i));
    }
    fprintf(stream, "\nExample:\n  %s\n", row->example);
}
