#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "pins/support/output_file.h"
#include "pins/support/words.h"
#include "sim/cli/commands.h"
#include "sim/cli/help.h"

typedef exit_status command_function(const options *given, failure *why);

static command_function *const functions[COMMAND_COUNT] = {
    [COMMAND_RUN] = command_run, [COMMAND_TIMING] = command_timing, [COMMAND_CHECK] = command_check,
    [COMMAND_ASM] = command_asm, [COMMAND_DISASM] = command_disasm, [COMMAND_LIST] = command_list,
};

static bool find_command(const char *name, command_id *found, failure *why)
{
    suggestion guess = {.typed = name};
    for (*found = 0; *found < COMMAND_COUNT; ++*found) {
        if (same_word(name, command_at(*found)->name))
            return true;
        suggestion_offer(&guess, command_at(*found)->name);
    }
    if (name[0] == '-')
        return FAIL(why, "a command must come before %s; see 'z8wave --help'", name);
    if (guess.best != NULL)
        return FAIL(why, "unknown command '%s'; did you mean '%s'?", name, guess.best);
    if (access(name, F_OK) == 0)
        return FAIL(why, "unknown command '%s'; to simulate it, type 'z8wave run %s'", name, name);
    return FAIL(why, "unknown command '%s'; see 'z8wave --help'", name);
}

static exit_status run_command(int argc, char **argv, failure *why)
{
    command_id command;
    if (!find_command(argv[0], &command, why))
        return STATUS_ERROR;
    options given;
    exit_status status = STATUS_OK;
    if (!options_parse(command, argc, argv, &given, why))
        status = STATUS_ERROR;
    else if (given.help)
        print_command_help(stdout, command);
    else if (given.version)
        print_version(stdout);
    else
        status = functions[command](&given, why);
    options_free(&given);
    return status;
}

static exit_status dispatch(int argc, char **argv, failure *why)
{
    command_id command;
    if (strcmp(argv[0], "--version") == 0 || strcmp(argv[0], "-V") == 0) {
        print_version(stdout);
    } else if (!same_word(argv[0], "help") && strcmp(argv[0], "--help") != 0 &&
               strcmp(argv[0], "-h") != 0) {
        return run_command(argc, argv, why);
    } else if (argc == 1) {
        print_overview(stdout);
    } else if (find_command(argv[1], &command, why)) {
        print_command_help(stdout, command);
    } else {
        return STATUS_ERROR;
    }
    return STATUS_OK;
}

/* Otherwise the first file that we open would take the place of a closed standard stream. */
static void occupy_standard_descriptors(void)
{
    int descriptor;
    do {
        descriptor = open("/dev/null", O_RDONLY);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    if (descriptor >= 0)
        close(descriptor);
}

int main(int argc, char **argv)
{
    occupy_standard_descriptors();
    /* As failed writes, these let a command remove its temporary files. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_ERROR;
    }
    failure why = {"the command failed"};
    exit_status status = dispatch(argc - 1, argv + 1, &why);
    if (status != STATUS_ERROR && stream_flush(stdout, "-", &why))
        return (int)status;
    fflush(stdout);
    if (strstr(why.text, strerror(EPIPE)) != NULL) {
        /* The reader left before there was a verdict: end as any filter would. */
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
    }
    fprintf(stderr, "z8wave: %s\n", why.text);
    return STATUS_ERROR;
}
