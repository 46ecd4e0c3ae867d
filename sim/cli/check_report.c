/* What `check` says of a recording, around the report that every command has. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/cli/check.h"
#include "sim/cli/verdict.h"
#include "timing/margins.h"
#include "timing/report_output.h"

#define RECORDING "recording"

static const occasion untimed;

static bool clock_is_known(const inspection *job)
{
    return job->given->clock_hz != 0 || job->clock_from != CLOCK_UNKNOWN;
}

static const char *clock_origin(const inspection *job)
{
    static const char *const origins[] = {
        [CLOCK_UNKNOWN] = "unknown", [CLOCK_FROM_STROBES] = "strobes", [CLOCK_FROM_XTAL] = "XTAL1"};
    return job->given->clock_hz ? "given" : origins[job->clock_from];
}

static const char *resolution_origin(const inspection *job)
{
    static const char *const origins[] = {[RESOLUTION_EXACT] = "exact",
                                          [RESOLUTION_STATED] = "stated",
                                          [RESOLUTION_INFERRED] = "inferred"};
    return job->given->resolution != TIME_NEVER ? "given" : origins[job->resolution_from];
}

/* The period that would decide a row: half its margin as measured. A margin that measures zero
 * may be anything within the resolution, so a tenth of that is a fair next try. */
static time_ps deciding_period(const report *findings, const check *row)
{
    const bool measured = row->has_figures && row->margin != 0 && row->violations == 0;
    return time_max(1, measured ? llabs(row->margin) / 2 : findings->resolution / 10);
}

/* Rounded up to 1, 2 or 5 of some power of ten, as an analyser offers them. */
static int64_t sample_rate(time_ps period)
{
    int64_t rate = 1;
    for (int step = 0; rate < PS_PER_S / period; step++)
        rate = step % 3 == 1 ? rate / 2 * 5 : rate * 2;
    return rate;
}

static quantity_text format_rate(int64_t hz)
{
    quantity_text text = {""};
    if (hz < CLOCK_MAX_HZ)
        return format_frequency((uint32_t)hz);
    append_text(text.text, sizeof text.text, "%" PRId64 " GHz", hz / CLOCK_MAX_HZ);
    return text;
}

/* The rate that would decide them all, or 0 if none is undecided. */
static int64_t deciding_rate(const report *findings)
{
    time_ps period = TIME_NEVER;
    for (const check *row = findings->checks; row; row = row->next) {
        if (row->undecided > 0)
            period = time_min(period, deciding_period(findings, row));
    }
    return period == TIME_NEVER ? 0 : sample_rate(period);
}

static void explain_undecided(inspection *job)
{
    report *const findings = &job->findings;
    uint64_t count = 0;
    bool at_the_limit = false;
    for (check *row = findings->checks; row; row = row->next) {
        count += row->undecided;
        if (row->undecided == 0 || row->violations > 0 || row->not_checked)
            continue;
        const bool measured = row->has_figures && row->margin != 0;
        at_the_limit |= !measured;
        snprintf(row->detail, sizeof row->detail, "%s %s", measured ? "sample at" : "try",
                 format_rate(sample_rate(deciding_period(findings, row))).text);
    }
    if (count == 0)
        return;
    const bool inferred = strcmp(resolution_origin(job), "inferred") == 0;
    report_note(findings, RECORDING, "undecided", untimed,
                "%" PRIu64 " measurement%s within one sample period (%s) of the limit, and neither "
                "passed nor failed. A sample rate of %s would decide them%s.%s",
                count, count == 1 ? " is" : "s are", format_time(findings->resolution).text,
                format_rate(deciding_rate(findings)).text,
                at_the_limit ? ", unless an edge is right at its limit" : "",
                inferred ? " If the times are exact, as a simulator's are, give --resolution 0."
                         : "");
}

static void explain_bus(inspection *job)
{
    report *const findings = &job->findings;
    const bus_totals *const totals = &job->totals;
    if (!(job->seen & STROBE_PINS))
        report_note(findings, "cpu", "bus", untimed,
                    "the bus was not checked, as neither AS nor DS is recorded");
    else if (!job->bus && job->strobes_moved)
        check_skip(report_check(findings, "cpu", "bus", SIDE_NONE),
                   "the clock cannot be worked out from the start of the recording; give --clock");
    else if (totals->transfers == 0 && (job->seen & PIN_MASK(PIN_DS)))
        report_note(findings, "cpu", "bus", untimed,
                    "there is no whole external transfer, so no limit of one was checked");
    else if ((totals->reads == 0) != (totals->writes == 0))
        report_note(findings, "cpu", "bus", untimed,
                    "there is no %s, so its limits were not checked",
                    totals->reads ? "write" : "read");
    if (totals->cycles > 0)
        note_fitted_curve(findings, &job->speed);
    if (!job->given->clock_hz && clock_is_known(job))
        report_note(findings, "cpu", "clock", untimed,
                    "the clock of %s was worked out from %s; if it is wrong, give --clock",
                    format_frequency(job->speed.clock_hz).text,
                    job->clock_from == CLOCK_FROM_XTAL ? "XTAL1" : "the strobes");
}

static void explain_serial(inspection *job)
{
    report *const findings = &job->findings;
    const serial_format *const format = &job->serial[0].format;
    if (job->seeks_rate && job->given->frame)
        check_skip(report_check(findings, "serial", "framing", SIDE_DEVICE),
                   "no rate could be found in the recording; give --baud");
    else if (job->seeks_rate && job->serial_moved)
        report_note(findings, "serial", "rate", untimed,
                    "%s or P30 moves, but not like a serial line, so it was not checked; if it is "
                    "one, give --baud",
                    pin_name(format->line));
    else if (!job->seeks_rate && !job->given->baud)
        report_note(findings, "serial", "rate", untimed,
                    "the rate of %.0f baud was worked out from the recording; --baud gives the one "
                    "that was meant",
                    (double)PS_PER_S / (double)format->bit_time);
    if (!job->seeks_rate && !job->given->frame)
        report_note(findings, "serial", "frame", untimed,
                    "characters were read as 8 bits%s, so parity was not checked; see --frame",
                    format->wake_up_bit ? " and a ninth" : "");
}

/* Whether anything was decided about what the user came for. */
static bool decided_something(const report *findings)
{
    for (const check *row = findings->checks; row; row = row->next) {
        const bool routine = strcmp(row->symbol, "TpC") == 0 || strcmp(row->symbol, "TwRESET") == 0;
        const bool weighty = row->has_figures || strcmp(row->symbol, "framing") == 0 ||
                             strcmp(row->symbol, "dav-while-busy") == 0;
        if (row->violations > 0 || (weighty && !routine && row->count > row->undecided))
            return true;
    }
    return false;
}

void check_conclude(inspection *job)
{
    report *const findings = &job->findings;
    const char *const warning = job->input.ended ? capture_warning(job->input.file) : NULL;
    if (warning)
        report_note(findings, RECORDING, "cut-short", untimed, "%s", warning);
    explain_bus(job);
    explain_serial(job);
    for (const port_traffic *port = findings->traffic; port; port = port->next) {
        if (port->bytes == 0)
            check_skip(report_check(findings, port->device, "handshake", SIDE_NONE),
                       "no byte moves in the recording");
    }
    explain_undecided(job);
    findings->violated = NULL;
    if (decided_something(findings))
        return;
    check *const row = report_check(findings, RECORDING, "nothing-checked", SIDE_NONE);
    if (deciding_rate(findings) != 0) {
        check_breach(findings, row, untimed, "every measurement is undecided, which is not a pass");
        return;
    }
    check_breach(findings, row, untimed, "nothing could be checked, which is not a pass");
    check_skip(report_check(findings, RECORDING, "activity", SIDE_NONE),
               "no bus cycle, handshake or character could be measured");
}

static void print_bus_totals(const inspection *job, FILE *stream)
{
    const bus_totals *const totals = &job->totals;
    if (totals->transfers == 0)
        return;
    fprintf(stream, "%" PRIu64 " transfer%s", totals->transfers, totals->transfers == 1 ? "" : "s");
    if (totals->reads + totals->writes > 0)
        fprintf(stream, ": %" PRIu64 " read, %" PRIu64 " written", totals->reads, totals->writes);
    if (totals->extended > 0)
        fprintf(stream, "; %" PRIu64 " with %s timing", totals->extended,
                job->chip->family == FAMILY_Z8 ? "extended" : "slow");
    if (totals->with_waits > 0)
        fprintf(stream, "; %" PRIu64 " with wait states", totals->with_waits);
    fputc('\n', stream);
}

void check_print_report(const inspection *job, FILE *stream)
{
    fputs(job->chip->name, stream);
    if (clock_is_known(job))
        fprintf(stream, " at %s%s", format_frequency(job->speed.clock_hz).text,
                job->given->clock_hz ? "" : " (inferred)");
    fprintf(stream, ", grade %u: a recording of %s, ", job->speed.grade,
            format_time(job->end - job->begin).text);
    if (job->findings.resolution == 0)
        fputs("with exact times\n", stream);
    else
        fprintf(stream, "with a resolution of %s (%s)\n",
                format_time(job->findings.resolution).text, resolution_origin(job));
    print_bus_totals(job, stream);
    if (job->marked.writer)
        fprintf(stream, "wrote %s%s\n", job->given->output,
                wave_writer_kept_save_file(job->marked.writer) ? ", and kept your save file"
                                                               : " and its save file");
    fputc('\n', stream);
    report_print(&job->findings, stream, wants_colour(stream));
}

bool check_write_json(const inspection *job, FILE *stream)
{
    chip_speed speed = job->speed;
    speed.clock_hz = clock_is_known(job) ? speed.clock_hz : 0;
    const bus_totals *const totals = &job->totals;
    const int64_t rate = deciding_rate(&job->findings);
    const time_ps bit_time = job->serial[0].format.bit_time;
    json_t *const root = report_json(&job->findings, job->chip->name, &speed);
    json_t *const own = json_pack(
        "{sI sI sI sI sI ss so ss so so so}", "cycles", (json_int_t)totals->transfers, "reads",
        (json_int_t)totals->reads, "writes", (json_int_t)totals->writes, "extended_cycles",
        (json_int_t)totals->extended, "cycles_with_waits", (json_int_t)totals->with_waits,
        "clock_source", clock_origin(job), "resolution_ns", json_time(job->findings.resolution),
        "resolution_source", resolution_origin(job), "deciding_rate_hz",
        rate ? json_integer(rate) : json_null(), "baud",
        bit_time ? json_integer((PS_PER_S + bit_time / 2) / bit_time) : json_null(), "time_ns",
        json_time(job->end));
    const bool written = json_object_update_new(root, own) == 0 && report_json_write(root, stream);
    json_decref(root);
    return written;
}
