#include "sim/board/terminal_pace.h"

enum { KEY_INTERRUPT = 0x03, KEY_ESCAPE = 0x1B };

enum {
    FRAME_BITS = 10,
    GAP_BITS = 2,                /* after a frame, in either direction */
    PAUSE_BITS = 2 * FRAME_BITS, /* a shorter silence does not interrupt printing */

    /* A loop that waits for a key polls more often than this. An interpreter that glances at the
     * receiver between statements polls less often. */
    EAGER_POLL_CLOCKS = 160,
    LOOK_CLOCKS = 3 * EAGER_POLL_CLOCKS,
    LOOKS_TO_BE_SURE = 2,
    SLOWEST_LOOK = 32, /* times the quickest, after a long wait */

    /* How long printing may hold the next character back. */
    ECHO_FRAMES = 80,
    BANNER_FRAMES = 1024,
    LISTING_FRAMES = 4096,
    BASIC_LISTING_FRAMES = 65536,

    /* How long a silence may. */
    SLOW_POLL_CLOCKS = 16384,
    MOMENT_CLOCKS = 400000,
    LINE_CLOCKS = 4000000,
    SELF_TEST_CLOCKS = 8000000,
};

typing_pacer pacer_for(const machine *host)
{
    const bool runs_basic = chip_has(host->chip, HAS_BASIC);
    return (typing_pacer){.clock_time = machine_time(host, 1),
                          .runs_basic = runs_basic,
                          .waits_eagerly = runs_basic,
                          .at_line_start = true,
                          .looked_at = TIME_NEVER};
}

static bool breaks_in(uint8_t byte)
{
    return byte == KEY_ESCAPE || byte == KEY_INTERRUPT;
}

static time_ps frames(const typing_view *view, int64_t count)
{
    return time_min(view->bit_time, TIME_MAX / (count * FRAME_BITS)) * count * FRAME_BITS;
}

/* Firmware polls the same register to see its own character go, so that time does not count. */
static time_ps quiet_since(const typing_pacer *pacer, const typing_view *view)
{
    return time_max(pacer->typed_end, pacer->printing_end) + view->bit_time / 2;
}

static time_ps look_time(const typing_pacer *pacer, const typing_view *view)
{
    return time_max(view->bit_time, LOOK_CLOCKS * pacer->clock_time);
}

static bool polls_eagerly(const typing_pacer *pacer, const typing_view *view, time_ps since,
                          uint64_t polls_then)
{
    const uint64_t needed = (uint64_t)((view->now - since) / pacer->clock_time / EAGER_POLL_CLOCKS);
    return view->receiver.polls > polls_then && view->receiver.polls - polls_then >= needed;
}

static void forget_looks(typing_pacer *pacer, const typing_view *view)
{
    pacer->looked_at = TIME_NEVER;
    pacer->eager_looks = 0;
    pacer->polls_when_quiet = view->receiver.polls;
}

void pacer_printing(typing_pacer *pacer, const typing_view *view, time_ps end)
{
    if (pacer->printing_end == 0 || view->now > pacer->printing_end + PAUSE_BITS * view->bit_time)
        pacer->printing_since = view->now;
    pacer->printing_end = end;
    forget_looks(pacer, view);
}

void pacer_typing(typing_pacer *pacer, const typing_view *view, uint8_t byte, time_ps end)
{
    pacer->typed_start = view->now;
    pacer->typed_end = end;
    pacer->polls_when_typed = view->receiver.polls;
    pacer->at_line_start = byte == '\r' || byte == '\n' || breaks_in(byte);
    pacer->polled_for_last = pacer->eager_looks >= LOOKS_TO_BE_SURE;
    forget_looks(pacer, view);
}

void pacer_typed(typing_pacer *pacer, const typing_view *view)
{
    const bool printed_meanwhile = pacer->printing_end > pacer->typed_start &&
                                   pacer->printing_since < view->now - view->bit_time;
    if (!printed_meanwhile && view->now - pacer->typed_start >= LOOK_CLOCKS * pacer->clock_time)
        pacer->polled_for_last |=
            polls_eagerly(pacer, view, pacer->typed_start, pacer->polls_when_typed);
}

/* A loop that polls for a timer looks eager too, but leaves the character lying. */
static void learn_from_last_character(typing_pacer *pacer, const typing_view *view)
{
    if (pacer->typed_end == 0 || view->now < pacer->typed_end)
        return;
    if (!view->receiver.unread) {
        pacer->has_taken = true;
        pacer->waits_eagerly |= pacer->polled_for_last;
    } else if (view->now >= pacer->typed_end + look_time(pacer, view)) {
        pacer->polled_for_last = false;
    }
}

time_ps pacer_look(typing_pacer *pacer, const typing_view *view)
{
    learn_from_last_character(pacer, view);
    const time_ps quiet = quiet_since(pacer, view), quickest = look_time(pacer, view);
    if (view->now < quiet)
        return quiet;

    if (pacer->looked_at == TIME_NEVER)
        pacer->polls_when_quiet = view->receiver.polls;
    else if (view->now < pacer->looked_at + quickest)
        return pacer->looked_at + quickest;
    else if (!polls_eagerly(pacer, view, pacer->looked_at, pacer->polls_when_looked))
        pacer->eager_looks = 0;
    else if (pacer->eager_looks < LOOKS_TO_BE_SURE)
        pacer->eager_looks++;
    pacer->looked_at = view->now;
    pacer->polls_when_looked = view->receiver.polls;

    const time_ps relaxed = time_min((view->now - quiet) / 8, SLOWEST_LOOK * quickest);
    return view->now + (pacer->eager_looks > 0 ? quickest : time_max(quickest, relaxed));
}

static bool is_polling_for_input(const typing_pacer *pacer, const typing_view *view)
{
    if (pacer->eager_looks < LOOKS_TO_BE_SURE)
        return false;
    const bool just_looked = view->now < pacer->looked_at + look_time(pacer, view);
    return just_looked || polls_eagerly(pacer, view, pacer->looked_at, pacer->polls_when_looked);
}

/* When an echo, if there is one, has finished. */
static time_ps echo_end(const typing_pacer *pacer, const typing_view *view)
{
    return time_max(pacer->typed_end ? pacer->typed_end + frames(view, 1) : 0,
                    pacer->printing_end ? pacer->printing_end + GAP_BITS * view->bit_time : 0);
}

/* The same, unless printing has gone on for too long to be waited for. */
static time_ps echo_end_within(const typing_pacer *pacer, const typing_view *view, time_ps since)
{
    const time_ps given_up =
        time_max(since + frames(view, ECHO_FRAMES), pacer->typed_end + frames(view, 1));
    return time_min(echo_end(pacer, view), given_up);
}

bool pacer_is_awaited(const typing_pacer *pacer, const typing_view *view)
{
    if (view->receiver.unread)
        return false;
    if (view->receiver.interrupt_driven && view->now >= echo_end(pacer, view))
        return true;
    return is_polling_for_input(pacer, view);
}

bool pacer_has_settled(const typing_pacer *pacer, const typing_view *view)
{
    const time_ps silence = view->now - quiet_since(pacer, view);
    if (is_polling_for_input(pacer, view) && !view->receiver.unread)
        return true;
    return !pacer->waits_eagerly &&
           silence >= time_max(MOMENT_CLOCKS * pacer->clock_time, frames(view, 4));
}

time_ps pacer_steady_time(const typing_pacer *pacer, const typing_view *view, uint8_t byte,
                          time_ps asked_at)
{
    const time_ps time = echo_end_within(
        pacer, view,
        breaks_in(byte) ? pacer->printing_since : time_max(pacer->printing_since, asked_at));
    if (!pacer->waits_eagerly || !pacer->at_line_start || pacer_is_awaited(pacer, view))
        return time;

    /* It is dealing with the last line, or on its way back to the prompt, or running a program. */
    const time_ps moment = MOMENT_CLOCKS * pacer->clock_time;
    if (breaks_in(byte))
        return time_max(time, pacer->typed_end + moment);
    return time_max(
        time, time_max(pacer->typed_end + LINE_CLOCKS * pacer->clock_time, asked_at + moment));
}

/* For firmware that has not been seen to wait for a key. */
static time_ps patience_in_silence(const typing_pacer *pacer, const typing_view *view)
{
    const bool never_polled = view->receiver.polls == 0;
    const bool polls_slowly =
        pacer->looked_at != TIME_NEVER && view->receiver.polls >= pacer->polls_when_quiet + 2;
    if (pacer->has_taken && (never_polled || polls_slowly))
        return frames(view, 1);
    const time_ps clocks = polls_slowly   ? SLOW_POLL_CLOCKS
                           : never_polled ? MOMENT_CLOCKS
                                          : SELF_TEST_CLOCKS;
    return time_max(clocks * pacer->clock_time, frames(view, 2));
}

time_ps pacer_patient_time(const typing_pacer *pacer, const typing_view *view)
{
    if (view->receiver.unread)
        return TIME_NEVER;
    if (is_polling_for_input(pacer, view))
        return view->now;
    if (view->receiver.interrupt_driven)
        return echo_end_within(pacer, view, pacer->printing_since);

    time_ps unbroken = pacer->printing_since + frames(view, BANNER_FRAMES);
    if (pacer->waits_eagerly)
        unbroken = time_max(pacer->printing_since, pacer->typed_end) +
                   frames(view, pacer->runs_basic ? BASIC_LISTING_FRAMES : LISTING_FRAMES);
    if (pacer->printing_end >= unbroken && view->now <= pacer->printing_end)
        return pacer->typed_end + frames(view, 1);
    if (pacer->waits_eagerly)
        return TIME_NEVER;
    return quiet_since(pacer, view) + patience_in_silence(pacer, view);
}
