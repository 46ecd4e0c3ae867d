/* When a run begins to be watched, and when it ends. */
#include <unistd.h>

#include "pins/support/stop_signals.h"
#include "sim/cli/run.h"

#define DEFAULT_LENGTH (10 * PS_PER_MS)
#define PATIENCE (10 * PS_PER_S)
#define LONGEST_BASIC_RUN (3600 * PS_PER_S)

/* Whatever may end the run is looked at in steps of this, traced or not, so that both end alike. */
#define STEP PS_PER_MS

/* Watching starts this long before --from, so that the cycle in progress then is drawn. */
enum { RUN_UP_CLOCKS = 256, STEPS_BETWEEN_CHORES = 32 };

typedef struct {
    time_ps time;     /* up to which the machine has been run */
    time_ps limit;    /* at which it ends whatever is awaited */
    time_ps shortest; /* before which it does not end for want of anything to wait for */
    bool fixed;       /* the limit does not move */
    bool extended;    /* something was awaited at the last step */
    size_t backlog;
} run_length;

static bool is_interactive(const simulation *run)
{
    return run->live != NULL;
}

static bool may_await(const simulation *run)
{
    return run->until.awaited || run->script || run->session || run->given->serial_in;
}

/* With no --for, the run lasts 10 ms, and longer while something is awaited. */
static run_length length_from(simulation *run, time_ps now)
{
    machine *const host = run->host;
    const time_ps start = time_max(run->begin, machine_time(host, host->reset.first_start));
    run_length length = {
        .time = now, .limit = run->begin + PATIENCE, .shortest = start + DEFAULT_LENGTH};
    if (run->from.awaited) {
        length.limit =
            time_max(PATIENCE, run->given->duration == TIME_NEVER ? 0 : run->given->duration);
        return length;
    }
    length.fixed = true;
    if (run->given->duration != TIME_NEVER)
        length.limit = time_min(run->begin + run->given->duration, TIME_MAX);
    else if (is_interactive(run))
        length.limit = TIME_MAX;
    else if (!may_await(run))
        length.limit = time_min(length.shortest, TIME_MAX);
    else
        length.fixed = false;
    host->end = length.fixed ? length.limit : TIME_MAX;
    return length;
}

/* Patience starts afresh with each character that is typed, or that a BASIC program prints, and
 * covers the times that a script names. */
static bool is_awaiting(const simulation *run, run_length *length)
{
    time_ps due = 0;
    const bool scripted = run->script && stimulus_busy(run->script, &due);
    const size_t backlog = terminal_backlog(run->screen);
    if (backlog < length->backlog || is_interactive(run))
        length->limit = time_max(length->limit, length->time + PATIENCE);
    length->backlog = backlog;
    if (run->session)
        length->limit =
            time_max(length->limit, time_min(run->last_printed + PATIENCE, LONGEST_BASIC_RUN));
    length->limit = time_min(time_max(length->limit, scripted ? due + STEP : 0), TIME_MAX);
    return scripted || run->until.awaited || run->from.awaited || run->session ||
           terminal_busy(run->screen);
}

static void consider_ending(const simulation *run, run_length *length)
{
    const bool was_extended = length->extended;
    length->extended = !length->fixed && is_awaiting(run, length);
    if (length->time >= length->limit)
        machine_stop(run->host, STOP_TIME);
    else if (!length->fixed && !length->extended && !was_extended &&
             length->time >= length->shortest)
        machine_stop(run->host, length->time == length->shortest ? STOP_TIME : STOP_IDLE);
}

static void begin_watching(simulation *run)
{
    run->begun = true;
    if (run->trace)
        tracer_begin(run->trace, run->begin);
    if (run->files.log.stream)
        listing_begin(&run->listing, run->host, run->labels, run->files.log.stream,
                      run->given->corner, run->begin);
}

/* Returns whether the run goes on. */
static bool pass_breakpoint(simulation *run, run_length *length)
{
    machine *const host = run->host;
    if (run->from.awaited && host->pc == run->from.address) {
        run->from.awaited = false;
        run->begin = machine_time(host, host->clock);
        *length = length_from(run, run->begin);
        begin_watching(run);
    }
    if (run->until.awaited && host->pc == run->until.address) {
        run->until.awaited = false;
        return false;
    }
    host->breakpoints[host->pc] = false;
    host->stop = STOP_NONE;
    return true;
}

static void run_step(simulation *run, time_ps until)
{
    machine *const host = run->host;
    const time_ps run_up =
        run->from.typed ? TIME_NEVER : run->begin - machine_time(host, RUN_UP_CLOCKS);
    for (time_ps now = machine_time(host, host->clock); now < until && host->stop == STOP_NONE;
         now = machine_time(host, host->clock)) {
        if (!run->begun && now >= run_up)
            begin_watching(run);
        const time_ps slice_end = !run->begun  ? run_up
                                  : run->trace ? now + machine_time(host, TRACER_SLICE_CLOCKS)
                                               : until;
        machine_run(host, time_min(slice_end, until));
        /* The machine overshoots by part of an instruction, and the run may end at `until`. */
        if (run->trace && host->stop == STOP_NONE)
            tracer_flush(run->trace, time_min(live_checks_advance(run->checks), until));
    }
}

static void do_chores(simulation *run, const run_length *length)
{
    if (stop_signal_pending())
        machine_stop(run->host, STOP_SIGNAL);
    if (run_files_broken(run))
        machine_stop(run->host, STOP_OUTPUT);
    /* The line of progress must not wipe out a line that the firmware is printing. */
    if (!(run->mid_line && isatty(fileno(run->printed))))
        progress_show(&run->meter, length->time, length->fixed ? length->limit : TIME_NEVER,
                      run->files.waveform ? wave_writer_size(run->files.waveform) : 0);
}

static time_ps next_step(const run_length *length)
{
    const time_ps past = ((length->time - length->shortest) % STEP + STEP) % STEP;
    return time_min(length->time - past + STEP, length->limit);
}

void run_to_end(simulation *run)
{
    machine *const host = run->host;
    run->begin = run->given->from == TIME_NEVER ? 0 : run->given->from;
    run->meter = progress_start(!is_interactive(run));
    run_length length = length_from(run, 0);
    if (run->given->stop_on_violation && report_total(&run->findings).failed > 0)
        machine_stop(host, STOP_VIOLATION);
    machine_run(host, 0);
    for (uint64_t step = 1; host->stop == STOP_NONE; step++) {
        const time_ps until = next_step(&length);
        run_step(run, until);
        if (host->stop == STOP_BREAKPOINT && pass_breakpoint(run, &length))
            continue;
        if (host->stop != STOP_NONE)
            break;
        length.time = until;
        live_checks_advance(run->checks);
        if (run->live && step % (LIVE_TERMINAL_SLICE / STEP) == 0)
            live_terminal_serve(run->live);
        if (step % STEPS_BETWEEN_CHORES == 0)
            do_chores(run, &length);
        consider_ending(run, &length);
    }
    progress_clear(&run->meter);
    if (host->stop == STOP_TIME || host->stop == STOP_IDLE)
        run->end = length.time;
    else
        run->end =
            time_min(host->stop == STOP_SCRIPT ? host->stop_time : machine_time(host, host->clock),
                     host->end);
}
