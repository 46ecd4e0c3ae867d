/* `check -o`: the recorded pins again, beside what was decoded and each violation. */
#include <stdlib.h>

#include "pins/pinout.h"
#include "pins/support/words.h"
#include "sim/cli/check.h"

enum { SIGNAL_LIST_SIZE = 512, MARK_PERIODS = 6, SHOWN_PERIODS = 42, SHOWN_BITS = 40 };

static time_ps periods(const inspection *job, int64_t count)
{
    return count * PS_PER_S / job->speed.clock_hz;
}

static void list_pins(const inspection *job, char list[SIGNAL_LIST_SIZE])
{
    const pin_mask wires = PORT_MASK(3) | (job->chip->family == FAMILY_SUPER8 ? PORT_MASK(2) : 0) |
                           ~(PIN_MASK(PIN_RESET) - 1);
    for (uint8_t port = 0; port < (uint8_t)PORT_COUNT; port++) {
        if (job->seen & PORT_MASK(port) & ~wires)
            append_text(list, SIGNAL_LIST_SIZE, ",%s", port_name(port));
    }
    for (pin_mask rest = job->seen & wires; rest; rest &= rest - 1)
        append_text(list, SIGNAL_LIST_SIZE, ",%s", pin_name(lowest_pin(rest)));
}

static signal_set *choose_signals(const inspection *job, failure *why)
{
    char list[SIGNAL_LIST_SIZE] = "violation,cycle,addr,data,tx_char,rx_char";
    for (size_t i = 0; i < job->given->handshakes.count; i++) {
        const char *const port = port_name(job->use.handshakes[i].port);
        append_text(list, sizeof list, ",%s_handshake,%s_byte", port, port);
    }
    list_pins(job, list);
    board *const bare = calloc(1, sizeof *bare);
    if (!bare) {
        failure_set_no_memory(why);
        return NULL;
    }
    bare->chip = job->chip;
    signal_set *const signals = signals_choose(bare, &(const char *){list}, 1, why);
    free(bare);
    return signals;
}

static void clear_mark(marked_waveform *marked, time_ps before)
{
    if (marked->violation_ends != UNSEEN && marked->violation_ends < before) {
        timeline_text(marked->line, marked->violation_ends, marked->signals->violation, "");
        marked->violation_ends = UNSEEN;
    }
}

static void mark_violation(void *context, const check *row, time_ps time)
{
    inspection *const job = context;
    marked_waveform *const marked = &job->marked;
    char label[SIGNAL_TEXT_SIZE] = "";
    append_text(label, sizeof label, "%s %s", row->device, row->symbol);
    clear_mark(marked, time);
    timeline_text(marked->line, time, marked->signals->violation, label);
    marked->violation_ends = time_max(marked->violation_ends, time + periods(job, MARK_PERIODS));
}

bool waveform_open(inspection *job, failure *why)
{
    marked_waveform *const marked = &job->marked;
    marked->signals = choose_signals(job, why);
    if (!marked->signals)
        return false;
    const wave_settings settings = {job->given->output, marked->signals->infos,
                                    marked->signals->count, job->given->timescale,
                                    job->findings.resolution};
    marked->writer = wave_writer_open(&settings, why);
    if (!marked->writer)
        return false;
    marked->line = timeline_create(settings.signals, settings.signal_count,
                                   wave_writer_stream(marked->writer));
    if (!marked->line)
        return FAIL_NO_MEMORY(why);
    timeline_begin_at(marked->line, job->begin);
    timeline_pins(marked->line, job->begin, LAYER_NETS, ~job->seen & ALL_PINS,
                  levels_all(ALL_PINS, LEVEL_UNKNOWN));
    marked->violation_ends = UNSEEN;
    job->findings.violated = mark_violation;
    job->findings.context = job;
    return true;
}

void waveform_flush(inspection *job, time_ps settled)
{
    if (!job->marked.line)
        return;
    clear_mark(&job->marked, settled);
    timeline_flush(job->marked.line, settled);
}

/* Where the first of anything was measured, and how much of it is worth a screen. */
static time_ps first_sight(const inspection *job, time_ps *span)
{
    const port_traffic *const port = job->findings.traffic;
    if (port && port->bytes > 1) {
        *span = time_max(*span, (port->last - port->first) / (time_ps)(port->bytes - 1) * 4);
        return port->first;
    }
    for (const check *row = job->findings.checks; row; row = row->next) {
        if (job->totals.transfers == 0 && row->count > 0 && strcmp(row->symbol, "framing") == 0) {
            *span = SHOWN_BITS * job->serial[0].format.bit_time;
            return row->first.time - *span / 4;
        }
    }
    return job->totals.transfers > 0 ? job->totals.first_transfer : job->begin;
}

static wave_view choose_view(inspection *job)
{
    marked_waveform *const marked = &job->marked;
    for (size_t i = 0; i < job->given->handshakes.count; i++)
        marked->finder.handshakes[job->use.handshakes[i].port] = job->use.handshakes[i];
    if (job->use.transmit.bit_time || job->use.receive.bit_time)
        view_sees(&marked->finder, SIGHT_SERIAL, TIME_MAX);
    view_name_traffic(&marked->finder, marked->signals, &job->use);
    const time_ps violation = report_total(&job->findings).first_violation;
    time_ps span = periods(job, SHOWN_PERIODS);
    const time_ps first = first_sight(job, &span);
    const time_ps wanted = violation == TIME_NEVER ? first - span / 8 : violation - span / 2;
    const time_ps from = time_max(job->begin, time_min(wanted, job->end - span));
    return (wave_view){from, time_min(from + span, job->end), violation, marked->finder.aliases,
                       marked->finder.alias_count};
}

bool waveform_finish(inspection *job, failure *why)
{
    marked_waveform *const marked = &job->marked;
    if (!marked->line)
        return true;
    timeline_end_at(marked->line, job->end);
    waveform_flush(job, TIME_NEVER);
    if (timeline_failed(marked->line))
        return FAIL_NO_MEMORY(why);
    const wave_view view = choose_view(job);
    return wave_writer_finish(marked->writer, job->end, &view, why);
}

void waveform_close(marked_waveform *marked)
{
    if (marked->line)
        timeline_destroy(marked->line);
    wave_writer_close(marked->writer);
    free(marked->signals);
}
