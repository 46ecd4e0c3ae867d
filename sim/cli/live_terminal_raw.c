#include "sim/cli/live_terminal_raw.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

/* Those that end or stop a process unannounced. SIGINT, SIGTERM and SIGHUP end the run in good
 * order instead: see stop_signals.h. */
static const int abrupt_signals[] = {
    SIGQUIT, SIGILL,  SIGTRAP, SIGABRT, SIGBUS,  SIGFPE,    SIGSEGV, SIGSYS,
    SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM, SIGXFSZ, SIGTSTP,
};

/* Static, since a signal handler can reach nothing else. */
static struct {
    struct termios cooked, raw;
    struct sigaction before[COUNT_OF(abrupt_signals)];
    struct sigaction before_continue;
} saved;

/* A background job has no say: the shell has set the terminal as it wants it. */
static void set_mode(const struct termios *mode)
{
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (foreground <= 0 || foreground == getpgrp())
        tcsetattr(STDIN_FILENO, TCSANOW, mode);
}

static void on_continue(int number)
{
    (void)number;
    const int error = errno;
    set_mode(&saved.raw);
    errno = error;
}

/* Lets the signal do what it would have done, with the terminal restored meanwhile. */
static void on_abrupt_signal(int number)
{
    const int error = errno;
    size_t index = 0;
    while (abrupt_signals[index] != number)
        index++;

    struct sigaction ours;
    set_mode(&saved.cooked);
    sigaction(number, &saved.before[index], &ours);
    raise(number);
    sigaction(number, &ours, NULL);
    set_mode(&saved.raw);
    errno = error;
}

bool raw_mode_enter(failure *why)
{
    if (tcgetattr(STDIN_FILENO, &saved.cooked) != 0)
        return FAIL(why, "cannot read the terminal's settings: %s", strerror(errno));
    saved.raw = saved.cooked;
    cfmakeraw(&saved.raw);

    struct sigaction action = {.sa_handler = on_abrupt_signal, .sa_flags = SA_NODEFER | SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(abrupt_signals); i++) {
        sigaction(abrupt_signals[i], NULL, &saved.before[i]);
        if (saved.before[i].sa_handler != SIG_IGN)
            sigaction(abrupt_signals[i], &action, NULL);
    }
    action.sa_handler = on_continue;
    sigaction(SIGCONT, &action, &saved.before_continue);
    set_mode(&saved.raw);
    return true;
}

void raw_mode_leave(void)
{
    sigaction(SIGCONT, &saved.before_continue, NULL);
    set_mode(&saved.cooked);
    for (size_t i = 0; i < COUNT_OF(abrupt_signals); i++)
        sigaction(abrupt_signals[i], &saved.before[i], NULL);
}
