#include "waveforms/read/sample_grid.h"

#include <math.h>
#include <stdbool.h>

#include "pins/support/compiler.h"

/* A search gives up after this many timestamps, and passes over a gap that could hold this many
 * different numbers of samples. */
enum { SEARCH_STEPS_MAX = 1 << 23, GAP_COUNTS_MAX = 64 };

/* Fewer timestamps than this fit many a period by luck. So do those that are all multiples of so
 * many units, which rounding would have scattered. Neither holds of a period of very many units. */
enum { FEW_STAMPS = 100, UNROUNDED_UNITS = 5, UNMISTAKABLE_UNITS = 1000 };

/* Covers the error of floating point, as a share of a period. */
#define HAIR 1e-12

typedef struct {
    timestamp stamp;
    double sample; /* its number on the grid */
} grid_point;

static double slack_between(timestamp a, timestamp b)
{
    return (double)(a.unit + b.unit) / 2;
}

static void narrow(grid_guess *guess, const grid_point *from, const grid_point *to)
{
    const double gap = (double)(to->stamp.time - from->stamp.time);
    const double slack = slack_between(from->stamp, to->stamp);
    const double samples = to->sample - from->sample;
    if (gap - slack > guess->shortest * samples)
        guess->shortest = (gap - slack) / samples * (1 - HAIR);
    if (gap + slack < guess->longest * samples)
        guess->longest = (gap + slack) / samples * (1 + HAIR);
}

/* How much later `point` was stamped than the grid through `from` would have it. */
static double lateness(const grid_guess *guess, const grid_point *from, const grid_point *point)
{
    return (double)(point->stamp.time - from->stamp.time) -
           (point->sample - from->sample) * (guess->shortest + guess->longest) / 2;
}

/* Each timestamp is held against the one before, the first, and the two furthest off the grid.
 * Where a gap allows a choice, the longest period is followed. After a failure no period from
 * `shortest` upward fits, but a shorter one may. */
static bool fits_block(grid_guess *guess, const stamp_block *block, size_t *steps)
{
    grid_point before = {block->stamps[0], 0}, first = before, earliest = before, latest = before;
    for (size_t i = 1; i < block->count; i++) {
        ++*steps;
        const timestamp stamp = block->stamps[i];
        const double gap = (double)(stamp.time - before.stamp.time);
        const double slack = slack_between(before.stamp, stamp);
        const double fewest = fmax(ceil((gap - slack) / guess->longest), 1);
        const grid_point point = {stamp, before.sample + fewest};
        if (2 * slack >= guess->shortest ||
            gap + slack > (fewest + GAP_COUNTS_MAX) * guess->shortest) {
            first = earliest = latest = point;
        } else {
            grid_guess narrower = *guess;
            narrow(&narrower, &before, &point);
            narrow(&narrower, &first, &point);
            narrow(&narrower, &earliest, &point);
            narrow(&narrower, &latest, &point);
            if (narrower.shortest > narrower.longest) {
                const double with_one_more = (gap + slack) / (fewest + 1) * (1 + 2 * HAIR);
                guess->shortest = fmax(guess->shortest, fmin(with_one_more, guess->longest));
                return false;
            }
            *guess = narrower;
            earliest = lateness(guess, &earliest, &point) < 0 ? point : earliest;
            latest = lateness(guess, &latest, &point) > 0 ? point : latest;
        }
        before = point;
    }
    return true;
}

static size_t shortest_gap_end(const stamp_block *block)
{
    const timestamp *const stamps = block->stamps;
    size_t best = 1;
    double best_gap = INFINITY;
    for (size_t i = 1; i < block->count; i++) {
        const double gap =
            (double)(stamps[i].time - stamps[i - 1].time) + slack_between(stamps[i - 1], stamps[i]);
        if (gap < best_gap) {
            best = i;
            best_gap = gap;
        }
    }
    return best;
}

/* Two digits with no prime factor above 5, then zeros: what dividing a crystal gives. */
static bool spans_round_number(double low, double high)
{
    static const int leads[] = {10, 12, 15, 16, 18, 20, 24, 25, 30, 32, 36,
                                40, 45, 48, 50, 60, 64, 72, 75, 80, 90, 96};
    const double scale = pow(10, floor(log10(high)) - 1);
    for (size_t i = 0; i < COUNT_OF(leads); i++) {
        if (leads[i] * scale >= low && leads[i] * scale <= high)
            return true;
    }
    return false;
}

/* Where a fit may be luck, it counts only as a rate or a period that an analyser would offer. */
static bool is_credible(const sample_grid *grid, const grid_guess *guess)
{
    const bool may_be_luck =
        grid->first.count < FEW_STAMPS || grid->divisor >= UNROUNDED_UNITS * grid->finest_unit;
    return !may_be_luck || guess->shortest <= (double)grid->divisor ||
           guess->shortest > UNMISTAKABLE_UNITS * (double)grid->finest_unit ||
           spans_round_number(guess->shortest, guess->longest) ||
           spans_round_number(PS_PER_S / guess->longest, PS_PER_S / guess->shortest);
}

/* The longest period below `ceiling` that fits. Near two units all do, so the divisor holds. */
static grid_guess search(const sample_grid *grid, int64_t periods, double ceiling)
{
    const timestamp *const end = &grid->first.stamps[shortest_gap_end(&grid->first)];
    const double gap = (double)(end->time - end[-1].time), slack = slack_between(end[-1], *end);
    const double least = 2.2 * (double)grid->finest_unit, divisor = (double)grid->divisor;
    for (size_t steps = 0;; steps++) {
        grid_guess guess = {
            .periods = periods,
            .shortest = fmax((gap - slack) / (double)periods * (1 - HAIR), least),
            .longest = fmin((gap + slack) / (double)periods * (1 + HAIR), ceiling * (1 - HAIR)),
            .is_final = steps > SEARCH_STEPS_MAX,
        };
        if (guess.longest < fmax(least, divisor))
            return (grid_guess){periods, divisor, divisor, false};
        if (guess.shortest > guess.longest)
            periods++;
        else if (guess.is_final ||
                 (fits_block(&guess, &grid->first, &steps) &&
                  fits_block(&guess, &grid->recent, &steps) && is_credible(grid, &guess)))
            return guess;
        else
            ceiling = guess.shortest;
    }
}

static bool is_divisor(const sample_grid *grid, const grid_guess *guess)
{
    return guess->shortest <= (double)grid->divisor &&
           guess->longest <= (double)(grid->divisor + grid->finest_unit);
}

static grid_guess refined(const sample_grid *grid)
{
    grid_guess guess = grid->guess;
    size_t steps = 0;
    if (guess.periods == 0)
        return search(grid, 1, INFINITY);
    if (is_divisor(grid, &guess) || guess.is_final || fits_block(&guess, &grid->recent, &steps))
        return guess;
    return search(grid, guess.periods, guess.shortest);
}

static time_ps common_divisor(time_ps a, time_ps b)
{
    while (b != 0) {
        const time_ps rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

void sample_grid_add(sample_grid *grid, timestamp stamp)
{
    if (UNLIKELY(grid->first.count == 0)) {
        grid->finest_unit = stamp.unit;
    } else if (grid->divisor != 1) {
        grid->divisor = common_divisor(stamp.time - grid->latest, grid->divisor);
    }
    grid->finest_unit = time_min(grid->finest_unit, stamp.unit);
    grid->latest = stamp.time;

    if (grid->first.count < GRID_BLOCK_STAMPS) {
        grid->first.stamps[grid->first.count++] = stamp;
        grid->recent.stamps[0] = stamp;
        grid->recent.count = 1;
        return;
    }
    grid->recent.stamps[grid->recent.count++] = stamp;
    if (grid->recent.count == GRID_BLOCK_STAMPS) {
        grid->guess = refined(grid);
        grid->recent.stamps[0] = stamp;
        grid->recent.count = 1;
    }
}

time_ps sample_grid_period(const sample_grid *grid)
{
    if (grid->first.count < 2)
        return 0;
    const grid_guess guess = refined(grid);
    if (is_divisor(grid, &guess))
        return grid->divisor;
    return time_max((time_ps)ceil(guess.longest * (1 - 2 * HAIR)), grid->divisor);
}
