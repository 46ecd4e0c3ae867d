#include "pins/support/stop_signals.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

enum { PATIENCE_MS = 100 };

void stop_signals_hold(void)
{
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    sigaddset(&held, SIGTERM);
    /* A signal that is held becomes pending even if ignored, which would defeat nohup. */
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaddset(&held, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &held, NULL);
}

bool stop_signal_pending(void)
{
    sigset_t pending;
    return sigpending(&pending) == 0 &&
           (sigismember(&pending, SIGINT) == 1 || sigismember(&pending, SIGTERM) == 1 ||
            sigismember(&pending, SIGHUP) == 1);
}

size_t read_until_stopped(FILE *stream, void *bytes, size_t size, int *error)
{
    struct pollfd source = {.fd = fileno(stream), .events = POLLIN};
    if (source.fd < 0)
        return fread(bytes, 1, size, stream);
    size_t done = 0;
    while (done < size) {
        if (poll(&source, 1, PATIENCE_MS) == 0) {
            if (stop_signal_pending())
                break;
            continue;
        }
        ssize_t count = read(source.fd, (char *)bytes + done, size - done);
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0) {
            break;
        } else if (errno != EINTR && errno != EAGAIN) {
            *error = errno;
            break;
        }
    }
    return done;
}
