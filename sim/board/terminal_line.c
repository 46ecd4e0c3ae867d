#include "sim/board/terminal_line.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "timing/checkers/serial.h"

static serial_format terminal_format(const machine *host, const serial_format *chips)
{
    serial_format format = *chips;
    const uint32_t baud = host->layout->baud;
    if (format.bit_time != 0 && baud != 0)
        format.bit_time = (PS_PER_S + baud / 2) / baud;
    return format;
}

static time_ps frame_length(const serial_format *format)
{
    return (serial_stop_index(format) + format->stop_bits) * format->bit_time;
}

static uint8_t data_mask(const serial_format *format)
{
    return (uint8_t)((1U << format->data_bits) - 1);
}

static time_ps middle_of_bit(const serial_frame *frame, uint8_t bit)
{
    return frame->start + bit * frame->format.bit_time + frame->format.bit_time / 2;
}

/* Bits are sampled after the fact, at each edge, so a frame needs only one event. */
static void sample_until_now(terminal_line *line, pin_levels levels)
{
    serial_frame *const frame = &line->incoming;
    const unsigned high = reads_high(levels, frame->format.line);
    const uint8_t last = serial_stop_index(&frame->format);
    while (frame->done <= last && middle_of_bit(frame, frame->done) <= line->host->wiring.now)
        frame->bits |= (uint16_t)(high << frame->done++);
}

static void deliver(terminal_line *line)
{
    const serial_frame *const frame = &line->incoming;
    line->received(line->context, (uint8_t)(frame->bits >> 1) & data_mask(&frame->format));
}

static void reach_stop_bit(void *context)
{
    terminal_line *const line = context;
    sample_until_now(line, line->host->wiring.levels);
    const bool is_break = line->incoming.bits == 0;
    if (!is_break)
        deliver(line);
}

/* The serial checker measures what the chip receives, but cannot know at what rate the terminal
 * listens. */
static void judge_listening_rate(terminal_line *line)
{
    machine *const host = line->host;
    const serial_format *const ours = &line->incoming.format;
    const time_ps chips = host->use.transmit.bit_time;
    const time_ps limit = serial_drift_limit(ours->bit_time);
    const time_ps drift = llabs(ours->bit_time - chips) * (2 * serial_stop_index(ours) + 1) / 2;
    if (!line->rate_row)
        line->rate_row = report_check(host->findings, "serial", "baud", SIDE_DEVICE);
    check *const row = line->rate_row;
    if (!row->has_figures || limit - drift < row->margin) {
        const double skew = (double)chips / (double)ours->bit_time - 1;
        const long hundredths = lround(fabs(skew) * 10000);
        snprintf(row->detail, sizeof row->detail,
                 "the terminal's %" PRIu32 " baud is %ld.%02ld%% %s than the chip's %" PRId64,
                 host->layout->baud, hundredths / 100, hundredths % 100,
                 skew < 0 ? "slower" : "faster", (PS_PER_S + chips / 2) / chips);
    }
    check_maximum(host->findings, row, limit, drift, occasion_at(host->wiring.now));
}

static void begin_incoming(terminal_line *line)
{
    machine *const host = line->host;
    serial_frame *const frame = &line->incoming;
    frame->format = terminal_format(host, &host->use.transmit);
    frame->start = host->wiring.now;
    frame->bits = frame->done = 0;
    circuit_schedule(&host->wiring, &frame->timer,
                     middle_of_bit(frame, serial_stop_index(&frame->format)));
    if (host->layout->baud != 0 && !frame->format.assumed)
        judge_listening_rate(line);
    line->began(line->context, frame->start + frame_length(&host->use.transmit));
}

static void transmit_pin_changed(void *context, pin_levels before, pin_levels after)
{
    terminal_line *const line = context;
    serial_frame *const frame = &line->incoming;
    const serial_format *const format = &line->host->use.transmit;
    if (frame->timer.scheduled) {
        sample_until_now(line, before);
        const bool false_start = frame->done == 0 && reads_high(after, frame->format.line);
        if (false_start)
            circuit_cancel(&line->host->wiring, &frame->timer);
    } else if (format->bit_time != 0 && !reads_high(after, format->line)) {
        begin_incoming(line);
    }
}

void line_flush(terminal_line *line)
{
    serial_frame *const frame = &line->incoming;
    if (!frame->timer.scheduled)
        return;
    circuit_cancel(&line->host->wiring, &frame->timer);
    sample_until_now(line, line->host->wiring.levels);
    if (frame->done > frame->format.data_bits)
        deliver(line);
}

/* Drives the next run of equal bits. */
static void send_bits(void *context)
{
    terminal_line *const line = context;
    serial_frame *const frame = &line->outgoing;
    const pin_mask mask = PIN_MASK(frame->format.line);
    const unsigned high = (unsigned)frame->bits >> frame->done & 1U;
    circuit_drive(&line->host->wiring, &line->driver, mask, levels_driving(mask, high ? mask : 0));

    const uint8_t stop = serial_stop_index(&frame->format);
    while (frame->done <= stop && ((unsigned)frame->bits >> frame->done & 1U) == high)
        frame->done++;
    if (frame->done <= stop)
        circuit_schedule(&line->host->wiring, &frame->timer,
                         frame->start + frame->done * frame->format.bit_time);
}

static uint16_t encode(const serial_format *format, uint8_t byte)
{
    unsigned bits = byte & data_mask(format), count = format->data_bits;
    if (format->parity != PARITY_NONE) {
        const bool odd_ones = __builtin_parity(bits);
        bits |= (unsigned)(odd_ones != (format->parity == PARITY_ODD)) << count++;
    }
    return (uint16_t)((bits | ~0U << count) << 1);
}

time_ps line_send(terminal_line *line, uint8_t byte)
{
    serial_frame *const frame = &line->outgoing;
    frame->format = terminal_format(line->host, &line->host->use.receive);
    frame->format.stop_bits = 1;
    frame->start = line->host->wiring.now;
    frame->bits = encode(&frame->format, byte);
    frame->done = 0;
    send_bits(line);
    return frame->start + frame_length(&frame->format);
}

time_ps line_bit_time(const terminal_line *line)
{
    const pin_use *const use = &line->host->use;
    if (use->outputs & PIN_MASK(use->receive.line))
        return 0;
    return terminal_format(line->host, &use->receive).bit_time;
}

void line_follow_chip(terminal_line *line)
{
    circuit *const wiring = &line->host->wiring;
    const pin_use *const use = &line->host->use;
    if (use->transmit.bit_time != 0)
        line->watcher.pins = PIN_MASK(use->transmit.line);

    if (!line->plugged || line_bit_time(line) == 0) {
        circuit_cancel(wiring, &line->outgoing.timer);
        circuit_drive(wiring, &line->driver, ALL_PINS, (pin_levels){0});
        line->high_since = TIME_NEVER;
    } else if (line->high_since == TIME_NEVER) {
        circuit_drive(wiring, &line->driver, ALL_PINS,
                      levels_all(PIN_MASK(use->receive.line), LEVEL_HIGH));
        line->high_since = wiring->now;
    }
}

void line_plug(terminal_line *line, bool plugged)
{
    line->plugged = plugged;
    line_follow_chip(line);
}

void line_attach(terminal_line *line, machine *host)
{
    line->host = host;
    line->incoming.timer = (event){.fire = reach_stop_bit, .context = line};
    line->outgoing.timer = (event){.fire = send_bits, .context = line};
    line->watcher = (pin_watcher){.changed = transmit_pin_changed, .context = line};
    circuit_watch(&host->wiring, &line->watcher);
    circuit_add_driver(&host->wiring, &line->driver);
    line_follow_chip(line);
}
