#include "sim/board/stimulus_player.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/board/stimulus_script.h"
#include "sim/board/stimulus_words.h"

enum { HEARD_SIZE = 4 * EXPECTED_TEXT_MAX, HEARD_SHOWN = 24 };

struct script_player {
    machine *host;
    terminal *screen;
    const char *path;
    script steps;
    size_t present;
    bool begun;       /* the present step has, and now waits for something */
    time_ps last_end; /* of the step before */
    event resume, time_out;

    pin_driver driver;
    uint64_t driving_line[PIN_COUNT];
    pin_mask contended;
    pin_watcher awaited_pins, driven_pins;
    use_watcher use_watch;

    /* Text is matched as it comes, even ahead of its step, so that none need be kept for long. */
    terminal_listener listener;
    size_t unmatched; /* the first `expect` that is still open, or the script's end */
    uint8_t heard[HEARD_SIZE];
    size_t heard_size;
};

static time_ps now(const script_player *player)
{
    return player->host->wiring.now;
}

static const script_step *present_step(const script_player *player)
{
    return &player->steps.steps[player->present];
}

static size_t find_step(const script_player *player, size_t from, step_kind kind)
{
    while (from < player->steps.count && player->steps.steps[from].kind != kind)
        from++;
    return from;
}

static check *row_of(const script_player *player, const script_step *step)
{
    return report_check(player->host->findings, "stimulus",
                        step->kind == STEP_WAIT ? "wait" : "expect", SIDE_NONE);
}

static void resume_now(script_player *player)
{
    player->awaited_pins.pins = 0;
    circuit_cancel(&player->host->wiring, &player->time_out);
    circuit_schedule(&player->host->wiring, &player->resume, now(player));
}

/* No match ends within the first `searched` bytes. */
static void match_heard(script_player *player, size_t searched)
{
    while (player->unmatched < player->steps.count) {
        const script_step *const step = &player->steps.steps[player->unmatched];
        const size_t from = searched >= step->length ? searched - step->length + 1 : 0;
        const uint8_t *const found =
            memmem(player->heard + from, player->heard_size - from, step->text, step->length);
        if (!found)
            return;
        player->heard_size -= (size_t)(found - player->heard) + step->length;
        memmove(player->heard, found + step->length, player->heard_size);
        if (player->unmatched == player->present && player->begun)
            resume_now(player);
        player->unmatched = find_step(player, player->unmatched + 1, STEP_EXPECT);
        searched = 0;
    }
}

static void hear(void *context, uint8_t byte)
{
    script_player *const player = context;
    if (player->heard_size == HEARD_SIZE) {
        player->heard_size = HEARD_SIZE / 2;
        memcpy(player->heard, player->heard + HEARD_SIZE / 2, HEARD_SIZE / 2);
    }
    player->heard[player->heard_size++] = byte;
    match_heard(player, player->heard_size - 1);
}

static bool levels_match(const script_step *step, pin_levels levels)
{
    return (levels_changed(levels, step->levels) & step->pins) == 0;
}

static void awaited_pin_changed(void *context, pin_levels before, pin_levels after)
{
    script_player *const player = context;
    (void)before;
    if (levels_match(present_step(player), after))
        resume_now(player);
}

static void report_miss(script_player *player, const script_step *step, const char *when)
{
    report *const findings = player->host->findings;
    const size_t shown = player->heard_size < HEARD_SHOWN ? player->heard_size : HEARD_SHOWN;
    const bool waits = step->kind == STEP_WAIT;
    const spelling wanted =
        waits ? spell_levels(step->pins, step->levels) : spell_text(step->text, step->length);
    const spelling seen = waits ? spell_levels(step->pins, player->host->wiring.levels)
                                : spell_text(player->heard + player->heard_size - shown, shown);
    check_breach(findings, row_of(player, step), occasion_at(now(player)),
                 "line %" PRIu64 ": %s did not come %s; last seen: %s", step->line, wanted.text,
                 when, seen.text);
}

/* A fight shows as x, so this hears of each one, except on the bus. */
static void check_contention(void *context)
{
    script_player *const player = context;
    const machine *const host = player->host;
    const pin_levels ours = player->driver.levels, chips = host->chip_pins.levels;
    const pin_mask fought = (ours.high & chips.low) | (ours.low & chips.high) |
                            ((ours.high | ours.low) & host->use.bus);
    const pin_mask fresh = fought & ~player->contended;
    player->contended = fought;
    if (fresh == 0)
        return;
    const pin first = lowest_pin(fresh);
    check_breach(host->findings, report_check(host->findings, "stimulus", "contention", SIDE_BOARD),
                 occasion_at(now(player)),
                 "line %" PRIu64 " still holds %s while the chip drives it; release it with %s=z",
                 player->driving_line[first], spell_levels(PIN_MASK(first), ours).text,
                 pin_name(first));
}

static void driven_pin_changed(void *context, pin_levels before, pin_levels after)
{
    (void)before;
    (void)after;
    check_contention(context);
}

/* Ends the run if there are any such pins. */
static bool refuse_pins(script_player *player, pin_mask pins, const char *state)
{
    if (pins == 0)
        return false;
    failure why;
    failure_set_at(&why, player->path, present_step(player)->line, "at %s, %s is %s",
                   format_time(now(player)).text, pin_name(lowest_pin(pins)), state);
    machine_fail(player->host, &why);
    return true;
}

static void drive(script_player *player, pin_mask pins, pin_levels levels)
{
    circuit_drive(&player->host->wiring, &player->driver, pins, levels);
    player->driven_pins.pins |= pins;
    for (; pins != 0; pins &= pins - 1)
        player->driving_line[lowest_pin(pins)] = present_step(player)->line;
}

static void begin_drive(script_player *player, const script_step *step)
{
    const pin_use *const use = &player->host->use;
    const pin_mask driven = step->levels.high | step->levels.low;
    if (refuse_pins(player, driven & use->bus, "part of the bus, which a stimulus cannot drive") ||
        refuse_pins(player, driven & use->outputs, "an output, which a stimulus cannot drive"))
        return;
    if (driven & PIN_MASK(PIN_RECEIVE))
        terminal_plug(player->screen, false);
    drive(player, step->pins, step->levels);
}

static void begin_send(script_player *player, const script_step *step)
{
    failure why;
    if (!player->host->layout->console.present)
        drive(player, PIN_MASK(PIN_RECEIVE), (pin_levels){0});
    if (terminal_type(player->screen, step->text, step->length, PACE_STEADY, &why))
        terminal_after_steady(player->screen, &player->resume);
    else
        machine_fail(player->host, &why);
}

static bool wait_is_over(script_player *player, const script_step *step)
{
    if (step->kind == STEP_EXPECT)
        return player->unmatched > player->present;
    if (refuse_pins(player, step->pins & player->host->use.bus,
                    "part of the bus, which a stimulus cannot wait for"))
        return false;
    /* What the script has just driven has not yet reached the nets. */
    const pin_levels ours = player->driver.levels;
    return levels_match(step,
                        levels_replace(player->host->wiring.levels, ours.high | ours.low, ours));
}

/* Returns whether the step is already over. */
static bool begin_step(script_player *player, const script_step *step)
{
    circuit *const wiring = &player->host->wiring;
    switch (step->kind) {
    case STEP_DRIVE:
        begin_drive(player, step);
        return true;
    case STEP_CLOSE:
    case STEP_OPEN:
        circuit_switch(wiring, lowest_pin(step->pins), lowest_pin(step->pins & (step->pins - 1)),
                       step->kind == STEP_CLOSE);
        return true;
    case STEP_STOP:
        machine_stop(player->host, STOP_SCRIPT);
        player->present = player->steps.count - 1;
        return true;
    case STEP_SEND:
        begin_send(player, step);
        return false;
    default:
        if (wait_is_over(player, step))
            return true;
        player->awaited_pins.pins = step->pins;
        /* What comes exactly at the limit is in time. */
        if (step->within != TIME_NEVER)
            circuit_schedule(wiring, &player->time_out, now(player) + step->within + 1);
        return false;
    }
}

static void leave_step(script_player *player, time_ps end)
{
    player->present++;
    player->begun = false;
    player->last_end = end;
}

static void complete_step(script_player *player)
{
    const script_step *const step = present_step(player);
    if (step->kind == STEP_WAIT || step->kind == STEP_EXPECT)
        check_holds(player->host->findings, row_of(player, step), occasion_at(now(player)));
    leave_step(player, now(player));
}

static void play(void *context)
{
    script_player *const player = context;
    if (player->begun)
        complete_step(player);
    while (player->present < player->steps.count) {
        const script_step *const step = present_step(player);
        const time_ps due = step->time + (step->absolute ? 0 : player->last_end);
        if (due > now(player)) {
            circuit_schedule(&player->host->wiring, &player->resume, due);
            return;
        }
        player->begun = true;
        if (!begin_step(player, step))
            return;
        if (step->kind == STEP_STOP)
            leave_step(player, now(player));
        else
            complete_step(player);
    }
}

static void run_out(void *context)
{
    script_player *const player = context;
    const script_step *const step = present_step(player);
    char when[64] = "";
    append_text(when, sizeof when, "within %s", format_time(step->within).text);
    report_miss(player, step, when);
    player->awaited_pins.pins = 0;
    leave_step(player, now(player) - 1);
    if (step->kind == STEP_EXPECT) {
        player->unmatched = find_step(player, player->present, STEP_EXPECT);
        match_heard(player, 0);
    }
    play(player);
}

script_player *player_create(machine *host, terminal *screen, text_reader *reader, const char *path,
                             failure *why)
{
    script_player *const player = malloc(sizeof *player);
    if (!player) {
        failure_set_no_memory(why);
        return NULL;
    }
    *player = (script_player){
        .host = host,
        .screen = screen,
        .path = path,
        .resume = {.fire = play, .context = player},
        .time_out = {.fire = run_out, .context = player},
        .awaited_pins = {.changed = awaited_pin_changed, .context = player},
        .driven_pins = {.changed = driven_pin_changed, .context = player},
        .use_watch = {.changed = check_contention, .context = player},
        .listener = {.received = hear, .context = player},
    };
    if (!script_read(&player->steps, reader, host->chip, host->layout->console.present, why)) {
        player_destroy(player);
        return NULL;
    }
    player->unmatched = find_step(player, 0, STEP_EXPECT);
    if (find_step(player, 0, STEP_SEND) < player->steps.count)
        terminal_plug(screen, true);
    terminal_listen(screen, &player->listener);
    circuit_add_driver(&host->wiring, &player->driver);
    circuit_watch(&host->wiring, &player->awaited_pins);
    circuit_watch(&host->wiring, &player->driven_pins);
    machine_watch_use(host, &player->use_watch);
    circuit_schedule(&host->wiring, &player->resume, 0);
    return player;
}

void player_destroy(script_player *player)
{
    if (player)
        script_free(&player->steps);
    free(player);
}

bool player_busy(const script_player *player, time_ps *due)
{
    *due = player->time_out.scheduled ? player->time_out.due
           : player->resume.scheduled ? player->resume.due
                                      : 0;
    return player->present < player->steps.count;
}

void player_finish(script_player *player)
{
    machine *const host = player->host;
    if (player->begun && player->resume.scheduled)
        complete_step(player);
    if (host->stop == STOP_VIOLATION)
        return;

    const size_t end = find_step(player, player->present, STEP_STOP);
    bool missed = false;
    for (size_t i = player->present; i < end; i++) {
        const script_step *const step = &player->steps.steps[i];
        if (step->kind != STEP_WAIT && step->kind != STEP_EXPECT)
            continue;
        missed = true;
        if (i == player->present && player->begun)
            report_miss(player, step, "before the run ended");
        else
            check_breach(host->findings, row_of(player, step), occasion_at(now(player)),
                         "line %" PRIu64 " was never reached: the run ended at line %" PRIu64,
                         step->line, present_step(player)->line);
    }
    if (!missed && player->present < end)
        report_note(host->findings, "stimulus", "not-played", occasion_at(now(player)),
                    "the run ended at line %" PRIu64 " of %s", present_step(player)->line,
                    player->path);
}
