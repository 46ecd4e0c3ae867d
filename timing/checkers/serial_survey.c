#include "timing/checkers/serial_survey.h"

#include <math.h>

#include "timing/checkers/serial.h"

enum { EDGES_MAX = 512, SHORTEST_PULSE_BITS = 3, FRAMES_TO_ALIGN = 8 };

/* Falls have even places, and rises odd ones. */
typedef struct {
    size_t count;
    time_ps times[EDGES_MAX];
    time_ps begin, end;
    bool begins_low;
} edge_list;

typedef struct {
    uint32_t frames, flawed;
    bool varied;       /* not every frame is the same */
    double time, bits; /* from each sound frame's start to its last edge */
} reading;

static void collect_edges(edge_list *edges, pin line, instant_list stretch)
{
    edges->count = 0;
    edges->begins_low = stretch.count > 0 && !reads_high(stretch.items[0].levels, line);
    edges->begin = edges->end = stretch.count ? stretch.items[0].time : 0;
    for (size_t i = 1; i < stretch.count && edges->count < EDGES_MAX; i++) {
        const bool high = reads_high(stretch.items[i].levels, line);
        edges->end = stretch.items[i].time;
        if (high != reads_high(stretch.items[i - 1].levels, line) && high == edges->count % 2)
            edges->times[edges->count++] = edges->end;
    }
}

/* Reads at most `most` frames from the fall at `first`. */
static reading read_frames(const edge_list *edges, size_t first, uint32_t most, double bit_time,
                           uint8_t stop_index)
{
    reading result = {0};
    uint32_t first_pattern = 0;
    for (size_t at = first; at < edges->count && result.frames < most;) {
        const time_ps start = edges->times[at];
        if ((double)(edges->end - start) < stop_index * bit_time)
            break;
        uint32_t pattern = 0;
        bool sound = true;
        double last = 0;
        for (at++; at < edges->count; at++) {
            const double bits = (double)(edges->times[at] - start) / bit_time;
            if (bits > stop_index + 0.5)
                break;
            sound &= fabs(bits - round(bits)) < 0.3 && round(bits) > round(last);
            pattern |= 1U << lround(bits);
            last = bits;
        }
        sound &= at % 2 == 0;
        at += at % 2;
        first_pattern = result.frames++ == 0 ? pattern : first_pattern;
        result.varied |= pattern != first_pattern;
        result.flawed += !sound;
        result.time += sound ? last * bit_time : 0;
        result.bits += sound ? round(last) : 0;
    }
    return result;
}

/* On a line that begins idle, one flaw is no reason to skip: it may be the fault that is sought. */
static size_t first_whole_frame(const edge_list *edges, double bit_time, uint8_t stop_index)
{
    for (size_t at = 0; at < edges->count; at += 2) {
        if ((double)(edges->times[at] - edges->begin) > (stop_index + 1) * bit_time)
            break;
        const reading trial = read_frames(edges, at, FRAMES_TO_ALIGN, bit_time, stop_index);
        if (at == 0 ? trial.flawed <= !edges->begins_low : trial.flawed == 0 && trial.frames > 1)
            return at;
    }
    return 0;
}

time_ps survey_first_frame(const serial_format *format, instant_list stretch)
{
    edge_list edges;
    collect_edges(&edges, format->line, stretch);
    const size_t at =
        first_whole_frame(&edges, (double)format->bit_time, serial_stop_index(format));
    return at == 0 ? edges.begin : edges.times[at];
}

static double usual_bit_time(double bit_time)
{
    static const double rates[] = {110,  150,   300,   600,   1200,  2400,  4800,
                                   9600, 14400, 19200, 38400, 57600, 115200};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        if (fabs(bit_time * rates[i] / (double)PS_PER_S - 1) <= 0.03)
            return (double)PS_PER_S / rates[i];
    }
    return 0;
}

time_ps nearest_usual_bit_time(time_ps bit_time)
{
    const double usual = usual_bit_time((double)bit_time);
    return usual > 0 ? llround(usual) : bit_time;
}

/* Any regular pulse reads as some character, so an unusual rate needs flawless, varied ones. */
static bool try_rate(const edge_list *edges, double bit_time, bool is_a_pulse,
                     serial_format *format, uint32_t *fewest_flaws)
{
    const uint8_t stop_index = serial_stop_index(format);
    reading result = {0};
    for (int pass = 0; pass < 2; pass++) {
        result = read_frames(edges, first_whole_frame(edges, bit_time, stop_index), EDGES_MAX,
                             bit_time, stop_index);
        if (result.bits == 0)
            return false;
        bit_time = result.time / result.bits;
    }
    const bool convincing =
        usual_bit_time(bit_time) > 0
            ? 3 * result.flawed <= result.frames &&
                  (result.varied || (is_a_pulse && edges->count > 3))
            : result.flawed == 0 && result.frames >= 3 && result.varied && is_a_pulse;
    if (!convincing || result.flawed >= *fewest_flaws || bit_time > (double)PS_PER_S)
        return false;
    format->bit_time = llround(bit_time);
    *fewest_flaws = result.flawed;
    return true;
}

static time_ps shortest_pulse_over(const edge_list *edges, time_ps floor)
{
    time_ps shortest = TIME_NEVER;
    for (size_t i = 1; i < edges->count; i++) {
        if (edges->times[i] - edges->times[i - 1] > floor)
            shortest = time_min(shortest, edges->times[i] - edges->times[i - 1]);
    }
    return shortest;
}

/* The shortest pulse is a bit or a few, unless it is a glitch. */
static bool find_rate(const edge_list *edges, serial_format *format, uint32_t *fewest_flaws)
{
    const time_ps shortest = shortest_pulse_over(edges, 0);
    if (shortest > PS_PER_S)
        return false;
    for (int bits = 1; bits <= SHORTEST_PULSE_BITS; bits++) {
        if (try_rate(edges, (double)shortest / bits, bits == 1, format, fewest_flaws))
            return true;
    }
    const time_ps next = shortest_pulse_over(edges, 4 * shortest);
    return next <= PS_PER_S && try_rate(edges, (double)next, false, format, fewest_flaws);
}

bool survey_serial_rate(serial_format *format, bool any_length, instant_list stretch)
{
    edge_list edges;
    collect_edges(&edges, format->line, stretch);
    uint32_t flaws = UINT32_MAX;
    const bool found = find_rate(&edges, format, &flaws);

    /* A ninth bit may be parity or a wake-up bit, so it is passed over. It must explain several
     * flaws, or a single framing error would be explained away. */
    serial_format longer = *format;
    longer.wake_up_bit = true;
    uint32_t none = 1;
    if (!any_length || flaws < 3 || !find_rate(&edges, &longer, &none))
        return found;
    *format = longer;
    return true;
}
