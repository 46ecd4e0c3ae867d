#include "timing/checkers/serial.h"

#include <math.h>
#include <stdlib.h>

#include "timing/checkers/gauge.h"
#include "timing/checkers/transfer_log.h"

#define DEVICE "serial"

/* The receiver finds an edge to one tick of its 16x clock, which leaves 7 of the 8 ticks between
 * the middle of a bit and its end for the two rates to drift apart. */
enum { TICKS_PER_BIT = 16, DRIFT_TICKS = 7 };

static const double SKEW_WORTH_A_NOTE = 0.001;

void serial_init(serial_checker *checker, bool transmit, chip_family family, report *findings,
                 const port_signals *signals)
{
    *checker = (serial_checker){
        .findings = findings,
        .signals = signals,
        .transmit = transmit,
        .detects_breaks = family == FAMILY_SUPER8,
        .framing = report_check(findings, DEVICE, "framing", SIDE_DEVICE),
        .parity = report_check(findings, DEVICE, "parity", SIDE_DEVICE),
        .baud = report_check(findings, DEVICE, "baud", SIDE_DEVICE),
        .deaf_until = UNSEEN,
        .due = TIME_NEVER,
    };
}

/* When the chip has told us its format, it sends nothing else unless the firmware interferes. */
static bool is_trusted(const serial_checker *checker)
{
    return checker->transmit && !checker->format.assumed;
}

static const char *verb(const serial_checker *checker)
{
    return checker->transmit ? "sent" : "received";
}

/* Both directions share the rows, so the first breach says whose they are. */
static check *blame(const serial_checker *checker, check *row)
{
    if (row->violations == 0)
        row->side = checker->transmit ? SIDE_FIRMWARE : SIDE_DEVICE;
    return row;
}

static uint8_t character(const serial_checker *checker)
{
    return (uint8_t)((checker->bits >> 1) & ((1U << checker->format.data_bits) - 1));
}

static void show(const serial_checker *checker, time_ps end, const char *text)
{
    const port_signals *const signals = checker->signals;
    if (signals->line) {
        const signal_id signal = checker->transmit ? signals->tx_char : signals->rx_char;
        timeline_text(signals->line, checker->start.time, signal, text);
        timeline_text(signals->line, end, signal, "");
    }
    if (signals->log) {
        log_time(signals->log, end);
        fprintf(signals->log, "serial %-4s %02X  %s\n", checker->transmit ? "out" : "in",
                character(checker), text);
    }
}

static void show_character(const serial_checker *checker, time_ps end, const char *flaw)
{
    static const char *const names[] = {
        ['\t'] = "\\t", ['\n'] = "\\n", ['\r'] = "\\r", [' '] = "' '"};
    if (!checker->signals->line && !checker->signals->log)
        return;
    const uint8_t byte = character(checker);
    char text[SIGNAL_TEXT_SIZE];
    if (byte < COUNT_OF(names) && names[byte])
        snprintf(text, sizeof text, "%s%s", names[byte], flaw);
    else
        snprintf(text, sizeof text, byte > ' ' && byte < 0x7F ? "%c%s" : "0x%02X%s", byte, flaw);
    show(checker, end, text);
}

static void abandon(serial_checker *checker, time_ps time)
{
    report_note(checker->findings, DEVICE, "abandoned-frame", checker->start,
                "a character was cut short while it was being sent, as by a second write to the "
                "transmitter");
    show(checker, time, "abandoned");
    checker->due = TIME_NEVER;
}

/* The sender's bit time, refined edge by edge so that an error does not round to the wrong bit.
 * Returns how many bits it was measured over. */
static int64_t measure_bit_time(const serial_checker *checker, double *bit_time)
{
    int64_t bits = 0;
    time_ps previous = 0;
    *bit_time = (double)checker->format.bit_time;
    for (size_t i = 0; i < checker->edge_count; i++) {
        const double pulse = (double)(checker->edges[i] - previous);
        const int64_t pulse_bits = llround(pulse / *bit_time);
        if (pulse_bits == 0) {
            *bit_time = pulse;
            return 1;
        }
        bits += pulse_bits;
        previous = checker->edges[i];
        *bit_time = (double)previous / (double)bits;
    }
    return bits;
}

static void describe_skew(char *text, size_t size, double skew, time_ps bit_time)
{
    const double baud = (double)PS_PER_S / (double)bit_time;
    const long hundredths = lround(fabs(skew) * 10000);
    if (hundredths == 0)
        snprintf(text, size, "the sender keeps to %.0f baud", baud);
    else
        snprintf(text, size, "the sender's %.0f baud is %ld.%02ld%% %s than %.0f",
                 baud * (1 + skew), hundredths / 100, hundredths % 100,
                 skew < 0 ? "slower" : "faster", baud);
}

time_ps serial_drift_limit(time_ps bit_time)
{
    return bit_time * DRIFT_TICKS / TICKS_PER_BIT;
}

/* The figure is how far the two rates have drifted apart by the middle of the stop bit. */
static void judge_rate(serial_checker *checker)
{
    double measured;
    const int64_t bits = measure_bit_time(checker, &measured);
    if (bits == 0)
        return;
    const time_ps bit_time = checker->format.bit_time;
    const double frame_bits = serial_stop_index(&checker->format) + 0.5;
    const time_ps limit = serial_drift_limit(bit_time);
    const time_ps drift = llround(fabs(measured - (double)bit_time) * frame_bits);
    const double doubt = (double)checker->findings->resolution * frame_bits / (double)bits;
    if ((double)llabs(drift - limit) < doubt &&
        doubt > 2.0 * (double)checker->findings->resolution) {
        checker->too_coarse = true;
        return;
    }

    check *const row = checker->baud;
    const double skew = (double)bit_time / measured - 1;
    if (!row->has_figures || limit - drift < row->margin) {
        describe_skew(row->detail, sizeof row->detail, skew, bit_time);
        row->side = checker->transmit ? SIDE_FIRMWARE : SIDE_DEVICE;
    }
    check_maximum(checker->findings, row, limit, drift, checker->start);
    if (fabs(skew) > fabs(checker->worst_skew) && (double)drift > doubt) {
        checker->worst_skew = skew;
        checker->worst_bit_time = bit_time;
        checker->worst_frame = checker->start;
    }
}

static bool parity_holds(const serial_checker *checker)
{
    const unsigned covered = (checker->bits >> 1) & ((2U << checker->format.data_bits) - 1);
    return checker->format.parity == PARITY_NONE ||
           __builtin_parity(covered) == (checker->format.parity == PARITY_ODD);
}

static void judge_frame(serial_checker *checker, occasion now)
{
    report *const findings = checker->findings;
    if (checker->high)
        check_holds(findings, checker->framing, now);
    else
        check_breach(findings, blame(checker, checker->framing), now,
                     "the stop bit of %02Xh, %s, was low; it must be high", character(checker),
                     verb(checker));

    if (!parity_holds(checker))
        check_breach(findings, blame(checker, checker->parity), now,
                     "%02Xh was %s with the wrong parity bit; parity must be %s",
                     character(checker), verb(checker),
                     checker->format.parity == PARITY_ODD ? "odd" : "even");
    else if (checker->format.parity != PARITY_NONE)
        check_holds(findings, checker->parity, now);

    if (!is_trusted(checker))
        judge_rate(checker);
}

static void end_frame(serial_checker *checker)
{
    occasion now = checker->start;
    now.time = checker->due;
    now.has_pc = false;
    checker->due = TIME_NEVER;
    const bool is_break = !checker->high && checker->edge_count == 0;
    if (is_break && (checker->transmit || checker->detects_breaks)) {
        report_note(checker->findings, DEVICE, checker->transmit ? "break-sent" : "break-received",
                    checker->start, "a break was %s: the line stayed low for a whole frame",
                    verb(checker));
        show(checker, now.time, "break");
    } else if (is_trusted(checker) && !(checker->high && parity_holds(checker))) {
        abandon(checker, now.time);
    } else {
        judge_frame(checker, now);
        show_character(checker, now.time,
                       !checker->high          ? " framing!"
                       : parity_holds(checker) ? ""
                                               : " parity!");
    }
}

/* One short pulse is noise, which the receiver ignores; several are a much faster sender. */
static void false_start(serial_checker *checker)
{
    checker->due = TIME_NEVER;
    if (checker->edge_count > 1)
        judge_rate(checker);
    else
        report_note(checker->findings, DEVICE, "false-start", checker->start,
                    "the line was low for less than half a bit, which starts no character");
}

void serial_advance(serial_checker *checker, time_ps time)
{
    while (checker->due < time) {
        if (checker->sampled == 0 && checker->high) {
            false_start(checker);
        } else if (checker->sampled == serial_stop_index(&checker->format)) {
            end_frame(checker);
        } else {
            checker->bits |= (uint16_t)(checker->high << checker->sampled++);
            checker->due += checker->format.bit_time;
        }
    }
}

static bool is_off_the_grid(const serial_checker *checker, time_ps offset)
{
    const time_ps bit_time = checker->format.bit_time, slack = bit_time / (2 * TICKS_PER_BIT);
    return (offset + slack) % bit_time > 2 * slack;
}

void serial_step(serial_checker *checker, occasion now, pin_levels levels)
{
    if (checker->format.bit_time == 0 || checker->high == reads_high(levels, checker->format.line))
        return;
    checker->high = !checker->high;
    if (checker->due != TIME_NEVER) {
        const time_ps offset = now.time - checker->start.time;
        if (is_trusted(checker) && is_off_the_grid(checker, offset))
            abandon(checker, now.time);
        else if (checker->edge_count < FRAME_EDGES_MAX)
            checker->edges[checker->edge_count++] = offset;
    }
    if (checker->due == TIME_NEVER && !checker->high && now.time >= checker->deaf_until) {
        checker->start = now;
        checker->due = now.time + checker->format.bit_time / 2;
        checker->bits = checker->sampled = checker->edge_count = 0;
    }
}

static bool same_frame(const serial_format *a, const serial_format *b)
{
    return a->bit_time == b->bit_time && a->data_bits == b->data_bits && a->parity == b->parity &&
           a->wake_up_bit == b->wake_up_bit && a->line == b->line;
}

void serial_use(serial_checker *checker, occasion now, const serial_format *format,
                pin_levels levels)
{
    if (same_frame(&checker->format, format))
        return;
    if (checker->due != TIME_NEVER) {
        report_note(checker->findings, DEVICE, "format-changed", now,
                    "the UART was stopped, or its rate or format changed, while a character was "
                    "being %s; that character was not judged",
                    verb(checker));
        /* A sender outside carries on at the old rate, and the chip at the new one. */
        const time_ps bit_time = checker->transmit ? format->bit_time : checker->format.bit_time;
        const int64_t bits_left = serial_stop_index(&checker->format) - checker->sampled;
        checker->deaf_until = now.time + bits_left * bit_time;
        checker->due = TIME_NEVER;
    }
    if (checker->format.bit_time == 0 || checker->format.line != format->line)
        checker->high = reads_high(levels, format->line);
    checker->format = *format;
}

void serial_finish(serial_checker *checker)
{
    if (checker->too_coarse && checker->baud->count == 0)
        check_skip(checker->baud, "the recording has too few samples in a bit");
    if (fabs(checker->worst_skew) < SKEW_WORTH_A_NOTE || checker->baud->violations > 0)
        return;
    char text[CHECK_DETAIL_SIZE];
    describe_skew(text, sizeof text, checker->worst_skew, checker->worst_bit_time);
    report_note(checker->findings, DEVICE, "baud", checker->worst_frame, "%s", text);
}
