#include <inttypes.h>
#include <stdlib.h>

#include "sim/rom/basic.h"
#include "sim/rom/basic_program.h"

/* Much less than a frame, so that the prompt is noticed before more typing is echoed. */
#define LOOK_INTERVAL (100 * PS_PER_US)

enum { PROMPT = ':', LINE_NUMBER_REGISTER = 22 };

struct basic_session {
    machine *host;
    terminal *screen;
    terminal_listener listener;
    event look;
    bool stay;
    bool started, returned;
    uint8_t last_output;
    size_t program_size;
    size_t replies;           /* the bytes that were queued behind the program */
    size_t backlog_at_prompt; /* when the last colon came */
};

/* R22-23 hold the number of the running line, and FFFFh at the prompt. */
static bool is_running_a_line(const machine *host)
{
    uint8_t high = UINT8_MAX;
    host->type->peek(host->core, REGISTERS_MAIN, LINE_NUMBER_REGISTER, &high);
    return high != UINT8_MAX;
}

/* A colon is the prompt if the interpreter then asks for input. */
static void look_for_prompt(void *context)
{
    basic_session *session = context;
    circuit *wiring = &session->host->wiring;
    if (terminal_is_awaited(session->screen) ||
        terminal_backlog(session->screen) < session->backlog_at_prompt) {
        session->returned = true;
        if (!session->stay)
            machine_stop(session->host, STOP_PROMPT);
        return;
    }
    circuit_schedule(wiring, &session->look, wiring->now + LOOK_INTERVAL);
}

static void on_output(void *context, uint8_t byte)
{
    basic_session *session = context;
    circuit *wiring = &session->host->wiring;
    const size_t backlog = terminal_backlog(session->screen);
    if (!session->started) {
        session->started = true;
        session->replies = backlog > session->program_size ? backlog - session->program_size : 0;
    }
    if (byte == '\a' && session->last_output == '!') {
        report_note(session->host->findings, "terminal", "basic-error", occasion_at(wiring->now),
                    "BASIC/Debug printed an error; docs/basic.md explains its number");
    }
    session->last_output = byte;
    if (byte == PROMPT && !session->returned && backlog <= session->replies &&
        !is_running_a_line(session->host)) {
        session->backlog_at_prompt = backlog;
        circuit_schedule(wiring, &session->look, wiring->now + LOOK_INTERVAL);
    } else {
        circuit_cancel(wiring, &session->look);
    }
}

static bool type_program(basic_session *session, const char *path, failure *why)
{
    text_reader *reader = text_reader_open(path, why);
    if (!reader)
        return false;
    basic_program program = {0};
    const bool typed =
        basic_program_read(&program, reader, why) &&
        terminal_type(session->screen, program.keys, program.size, PACE_PATIENT, why);
    if (typed && program.foreign_line != 0) {
        report_note(session->host->findings, "terminal", "not-ascii", (occasion){0},
                    "%s:%" PRIu64 ": characters outside ASCII were typed as '?'", path,
                    program.foreign_line);
    }
    session->program_size = terminal_backlog(session->screen);
    free(program.keys);
    text_reader_close(reader);
    return typed;
}

basic_session *basic_session_open(machine *host, terminal *screen, const char *path, bool stay,
                                  failure *why)
{
    basic_session *session = malloc(sizeof *session);
    if (!session) {
        failure_set_no_memory(why);
        return NULL;
    }
    *session = (basic_session){
        .host = host,
        .screen = screen,
        .listener = {.received = on_output, .context = session},
        .look = {.fire = look_for_prompt, .context = session},
        .stay = stay,
    };
    if (!type_program(session, path, why)) {
        free(session);
        return NULL;
    }
    terminal_listen(screen, &session->listener);
    return session;
}

void basic_session_close(basic_session *session)
{
    free(session);
}

void basic_session_finish(basic_session *session)
{
    machine *host = session->host;
    /* Whatever else ended the run was asked for. */
    const bool ran_out =
        host->stop == STOP_NONE || host->stop == STOP_TIME || host->stop == STOP_IDLE;
    if (!session->returned && (session->stay || !ran_out))
        return;
    check *row = report_check(host->findings, "terminal", "basic-prompt", SIDE_FIRMWARE);
    const occasion when = occasion_at(host->wiring.now);
    if (session->returned)
        check_holds(host->findings, row, when);
    else if (terminal_backlog(session->screen) == 0 && terminal_is_awaited(session->screen))
        check_breach(
            host->findings, row, when,
            "the BASIC program is waiting for input; give it with --serial-in or --terminal");
    else
        check_breach(host->findings, row, when,
                     "the BASIC prompt did not return in time; allow longer with --for");
}
