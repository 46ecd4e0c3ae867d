#include "waveforms/read/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PIPE_CAPACITY = 1 << 16 };

/* An ordinary exit would write out the parent's buffers a second time. */
static void leave_at_once(void)
{
    _exit(EXIT_FAILURE);
}

static void run_job(child_job *job, const void *context, int pipe_end)
{
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGPROF, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        signal(fatal[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});

    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    FILE *const output = fdopen(pipe_end, "wb");
    char buffer[PIPE_CAPACITY];
    if (output && atexit(leave_at_once) == 0) {
        setvbuf(output, buffer, _IOFBF, sizeof buffer);
        job(context, output);
        fflush(output);
    }
    _exit(EXIT_SUCCESS);
}

bool child_start(child_process *child, child_job *job, const void *context, failure *why)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL(why, "cannot make a pipe: %s", strerror(errno));
    child->id = fork();
    if (child->id == 0) {
        close(ends[0]);
        run_job(job, context, ends[1]);
    }
    child->output = child->id > 0 ? fdopen(ends[0], "rb") : NULL;
    const int error = errno;
    close(ends[1]);
    if (child->output)
        return true;
    close(ends[0]);
    child_stop(child);
    return FAIL(why, "cannot start a process: %s", strerror(error));
}

void child_stop(child_process *child)
{
    if (child->output)
        fclose(child->output);
    if (child->id > 0) {
        kill(child->id, SIGKILL);
        while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    *child = (child_process){0};
}

void child_allow_bytes(uint64_t bytes)
{
    char sizes[64] = "";
    FILE *const status = fopen("/proc/self/statm", "re");
    if (!status)
        return;
    if (fgets(sizes, sizeof sizes, status)) {
        const rlim_t limit = (rlim_t)strtoull(sizes, NULL, 10) * (rlim_t)getpagesize() + bytes;
        setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
    }
    fclose(status);
}

void child_allow_seconds(long seconds)
{
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}
