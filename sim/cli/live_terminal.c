#include "sim/cli/live_terminal.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "sim/cli/live_terminal_keys.h"
#include "sim/cli/live_terminal_pty.h"
#include "sim/cli/live_terminal_raw.h"

/* Time lost beyond this, to a slow host or a suspension, is not made up in a rush. */
#define LAG_MAX (250 * PS_PER_MS)

enum {
    KEY_LEAVE = 0x1D, /* Ctrl-] */
    KEY_DELETE = 0x7F,
    OUTPUT_SIZE = 1 << 20 /* what is kept for a client that has yet to come, or to read */
};

typedef enum { INPUT_KEYBOARD, INPUT_STREAM, INPUT_PTY } input_kind;

struct live_terminal {
    machine *host;
    terminal_listener listener;
    input_kind kind;
    pty_port port;
    key_queue keys;
    bool input_ended;
    uint8_t last_key;
    struct timespec last_served;
    time_ps real_time; /* the simulated time that the wall clock has reached */
    bool in_mid_line;
    size_t output_size;
    uint8_t output[OUTPUT_SIZE];
};

static void on_output(void *context, uint8_t byte)
{
    live_terminal *live = context;
    live->in_mid_line = byte != '\n';
    if (live->output_size < OUTPUT_SIZE) {
        live->output[live->output_size++] = byte;
        return;
    }
    report_note(live->host->findings, "terminal", "output-lost",
                occasion_at(live->host->wiring.now),
                "output was dropped, since nothing read the first %d bytes", OUTPUT_SIZE);
}

static bool is_transient(int error)
{
    return error == EAGAIN || error == EINTR;
}

static bool write_output(live_terminal *live, failure *why)
{
    const bool to_pty = live->kind == INPUT_PTY;
    if ((to_pty && !pty_port_has_client(&live->port, live->real_time)) || live->output_size == 0)
        return true;
    const ssize_t written =
        write(to_pty ? live->port.fd : STDOUT_FILENO, live->output, live->output_size);
    if (written < 0) {
        return to_pty || is_transient(errno) ||
               FAIL(why, "cannot write to standard output: %s", strerror(errno));
    }
    live->output_size -= (size_t)written;
    memmove(live->output, live->output + written, live->output_size);
    return true;
}

/* A line of a file or a pipe ends as the Enter key ends it. */
static size_t end_lines_with_cr(live_terminal *live, uint8_t *bytes, size_t size)
{
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        const uint8_t key = bytes[i];
        if (key != '\n' || live->last_key != '\r')
            bytes[kept++] = key == '\n' ? '\r' : key;
        live->last_key = key;
    }
    return kept;
}

/* Returns how many of the keys are for the firmware. */
static size_t read_special_keys(live_terminal *live, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        /* Today's Backspace key sends DEL, which BASIC/Debug ignores. */
        if (bytes[i] == KEY_DELETE && chip_has(live->host->chip, HAS_BASIC))
            bytes[i] = '\b';
        if (bytes[i] == KEY_LEAVE) {
            machine_stop(live->host, STOP_USER);
            return i;
        }
        if (bytes[i] == KEY_INTERRUPT && live->last_key == KEY_INTERRUPT)
            fputs("\r\nz8wave: Ctrl-C goes to the firmware; press Ctrl-] to leave\r\n", stderr);
        live->last_key = bytes[i];
    }
    return size;
}

static bool read_input(live_terminal *live, failure *why)
{
    struct pollfd source = {.fd = live->kind == INPUT_PTY ? live->port.fd : STDIN_FILENO,
                            .events = POLLIN};
    const size_t room = key_queue_room(&live->keys);
    if (live->input_ended || room == 0 || poll(&source, 1, 0) <= 0)
        return true;

    uint8_t bytes[KEY_QUEUE_SIZE];
    const ssize_t got = read(source.fd, bytes, room);
    if (got <= 0) {
        /* A pseudo-terminal between two clients reads as an error. */
        if (live->kind == INPUT_PTY || (got < 0 && is_transient(errno)))
            return true;
        live->input_ended = true;
        if (live->kind == INPUT_KEYBOARD)
            machine_stop(live->host, STOP_USER);
        return got == 0 || live->kind == INPUT_KEYBOARD ||
               FAIL(why, "cannot read standard input: %s", strerror(errno));
    }
    size_t size = (size_t)got;
    if (live->kind == INPUT_STREAM)
        size = end_lines_with_cr(live, bytes, size);
    if (live->kind == INPUT_KEYBOARD)
        size = read_special_keys(live, bytes, size);
    key_queue_add(&live->keys, bytes, size, live->kind != INPUT_STREAM, live->host->wiring.now);
    return true;
}

static bool is_all_answered(const live_terminal *live)
{
    return live->input_ended && live->keys.count == 0 && !terminal_busy(live->keys.screen);
}

static void keep_pace(live_terminal *live, time_ps simulated)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const int64_t passed_ns = (now.tv_sec - live->last_served.tv_sec) * (PS_PER_S / PS_PER_NS) +
                              (now.tv_nsec - live->last_served.tv_nsec);
    const time_ps passed = time_min(passed_ns, PS_PER_S / PS_PER_NS) * PS_PER_NS;
    live->last_served = now;
    live->real_time = time_min(live->real_time + passed, simulated + LAG_MAX);

    const time_ps lead = time_min(simulated - live->real_time, LAG_MAX);
    if (lead > 0)
        nanosleep(&(struct timespec){.tv_nsec = (long)(lead / PS_PER_NS)}, NULL);
}

void live_terminal_serve(live_terminal *live)
{
    const time_ps now = live->host->wiring.now;
    failure why;
    bool served = write_output(live, &why);
    keep_pace(live, now);
    served = served && read_input(live, &why) && key_queue_serve(&live->keys, now, &why);
    if (!served)
        machine_fail(live->host, &why);
    else if (is_all_answered(live))
        machine_stop(live->host, STOP_IDLE);
}

static bool connect_user(live_terminal *live, failure *why)
{
    switch (live->kind) {
    case INPUT_PTY:
        if (!pty_port_open(&live->port, why))
            return false;
        fprintf(stderr,
                "z8wave: the serial port is %s (open it with picocom; Ctrl-C here ends the run)\n",
                live->port.device);
        return true;
    case INPUT_KEYBOARD:
        if (!raw_mode_enter(why))
            return false;
        fputs("z8wave: terminal connected; press Ctrl-] to leave\r\n", stderr);
        return true;
    case INPUT_STREAM:
        break;
    }
    fputs("z8wave: typing standard input; the run ends with it, or press Ctrl-C to leave\n",
          stderr);
    return true;
}

live_terminal *live_terminal_open(machine *host, terminal *screen, bool pty, failure *why)
{
    /* Typing nothing refuses a chip with no UART, and starts the watch for firmware that waits. */
    if (!terminal_type(screen, NULL, 0, PACE_PATIENT, why))
        return NULL;
    live_terminal *live = calloc(1, sizeof *live);
    if (!live) {
        failure_set_no_memory(why);
        return NULL;
    }
    live->host = host;
    live->keys.screen = screen;
    live->kind = pty ? INPUT_PTY : isatty(STDIN_FILENO) ? INPUT_KEYBOARD : INPUT_STREAM;
    if (!connect_user(live, why)) {
        free(live);
        return NULL;
    }
    live->listener = (terminal_listener){.received = on_output, .context = live};
    terminal_listen(screen, &live->listener);
    live->real_time = host->wiring.now;
    clock_gettime(CLOCK_MONOTONIC, &live->last_served);
    return live;
}

void live_terminal_close(live_terminal *live)
{
    if (!live)
        return;
    failure too_late;
    live->real_time = TIME_MAX; /* a client that has only just come gets the output too */
    write_output(live, &too_late);
    if (live->kind == INPUT_PTY)
        pty_port_close(&live->port);
    else if (live->kind == INPUT_KEYBOARD)
        raw_mode_leave();
    if (live->kind != INPUT_PTY && live->in_mid_line)
        fputc('\n', stderr);
    free(live);
}
