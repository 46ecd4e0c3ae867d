#include "sim/board/stimulus_replay.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "pins/pinout.h"
#include "pins/support/units.h"

struct replay {
    machine *host;
    capture *recording;
    pin_mask pins;
    time_ps shift; /* a recording that begins before its own 0 begins at power-on */
    pin_levels levels, next_levels;
    bool ended;
    bool is_file; /* unlike a pipe, it is sure to end */

    event change;
    pin_driver driver;
    pin_watcher pin_watch;
    use_watcher use_watch;
};

static pin_mask driven_by_chip(const machine *host)
{
    return host->use.outputs | host->use.bus | host->chip_pins.levels.low;
}

static void drive_inputs(void *context)
{
    replay *const playing = context;
    machine *const host = playing->host;
    const pin_mask inputs = playing->pins & ~driven_by_chip(host);
    circuit_drive(&host->wiring, &playing->driver, ALL_PINS,
                  levels_replace((pin_levels){0}, inputs, playing->levels));
}

/* An open-drain pin starts and stops being driven with no change of use. */
static void pin_changed(void *context, pin_levels before, pin_levels after)
{
    (void)before;
    (void)after;
    drive_inputs(context);
}

/* The last event is the recording's end, which changes nothing. */
static bool read_ahead(replay *playing, failure *why)
{
    time_ps time = 0;
    const read_result result = capture_next(playing->recording, &time, &playing->next_levels, why);
    if (result == READ_FAILED)
        return false;
    if (result == READ_END) {
        playing->ended = true;
        playing->next_levels = playing->levels;
        time = capture_end(playing->recording);
    }
    playing->shift = time_max(playing->shift, -time);
    circuit_schedule(&playing->host->wiring, &playing->change, time + playing->shift);
    return true;
}

static void play_change(void *context)
{
    replay *const playing = context;
    failure why;
    const pin_mask moved = levels_changed(playing->levels, playing->next_levels);
    const pin_mask lost = moved & playing->pins & driven_by_chip(playing->host);
    if (lost)
        report_note(playing->host->findings, "stimulus", "output", occasion_at(playing->change.due),
                    "the recording moves %s while the chip drives it; such changes are not played",
                    pin_name(lowest_pin(lost)));
    playing->levels = playing->next_levels;
    drive_inputs(playing);
    if (!playing->ended && !read_ahead(playing, &why))
        machine_fail(playing->host, &why);
}

static bool open_recording(replay *playing, text_reader *reader, capture_settings settings,
                           failure *why)
{
    const chip *const part = playing->host->chip;
    const pin_mask inputs = part->pins & ~part->fixed_outputs & ~PIN_MASK(PIN_XTAL1);
    settings.wanted = inputs;
    settings.dm_pin = chip_dm_pin(part);
    playing->recording = capture_open_reader(reader, &settings, why);
    if (!playing->recording)
        return false;
    struct stat status;
    playing->is_file = stat(settings.path, &status) == 0 && S_ISREG(status.st_mode);
    playing->pins = capture_pins(playing->recording) & inputs;
    /* Only --map brings an output in, and a whole port 3 cannot help having some. */
    const pin_mask found = capture_pins(playing->recording);
    const pin_mask excused = port_of(found, 3) == 0xFF ? PORT_MASK(3) : 0;
    const pin_mask outputs = found & part->fixed_outputs & ~excused;
    if (outputs)
        return FAIL_AT(why, settings.path, 0,
                       "%s is an output of the %s, which a stimulus cannot drive; leave it out of "
                       "--map",
                       pin_name(lowest_pin(outputs)), part->name);
    if (playing->pins == 0)
        return FAIL_AT(why, settings.path, 0,
                       "no signal is an input of the %s; name one with --map, as in --map "
                       "P31=SIGNAL. The file has %s",
                       part->name, capture_signal_list(playing->recording));
    return read_ahead(playing, why);
}

replay *replay_create(machine *host, text_reader *reader, capture_settings settings, failure *why)
{
    replay *const playing = malloc(sizeof *playing);
    if (!playing) {
        text_reader_close(reader);
        failure_set_no_memory(why);
        return NULL;
    }
    *playing = (replay){
        .host = host,
        .change = {.fire = play_change, .context = playing},
        .pin_watch = {.changed = pin_changed, .context = playing},
        .use_watch = {.changed = drive_inputs, .context = playing},
    };
    if (!open_recording(playing, reader, settings, why)) {
        replay_destroy(playing);
        return NULL;
    }
    playing->pin_watch.pins = playing->pins;
    circuit_add_driver(&host->wiring, &playing->driver);
    circuit_watch(&host->wiring, &playing->pin_watch);
    machine_watch_use(host, &playing->use_watch);
    return playing;
}

void replay_destroy(replay *playing)
{
    if (playing && playing->recording)
        capture_close(playing->recording);
    free(playing);
}

bool replay_busy(const replay *playing, time_ps *due)
{
    *due = playing->change.scheduled ? playing->change.due : 0;
    return playing->change.scheduled;
}

/* The verdict on a damaged file must not depend on how long the run was. */
static bool read_the_rest(replay *playing, failure *why)
{
    if (playing->ended)
        return true;
    machine *const host = playing->host;
    report_note(host->findings, "stimulus", "not-played", (occasion){0},
                "the run ended before the recording's changes from %s on",
                format_time(playing->change.due).text);
    if (!playing->is_file || host->stop == STOP_SIGNAL)
        return true;
    time_ps time = 0;
    read_result result = READ_OK;
    while (result == READ_OK)
        result = capture_next(playing->recording, &time, &playing->next_levels, why);
    playing->ended = true;
    return result == READ_END;
}

bool replay_finish(replay *playing, failure *why)
{
    if (!read_the_rest(playing, why))
        return false;
    const char *const warning = playing->ended ? capture_warning(playing->recording) : NULL;
    if (warning)
        report_note(playing->host->findings, "stimulus", "cut-short", (occasion){0}, "%s", warning);
    return true;
}
