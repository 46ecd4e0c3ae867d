#include "sim/cli/live_terminal_pty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

/* Serial programs flush their input just after they open a port. */
#define CLIENT_SETUP_TIME (200 * PS_PER_MS)

enum { DRAIN_STEP_MS = 10, DRAIN_STEPS = 100 };

static int open_device(const pty_port *port)
{
    return open(port->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

/* A script that only opens the device must not echo the firmware's output back to it. Closing
 * the device again also makes our side report a hang-up until a client comes. */
static bool make_device_raw(const pty_port *port)
{
    const int device = open_device(port);
    if (device < 0)
        return false;
    struct termios mode;
    bool done = tcgetattr(device, &mode) == 0;
    if (done) {
        cfmakeraw(&mode);
        done = tcsetattr(device, TCSANOW, &mode) == 0;
    }
    close(device);
    return done;
}

bool pty_port_open(pty_port *port, failure *why)
{
    port->opened = TIME_NEVER;
    port->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->fd >= 0 && grantpt(port->fd) == 0 && unlockpt(port->fd) == 0 &&
        ptsname_r(port->fd, port->device, sizeof port->device) == 0 && make_device_raw(port))
        return true;
    failure_set(why, "--pty: cannot make a pseudo-terminal: %s", strerror(errno));
    if (port->fd >= 0)
        close(port->fd);
    return false;
}

static short pending_events(int fd)
{
    struct pollfd state = {.fd = fd, .events = POLLIN};
    poll(&state, 1, 0);
    return state.revents;
}

static bool is_open(const pty_port *port)
{
    return !(pending_events(port->fd) & POLLHUP);
}

bool pty_port_has_client(pty_port *port, time_ps now)
{
    port->opened = is_open(port) ? time_min(port->opened, now) : TIME_NEVER;
    return port->opened <= now - CLIENT_SETUP_TIME;
}

static bool has_unread_output(const pty_port *port)
{
    const int device = open_device(port);
    if (device < 0)
        return false;
    const bool unread = pending_events(device) & POLLIN;
    close(device);
    return unread;
}

void pty_port_close(pty_port *port)
{
    for (int step = 0; step < DRAIN_STEPS && is_open(port) && has_unread_output(port); step++)
        poll(NULL, 0, DRAIN_STEP_MS);
    close(port->fd);
}
