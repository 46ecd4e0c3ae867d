/* z8wave check: passes a recording through the checkers, and reports. */
#include "sim/cli/check.h"

#include <stdlib.h>

#include "pins/support/stop_signals.h"
#include "pins/support/units.h"
#include "sim/cli/commands.h"
#include "sim/cli/verdict.h"

/* A bus that stops in mid-cycle may hold the waveform back for this many batches. */
enum { BATCH_INSTANTS = 4096, HELD_BATCHES = 64 };

static bool is_standard_stream(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

static bool open_files(inspection *job, failure *why)
{
    const options *const given = job->given;
    path_list inputs = {0}, outputs = {0};
    const bool apart =
        path_list_add(&inputs, given->operands.items[0], why) &&
        path_list_add(&outputs, given->output, why) && path_list_add(&outputs, given->json, why) &&
        path_list_add(&outputs, given->log, why) && paths_keep_apart(&outputs, &inputs, why);
    path_list_free(&inputs);
    path_list_free(&outputs);
    if (!apart)
        return false;
    if (is_standard_stream(given->json) && is_standard_stream(given->log))
        return FAIL(why, "--json and --log are both '-', standard output; name a file for one");
    stop_signals_hold();
    return (!given->json || output_open(&job->json, given->json, why)) &&
           (!given->log || output_open(&job->log, given->log, why)) &&
           (!given->output || waveform_open(job, why));
}

static bool create_checkers(inspection *job, bus_settings *bus, failure *why)
{
    const signal_set *const shown = job->marked.signals;
    port_signals signals = shown ? shown->ports : (port_signals){0};
    signals.line = bus->line = job->marked.line;
    signals.log = bus->log = job->log.stream;
    if (shown) {
        bus->address = shown->addr;
        bus->data = shown->data;
        bus->cycle = shown->cycle;
    }
    const bool has_clock = job->given->clock_hz || job->clock_from != CLOCK_UNKNOWN;
    if (has_clock && (job->seen & STROBE_PINS)) {
        job->bus = bus_checker_create(&job->speed, bus, &job->findings);
        if (!job->bus)
            return FAIL_NO_MEMORY(why);
    }
    /* The width of a reset is counted in clocks. */
    job->ports = port_checkers_create(
        &job->speed, job->seen & ~(has_clock ? 0 : PIN_MASK(PIN_RESET)), &job->findings, &signals);
    return job->ports || FAIL_NO_MEMORY(why);
}

static bool prepare(inspection *job, failure *why)
{
    if (!plan_from_options(job, why))
        return false;
    const capture_settings settings = plan_capture(job);
    instant_list start;
    bus_settings bus;
    return recording_open(&job->input, &settings, why) &&
           recording_peek(&job->input, (instant_list){0}, &start, why) &&
           (start.count > 0 || FAIL_AT(why, settings.path, 0, "the recording is empty")) &&
           plan_from_recording(job, start, &bus, why) && open_files(job, why) &&
           create_checkers(job, &bus, why);
}

static void begin_serial_lines(inspection *job, const instant pair[2])
{
    serial_format *const formats[] = {&job->use.transmit, &job->use.receive};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (job->serial[i].from > pair[1].time)
            continue;
        job->serial[i].from = TIME_NEVER;
        *formats[i] = job->serial[i].format;
        port_checkers_use(job->ports, pair[1].time, &job->use);
        port_checkers_observe(job->ports, pair[1].time, pair[0].levels);
    }
}

/* The rate is sought when a line first falls, which may be long after the start. */
static bool follow_serial_lines(inspection *job, const instant pair[2], failure *why)
{
    const pin_mask lines =
        PIN_MASK(job->serial[0].format.line) | PIN_MASK(job->serial[1].format.line);
    if (job->seeks_rate && pair[1].time > job->rate_sought_until &&
        (lines & levels_defined(pair[0].levels) & pair[0].levels.high &
         ~levels_read(pair[1].levels))) {
        const instant recent[] = {{job->serial_moved ? pair[0].time : job->begin, pair[0].levels},
                                  pair[1]};
        instant_list stretch;
        if (!recording_peek(&job->input, (instant_list){recent, COUNT_OF(recent)}, &stretch, why))
            return false;
        job->serial_moved = true;
        plan_serial_rate(job, stretch);
    }
    if (time_min(job->serial[0].from, job->serial[1].from) <= pair[1].time)
        begin_serial_lines(job, pair);
    return true;
}

/* `pair` is the instant before, and this one. */
static void judge_instant(inspection *job, const instant pair[2])
{
    const instant *const now = &pair[1];
    const pin_mask changed = levels_changed(pair[0].levels, now->levels);
    job->strobes_moved |= (changed & STROBE_PINS & levels_defined(pair[0].levels)) != 0;
    if (job->marked.line)
        timeline_pins(job->marked.line, now->time, LAYER_NETS, changed & job->seen, now->levels);
    if (job->bus)
        bus_checker_observe(job->bus, now->time, now->levels);
    if (changed & port_checkers_pins(job->ports))
        port_checkers_observe(job->ports, now->time, now->levels);
}

static void judge_first_instant(inspection *job, instant first)
{
    port_checkers_use(job->ports, first.time, &job->use);
    port_checkers_observe(job->ports, first.time, first.levels);
    judge_instant(job, (instant[]){{.time = first.time}, first});
}

static bool must_stop(inspection *job, time_ps now)
{
    if (stop_signal_pending()) {
        check_skip(report_check(&job->findings, "recording", "interrupted", SIDE_NONE),
                   "what follows %s was not read", format_time(now).text);
        return true;
    }
    return (job->log.stream && ferror(job->log.stream)) ||
           (job->marked.writer && wave_writer_failed(job->marked.writer));
}

static void settle(inspection *job, time_ps now)
{
    const time_ps bus = job->bus ? bus_checker_settled(job->bus, now) : now;
    job->held_batches = bus == job->bus_settled ? job->held_batches + 1 : 0;
    job->bus_settled = bus;
    waveform_flush(job, time_min(port_checkers_advance(job->ports, now),
                                 job->held_batches > HELD_BATCHES ? now : bus));
}

static bool judge_recording(inspection *job, failure *why)
{
    instant pair[2];
    read_result result = recording_next(&job->input, &pair[1], why);
    judge_first_instant(job, pair[1]);
    for (uint64_t count = 1; result == READ_OK; count++) {
        job->end = pair[1].time;
        if (count % BATCH_INSTANTS == 0) {
            settle(job, job->end);
            if (must_stop(job, job->end))
                return true;
        }
        pair[0] = pair[1];
        result = recording_next(&job->input, &pair[1], why);
        if (result != READ_OK)
            break;
        if (!follow_serial_lines(job, pair, why))
            return false;
        judge_instant(job, pair);
    }
    if (result == READ_FAILED)
        return false;
    /* A signal also ends the wait for a stalled pipe, as if the recording had ended. */
    job->input.ended = !must_stop(job, job->end);
    job->end = time_max(job->end, capture_end(job->input.file));
    return true;
}

static bool deliver(inspection *job, failure *why)
{
    const options *const given = job->given;
    if (job->bus)
        job->totals = bus_checker_finish(job->bus);
    port_checkers_finish(job->ports, job->end);
    check_conclude(job);
    if (job->findings.out_of_memory)
        return FAIL_NO_MEMORY(why);
    if (!waveform_finish(job, why))
        return false;
    if (job->json.stream && !check_write_json(job, job->json.stream) && !ferror(job->json.stream))
        return FAIL_NO_MEMORY(why);
    if (!output_finish(&job->json, why) || !output_finish(&job->log, why) ||
        (job->marked.writer && !wave_writer_commit(job->marked.writer, why)) ||
        !output_commit(&job->json, why) || !output_commit(&job->log, why))
        return false;
    if (job->input.ended && capture_warning(job->input.file))
        fprintf(stderr, "z8wave: warning: %s\n", capture_warning(job->input.file));
    check_print_report(job, is_standard_stream(given->log) ? stderr : text_stream(given));
    return !given->view || wave_open_viewer(given->output, why);
}

exit_status command_check(const options *given, failure *why)
{
    inspection job = {.given = given};
    const bool sound = prepare(&job, why) && judge_recording(&job, why) && deliver(&job, why);
    const exit_status status = sound ? verdict_status(&job.findings, given) : STATUS_ERROR;
    port_checkers_destroy(job.ports);
    bus_checker_destroy(job.bus);
    waveform_close(&job.marked);
    output_discard(&job.json);
    output_discard(&job.log);
    recording_close(&job.input);
    report_free(&job.findings);
    return status;
}
