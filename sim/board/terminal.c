#include "sim/board/terminal.h"

#include <stdlib.h>
#include <string.h>

#include "sim/board/console.h"
#include "sim/board/terminal_line.h"
#include "sim/board/terminal_pace.h"

enum {
    TYPED_FILE_MAX = 64 << 20,
    CONSOLE_BAUD = 115200, /* the console has no frames, but typing needs a measure of time */
    IDLE_BITS_FIRST = 2,   /* so that any decoder sees the first start bit */
};

typedef struct {
    uint8_t *bytes;
    size_t next, end, capacity;
} key_queue;

struct terminal {
    machine *host;
    terminal_listener *listeners;
    terminal_line line;
    console bus_console;
    use_watcher watcher;

    typing_pacer pacer;
    key_queue queues[PACE_STEADY + 1];
    bool has_typed;
    time_ps steady_asked_at;
    typing_pace sending_pace;
    event attention, character_end;
    event *after_steady;
};

static size_t queue_size(const key_queue *queue)
{
    return queue->end - queue->next;
}

static bool queue_append(key_queue *queue, const uint8_t *bytes, size_t size)
{
    if (size > queue->capacity - queue->end) {
        const size_t kept = queue_size(queue), capacity = 2 * kept + size;
        uint8_t *const larger = malloc(capacity);
        if (!larger)
            return false;
        if (kept > 0)
            memcpy(larger, queue->bytes + queue->next, kept);
        free(queue->bytes);
        *queue = (key_queue){.bytes = larger, .end = kept, .capacity = capacity};
    }
    if (size > 0)
        memcpy(queue->bytes + queue->end, bytes, size);
    queue->end += size;
    return true;
}

/* Firmware that has never looked at the console cannot be waiting for it. */
static bool types_at_console(const terminal *screen)
{
    return screen->bus_console.receiver.polls > 0;
}

/* Its bit time is 0 while there is no way to the firmware. */
static typing_view view_of(const terminal *screen)
{
    const machine *const host = screen->host;
    if (types_at_console(screen))
        return (typing_view){host->wiring.now, PS_PER_S / CONSOLE_BAUD,
                             screen->bus_console.receiver};
    return (typing_view){host->wiring.now, line_bit_time(&screen->line), host->receiver};
}

static void attend_now(void *context)
{
    terminal *const screen = context;
    if (screen->has_typed)
        circuit_schedule(&screen->host->wiring, &screen->attention, screen->host->wiring.now);
}

static void type_next(terminal *screen, const typing_view *view, typing_pace pace)
{
    key_queue *const queue = &screen->queues[pace];
    const uint8_t byte = queue->bytes[queue->next++];
    time_ps end = view->now + view->bit_time;
    if (types_at_console(screen))
        console_offer(&screen->bus_console, byte);
    else
        end = line_send(&screen->line, byte);
    pacer_typing(&screen->pacer, view, byte, end);
    screen->sending_pace = pace;
    circuit_schedule(&screen->host->wiring, &screen->character_end, end);
}

static time_ps time_to_type(terminal *screen, const typing_view *view, typing_pace pace)
{
    const key_queue *const queue = &screen->queues[pace];
    const time_ps time = pace == PACE_STEADY
                             ? pacer_steady_time(&screen->pacer, view, queue->bytes[queue->next],
                                                 screen->steady_asked_at)
                             : pacer_patient_time(&screen->pacer, view);
    if (types_at_console(screen))
        return view->receiver.unread ? TIME_NEVER : time;
    line_plug(&screen->line, true);
    return time_max(time, screen->line.high_since + IDLE_BITS_FIRST * view->bit_time);
}

/* Goes on looking until all is typed and answered. */
static void attend(void *context)
{
    terminal *const screen = context;
    const typing_view view = view_of(screen);
    if (view.bit_time == 0 || screen->character_end.scheduled)
        return;

    time_ps next = pacer_look(&screen->pacer, &view);
    if (terminal_backlog(screen) > 0) {
        const typing_pace pace =
            queue_size(&screen->queues[PACE_STEADY]) > 0 ? PACE_STEADY : PACE_PATIENT;
        const time_ps time = time_to_type(screen, &view, pace);
        if (time <= view.now) {
            type_next(screen, &view, pace);
            return;
        }
        next = time_min(next, time);
    } else if (pacer_is_awaited(&screen->pacer, &view)) {
        return;
    }
    circuit_schedule(&screen->host->wiring, &screen->attention, next);
}

static void announce_if_steady_done(terminal *screen)
{
    const bool sending = screen->character_end.scheduled && screen->sending_pace == PACE_STEADY;
    if (!screen->after_steady || sending || queue_size(&screen->queues[PACE_STEADY]) > 0)
        return;
    circuit_schedule(&screen->host->wiring, screen->after_steady, screen->host->wiring.now);
    screen->after_steady = NULL;
}

static void end_character(void *context)
{
    terminal *const screen = context;
    const typing_view view = view_of(screen);
    pacer_typed(&screen->pacer, &view);
    announce_if_steady_done(screen);
    attend(screen);
}

static void printing_began(void *context, time_ps end)
{
    terminal *const screen = context;
    const typing_view view = view_of(screen);
    pacer_printing(&screen->pacer, &view, end);
    attend_now(screen);
}

static void show(void *context, uint8_t byte)
{
    const terminal *const screen = context;
    for (terminal_listener *listener = screen->listeners; listener; listener = listener->next)
        listener->received(listener->context, byte);
}

static void console_written(void *context, uint8_t byte)
{
    terminal *const screen = context;
    printing_began(screen, screen->host->wiring.now + PS_PER_S / CONSOLE_BAUD);
    show(screen, byte);
}

static void use_changed(void *context)
{
    terminal *const screen = context;
    line_follow_chip(&screen->line);
    if (!screen->attention.scheduled)
        attend_now(screen);
}

terminal *terminal_create(machine *host, failure *why)
{
    terminal *const screen = malloc(sizeof *screen);
    if (!screen) {
        failure_set_no_memory(why);
        return NULL;
    }
    *screen = (terminal){
        .host = host,
        .line = {.began = printing_began, .received = show, .context = screen},
        .bus_console = {.written = console_written, .first_polled = attend_now, .context = screen},
        .watcher = {.changed = use_changed, .context = screen},
        .pacer = pacer_for(host),
        .attention = {.fire = attend, .context = screen},
        .character_end = {.fire = end_character, .context = screen},
    };
    line_attach(&screen->line, host);
    console_attach(&screen->bus_console, host);
    machine_watch_use(host, &screen->watcher);
    return screen;
}

void terminal_destroy(terminal *screen)
{
    if (!screen)
        return;
    for (size_t i = 0; i < COUNT_OF(screen->queues); i++)
        free(screen->queues[i].bytes);
    free(screen);
}

void terminal_listen(terminal *screen, terminal_listener *listener)
{
    listener->next = screen->listeners;
    screen->listeners = listener;
}

bool terminal_require(const machine *host, failure *why)
{
    return host->layout->console.present || chip_require(host->chip, HAS_UART, "UART", why);
}

bool terminal_type(terminal *screen, const uint8_t *bytes, size_t size, typing_pace pace,
                   failure *why)
{
    if (!terminal_require(screen->host, why))
        return false;
    if (!queue_append(&screen->queues[pace], bytes, size))
        return FAIL_NO_MEMORY(why);
    if (pace == PACE_STEADY)
        screen->steady_asked_at = screen->host->wiring.now;
    screen->has_typed = true;
    attend_now(screen);
    return true;
}

bool terminal_type_file(terminal *screen, const char *path, failure *why)
{
    uint8_t *bytes = NULL;
    size_t size = 0;
    const bool queued = read_whole_file(path, TYPED_FILE_MAX, &bytes, &size, why) &&
                        terminal_type(screen, bytes, size, PACE_PATIENT, why);
    if (queued && size > 0 && chip_has(screen->host->chip, HAS_BASIC) &&
        memchr(bytes, '\n', size) && !memchr(bytes, '\r', size))
        report_note(screen->host->findings, "terminal", "line-ends", (occasion){0},
                    "the lines of --serial-in end in LF, and BASIC/Debug waits for CR; end them "
                    "with CR, or pipe them to --terminal");
    free(bytes);
    return queued;
}

void terminal_after_steady(terminal *screen, event *done)
{
    screen->after_steady = done;
    announce_if_steady_done(screen);
}

void terminal_plug(terminal *screen, bool plugged)
{
    line_plug(&screen->line, plugged);
}

size_t terminal_backlog(const terminal *screen)
{
    return queue_size(&screen->queues[PACE_PATIENT]) + queue_size(&screen->queues[PACE_STEADY]) +
           screen->character_end.scheduled;
}

bool terminal_is_awaited(const terminal *screen)
{
    const typing_view view = view_of(screen);
    return view.bit_time != 0 && pacer_is_awaited(&screen->pacer, &view);
}

bool terminal_busy(const terminal *screen)
{
    const typing_view view = view_of(screen);
    return terminal_backlog(screen) > 0 ||
           (screen->has_typed && !pacer_has_settled(&screen->pacer, &view));
}

static const char *reason_for_backlog(const terminal *screen)
{
    const typing_view view = view_of(screen);
    if (view.bit_time == 0)
        return screen->host->layout->console.present
                   ? "the firmware never looked at the console, and the UART's receiver is off"
                   : "the UART's receiver is off";
    if (view.receiver.unread)
        return "the firmware has not read the one before";
    if (view.now - screen->pacer.typed_end > PS_PER_S)
        return "the firmware was not waiting for input (a script's `send` types regardless)";
    return "the run ended first";
}

void terminal_finish(terminal *screen)
{
    line_flush(&screen->line);
    const size_t left = terminal_backlog(screen) - screen->character_end.scheduled;
    if (left > 0)
        report_note(screen->host->findings, "terminal", "not-typed",
                    occasion_at(screen->host->wiring.now), "%zu character%s never typed: %s", left,
                    left == 1 ? " was" : "s were", reason_for_backlog(screen));
}
