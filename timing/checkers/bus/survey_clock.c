/* Cycles begin a whole number of internal clocks apart. The shortest usual distance is some number
 * of them, and the right number is the one that puts every distance on the grid and gives the
 * strobes their widths. The whole stretch then makes the figure exact. */
#include "timing/checkers/bus/survey.h"

#include <math.h>
#include <stdlib.h>

#include "timing/checkers/bus/modes.h"

enum { CYCLES_MAX = 2048, FITTED_MAX = 512, FEWEST_CLOCKS = 3, MOST_CLOCKS = 24, LONGEST_GAP = 64 };

/* How far a real crystal may be from the figure on its can. */
static const double CRYSTAL_TOLERANCE = 300e-6;

typedef struct {
    const clock_range *range;
    pin_mask seen;
    time_ps resolution;
    size_t count;
    bus_record cycles[CYCLES_MAX];
    time_ps sorted[CYCLES_MAX];
} cycle_sample;

static void keep_cycle(void *context, const bus_record *cycle)
{
    cycle_sample *const sample = context;
    if (sample->count < CYCLES_MAX && (cycle->as_fall != UNSEEN || cycle->as_rise == UNSEEN))
        sample->cycles[sample->count++] = *cycle;
}

/* The edge that keeps its place in every kind of cycle. */
static time_ps beat(const bus_record *cycle)
{
    return cycle->as_fall != UNSEEN ? cycle->as_fall : cycle->ds_rise;
}

static double gap_before(const cycle_sample *sample, size_t index)
{
    return (double)(beat(&sample->cycles[index]) - beat(&sample->cycles[index - 1]));
}

static int by_time(const void *a, const void *b)
{
    const time_ps first = *(const time_ps *)a, second = *(const time_ps *)b;
    return (first > second) - (first < second);
}

/* The shortest that is no rarity, averaged with those like it. */
static double usual_gap(cycle_sample *sample)
{
    const size_t count = sample->count - 1;
    for (size_t i = 0; i < count; i++)
        sample->sorted[i] = (time_ps)gap_before(sample, i + 1);
    qsort(sample->sorted, count, sizeof sample->sorted[0], by_time);
    const time_ps shortest = sample->sorted[(count + 2) / 6];
    const time_ps spread = time_min(sample->resolution, shortest / 5) + shortest / 50;
    double sum = 0, members = 0;
    for (size_t i = 0; i < count; i++) {
        if (llabs(sample->sorted[i] - shortest) <= spread) {
            sum += (double)sample->sorted[i];
            members++;
        }
    }
    return sum / members;
}

/* A distance that sampling could explain counts for little, but can still break a tie. */
static double weigh(const cycle_sample *sample, double distance)
{
    return fmax(0, distance - (double)sample->resolution) + distance / 16;
}

/* The mean distance of the edges from where this internal clock would have them. */
static double misfit_at(const cycle_sample *sample, double clock)
{
    const clock_range *const range = sample->range;
    const double hz = 2 * (double)PS_PER_S / clock;
    if (!(hz >= CLOCK_MIN_HZ && hz <= CLOCK_MAX_HZ))
        return INFINITY;
    const bool slow = hz <= range->slow_grade_hz * 1.01;
    const chip_speed speed = {range->family, slow ? range->slow_grade : range->fast_grade,
                              (uint32_t)llround(hz)};
    bus_limits table;
    bus_limits_init(&table, &speed, sample->resolution);
    const size_t stride = sample->count / FITTED_MAX + 1;
    double sum = 0, count = 0;
    for (size_t i = 0; i < sample->count; i += stride, count++) {
        const cycle_shape shape = recognise_cycle(&table, sample->seen, &sample->cycles[i]);
        sum += weigh(sample, fmin((double)cycle_misfit(&table, &sample->cycles[i], &shape), clock));
        if (i > 0 && gap_before(sample, i) < LONGEST_GAP * clock)
            sum += weigh(sample, fabs(remainder(gap_before(sample, i), clock)));
    }
    /* A finer grid fits anything better, so a clock beyond the chip's must earn its place. */
    return sum / count + (hz > range->fastest_hz * 1.01 ? clock / 8 : 0);
}

static double rough_clock(cycle_sample *sample)
{
    const double gap = usual_gap(sample);
    double best = 0, least = INFINITY;
    for (int clocks = FEWEST_CLOCKS; clocks <= MOST_CLOCKS; clocks++) {
        /* The samples are a grid too, on which every edge lies. */
        if (clocks > FEWEST_CLOCKS + 1 && gap / clocks < 1.9 * (double)sample->resolution)
            break;
        const double misfit = misfit_at(sample, gap / clocks);
        if (misfit < 0.9 * least - gap / 2000) {
            least = misfit;
            best = gap / clocks;
        }
    }
    return best;
}

static time_ps as_width(const bus_record *cycle)
{
    return cycle->as_rise - cycle->as_fall;
}

typedef struct {
    double time, periods, doubt; /* of TpC */
} baseline;

/* Sums unbroken runs of cycles. Each run begins and ends on a cycle of the usual shape, so that a
 * misplaced edge within it cancels out. */
static baseline measure_runs(cycle_sample *sample, double clock)
{
    for (size_t i = 0; i < sample->count; i++)
        sample->sorted[i] = as_width(&sample->cycles[i]);
    qsort(sample->sorted, sample->count, sizeof sample->sorted[0], by_time);
    const time_ps usual_width = sample->sorted[sample->count / 2];
    const double edge_doubt = (double)time_max(1, sample->resolution);

    baseline total = {0}, run = {0};
    bool anchored = false, counted = false;
    for (size_t i = 0; i < sample->count; i++) {
        const double gap = i > 0 ? gap_before(sample, i) : INFINITY;
        if (gap > LONGEST_GAP * clock || fabs(remainder(gap, clock)) > clock / 4 + edge_doubt)
            anchored = counted = false;
        run.time += gap;
        run.periods += 2 * round(gap / clock);
        if (llabs(as_width(&sample->cycles[i]) - usual_width) > sample->resolution + 1)
            continue;
        if (anchored) {
            total.time += run.time;
            total.periods += run.periods;
            total.doubt += counted ? 0 : edge_doubt;
            counted = true;
        }
        anchored = true;
        run = (baseline){0};
    }
    return total.periods > 0 ? total : (baseline){clock, 2, edge_doubt};
}

/* The roundest frequency that the measurement allows; crystals for serial rates count as round. */
static uint32_t round_frequency(baseline measured, bool exact)
{
    static const double steps[] = {1e6, 5e5, 614400, 1e5, 153600, 1e4, 1e3, 100, 10};
    const double hz = (double)PS_PER_S * measured.periods / measured.time;
    if (!(hz >= CLOCK_MIN_HZ && hz <= CLOCK_MAX_HZ))
        return 0;
    const double doubt = hz * (measured.doubt / measured.time + (exact ? 0 : CRYSTAL_TOLERANCE));
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const double rounded = round(hz / steps[i]) * steps[i];
        if (fabs(rounded - hz) <= doubt && rounded >= CLOCK_MIN_HZ && rounded <= CLOCK_MAX_HZ)
            return (uint32_t)rounded;
    }
    return (uint32_t)llround(hz);
}

/* XTAL1 counts only if it ticks evenly and is sampled fast enough not to alias. */
static uint32_t clock_from_xtal(time_ps resolution, instant_list start)
{
    time_ps first = UNSEEN, last = UNSEEN, shortest = TIME_NEVER, longest = 0;
    double periods = 0;
    for (size_t i = 1; i < start.count; i++) {
        const instant *const now = &start.items[i];
        if (level_of(now[-1].levels, PIN_XTAL1) != LEVEL_LOW ||
            level_of(now->levels, PIN_XTAL1) != LEVEL_HIGH)
            continue;
        if (last != UNSEEN) {
            shortest = time_min(shortest, now->time - last);
            longest = time_max(longest, now->time - last);
            periods++;
        }
        first = first == UNSEEN ? now->time : first;
        last = now->time;
    }
    if (periods < 2 || longest - shortest > shortest / 2 || resolution > PS_PER_US / 50)
        return 0;
    const baseline measured = {(double)(last - first), periods, (double)time_max(1, resolution)};
    return round_frequency(measured, resolution == 0);
}

clock_estimate survey_clock(const clock_range *range, pin_mask seen, time_ps resolution,
                            instant_list start)
{
    const uint32_t xtal_hz = clock_from_xtal(resolution, start);
    if (xtal_hz != 0)
        return (clock_estimate){.source = CLOCK_FROM_XTAL, .hz = xtal_hz};

    cycle_sample *const sample = malloc(sizeof *sample);
    if (!sample)
        return (clock_estimate){.out_of_memory = true};
    sample->range = range;
    sample->seen = seen;
    sample->resolution = resolution;
    sample->count = 0;
    cycle_decoder decoder;
    cycle_decoder_init(&decoder, seen, 0, (bus_listener){.cycle = keep_cycle, .context = sample});
    for (size_t i = 0; i < start.count && sample->count < CYCLES_MAX; i++)
        cycle_decoder_step(&decoder, start.items[i].time, start.items[i].levels);
    cycle_decoder_finish(&decoder);

    const double clock = sample->count > 1 ? rough_clock(sample) : 0;
    const uint32_t hz =
        clock > 0 ? round_frequency(measure_runs(sample, clock), resolution == 0) : 0;
    free(sample);
    return (clock_estimate){.source = hz ? CLOCK_FROM_STROBES : CLOCK_UNKNOWN, .hz = hz};
}
