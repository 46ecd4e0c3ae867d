#include "waveforms/read/sample_grid.h"

#include <math.h>
#include <stdbool.h>

#include "pins/support/compiler.h"

/* The search stops here, at a millionth of the shortest gap. */
enum { PERIODS_MAX = 1 << 20 };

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

/* Each timestamp is held against the one before, the first, and the two furthest off the grid. */
static bool fits_block(grid_guess *guess, const stamp_block *block)
{
    grid_point before = {block->stamps[0], 0}, first = before, earliest = before, latest = before;
    for (size_t i = 1; i < block->count; i++) {
        const timestamp stamp = block->stamps[i];
        const double gap = (double)(stamp.time - before.stamp.time);
        const double slack = slack_between(before.stamp, stamp);
        const double most = (double)(int64_t)((gap + slack) / guess->shortest);
        if (most < 1 || most * guess->longest < gap - slack)
            return false;
        const grid_point point = {stamp, before.sample + most};
        if (most > 1 && (most - 1) * guess->longest >= gap - slack) {
            first = earliest = latest = point; /* the gap's samples cannot be counted */
        } else {
            narrow(guess, &before, &point);
            narrow(guess, &first, &point);
            narrow(guess, &earliest, &point);
            narrow(guess, &latest, &point);
            if (guess->shortest > guess->longest)
                return false;
            earliest = lateness(guess, &earliest, &point) < 0 ? point : earliest;
            latest = lateness(guess, &latest, &point) > 0 ? point : latest;
        }
        before = point;
    }
    return true;
}

static bool allows_divisor(const sample_grid *grid, const grid_guess *guess)
{
    return guess->shortest <= (double)grid->divisor;
}

/* A period of whole units needs no rounding, so it cannot excuse a timestamp that is a unit out. */
static bool fits(const sample_grid *grid, grid_guess *guess, const stamp_block *block)
{
    if (!fits_block(guess, block))
        return false;
    const double units = guess->longest / (double)grid->finest_unit;
    const bool is_whole = guess->longest - guess->shortest < 4 * HAIR * guess->longest &&
                          fabs(units - round(units)) < 4 * HAIR * units;
    return !is_whole || allows_divisor(grid, guess);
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

/* The next shorter period that fits. Under two units every timestamp does, and the divisor holds.
 */
static grid_guess search(const sample_grid *grid, int64_t periods)
{
    const timestamp *const end = &grid->first.stamps[shortest_gap_end(&grid->first)];
    const double gap = (double)(end->time - end[-1].time), slack = slack_between(end[-1], *end);
    const double floor = 2.2 * (double)grid->finest_unit, divisor = (double)grid->divisor;
    for (;; periods++) {
        grid_guess guess = {periods, fmax((gap - slack) / (double)periods * (1 - HAIR), floor),
                            (gap + slack) / (double)periods * (1 + HAIR)};
        if (guess.longest < fmax(floor, divisor))
            return (grid_guess){periods, divisor, divisor};
        if (periods >= PERIODS_MAX ||
            (fits(grid, &guess, &grid->first) && fits(grid, &guess, &grid->recent)))
            return guess;
    }
}

static bool is_divisor(const sample_grid *grid, const grid_guess *guess)
{
    return guess->periods > 0 && allows_divisor(grid, guess) &&
           guess->longest <= (double)(grid->divisor + grid->finest_unit);
}

static grid_guess refined(const sample_grid *grid)
{
    grid_guess guess = grid->guess;
    if (is_divisor(grid, &guess) || guess.periods >= PERIODS_MAX ||
        (guess.periods > 0 && fits(grid, &guess, &grid->recent)))
        return guess;
    return search(grid, guess.periods + 1);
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
