#include "timing/cures.h"

#include <string.h>

enum { ROUND_CLOCK_LIMIT = 10000 };

static miss_set misses_of(const memory_design *design)
{
    miss_set misses = {.clock = !design_clock_is_in_grade(design)};
    for (size_t device = 0; device < design_device_count(design); device++) {
        margin_row rows[MARGINS_MAX];
        const size_t count = design_margins(design, device, rows);
        for (size_t i = 0; i < count; i++)
            misses.rows[device] |= (uint32_t)margin_fails(&rows[i]) << i;
    }
    return misses;
}

static int count_misses(const miss_set *misses)
{
    int count = misses->clock;
    for (size_t i = 0; i < DESIGN_DEVICE_MAX; i++)
        count += __builtin_popcount(misses->rows[i]);
    return count;
}

bool miss_set_is_empty(const miss_set *misses)
{
    return count_misses(misses) == 0;
}

static bool is_improvement(const miss_set *after, const miss_set *before)
{
    for (size_t i = 0; i < DESIGN_DEVICE_MAX; i++) {
        if (after->rows[i] & ~before->rows[i])
            return false;
    }
    return (before->clock || !after->clock) && count_misses(after) < count_misses(before);
}

/* As changing `part` in the board file would: a figure that a key gave stays. */
static void fit_part(memory_timing *memory, const library_part *part)
{
    for (size_t i = 0; i < MEMORY_FIGURE_COUNT; i++) {
        if (memory->figures[i].from)
            memory->figures[i] = part->figures[i];
    }
}

static memory_design cured(const memory_design *design, const cure_choices *choices,
                           const cure *change)
{
    memory_design trial = *design;
    trial.mode.extended |= change->extended;
    if (change->sets_waits)
        trial.mode.waits = change->waits;
    if (change->clock_hz)
        trial.speed.clock_hz = change->clock_hz;
    if (change->grade) {
        trial.speed.grade = change->grade;
        trial.max_hz = choices->faster_grade_max_hz;
    }
    for (size_t i = 0; i < design->memory_count; i++) {
        if (change->parts[i])
            fit_part(&trial.memories[i].timing, change->parts[i]);
    }
    return trial;
}

/* Keeps in `best` whichever leaves fewer misses; of equals, the one tried first. */
static void try_cure(const cure_list *found, const cure_choices *choices, cure change, cure *best)
{
    const memory_design trial = cured(found->design, choices, &change);
    change.remaining = misses_of(&trial);
    if (is_improvement(&change.remaining, &found->misses) &&
        count_misses(&change.remaining) < count_misses(&best->remaining))
        *best = change;
}

static bool keep(cure_list *found, const cure *best)
{
    const bool helps = count_misses(&best->remaining) < count_misses(&found->misses);
    if (helps)
        found->cures[found->count++] = *best;
    return helps;
}

static void offer(cure_list *found, const cure_choices *choices, cure change)
{
    cure best = {.remaining = found->misses};
    try_cure(found, choices, change, &best);
    keep(found, &best);
}

static void offer_waits(cure_list *found, const cure_choices *choices, bool with_slow_timing)
{
    cure best = {.remaining = found->misses};
    for (int waits = 0; waits <= AUTOMATIC_WAITS_MAX; waits++) {
        const bool differs = waits != found->design->mode.waits;
        try_cure(
            found, choices,
            (cure){.extended = with_slow_timing, .sets_waits = differs, .waits = (uint8_t)waits},
            &best);
    }
    keep(found, &best);
}

/* The fastest clock below the present one that passes, to four figures if that passes too. */
static uint32_t lower_clock(const memory_design *design)
{
    const uint32_t exact = design_max_clock(design, design->speed.clock_hz);
    uint32_t step = 1;
    while (exact / step >= ROUND_CLOCK_LIMIT)
        step *= 10;
    memory_design trial = *design;
    trial.speed.clock_hz = exact - exact % step;
    return exact > 0 && design_passes(&trial) ? trial.speed.clock_hz : exact;
}

static void offer_clocks(cure_list *found, const cure_choices *choices)
{
    const memory_design *const design = found->design;
    if (design->speed.clock_hz < design->min_hz) {
        offer(found, choices, (cure){.clock_hz = design->min_hz});
        return;
    }
    const uint32_t plain_hz = lower_clock(design);
    if (plain_hz > 0)
        offer(found, choices, (cure){.clock_hz = plain_hz});

    /* Where stretching the cycle is not enough, it may still allow a faster clock. */
    cure both = {.extended = true};
    const memory_design stretched = cured(design, choices, &both);
    both.clock_hz = design_passes(&stretched) ? 0 : lower_clock(&stretched);
    if (!design->mode.extended && both.clock_hz > plain_hz)
        offer(found, choices, both);
}

static const library_part *named_part(const memory_timing *memory)
{
    for (size_t i = 0; i < MEMORY_FIGURE_COUNT; i++) {
        const library_part *const part = memory->figures[i].from;
        if (part && part->stem && strcmp(part->name, memory->part) == 0)
            return part;
    }
    return NULL;
}

/* A figure that the faster grade lacks would hide a miss, not cure it. */
static bool is_faster_grade(const library_part *candidate, const library_part *part)
{
    if (!candidate->stem || strcmp(candidate->stem, part->stem) != 0 ||
        candidate->grade_ns >= part->grade_ns)
        return false;
    for (size_t i = 0; i < MEMORY_FIGURE_COUNT; i++) {
        if (candidate->figures[i].standing != FIGURE_KNOWN &&
            part->figures[i].standing == FIGURE_KNOWN)
            return false;
    }
    return true;
}

static const library_part *next_faster_grade(const part_library *library, const library_part *part,
                                             const library_part *previous)
{
    const library_part *next = NULL;
    failure ignored;
    for (const library_part *other = library->first; other; other = other->next) {
        if (is_faster_grade(other, part) && other->grade_ns < previous->grade_ns &&
            (!next || other->grade_ns > next->grade_ns) &&
            part_named(library, other->name, &ignored) == other)
            next = other;
    }
    return next;
}

static void offer_parts(cure_list *found, const cure_choices *choices)
{
    cure all = {0};
    size_t count = 0;
    for (size_t i = 0; i < found->design->memory_count; i++) {
        const library_part *const part = named_part(&found->design->memories[i].timing);
        if (!part || !found->misses.rows[i])
            continue;
        cure best = {.remaining = found->misses}, change = {0};
        change.parts[i] = part;
        while ((change.parts[i] = next_faster_grade(choices->library, part, change.parts[i])))
            try_cure(found, choices, change, &best);
        all.parts[i] = best.parts[i];
        count += keep(found, &best);
    }
    if (count > 1)
        offer(found, choices, all);
}

void find_cures(const memory_design *design, const cure_choices *choices, cure_list *found)
{
    found->design = design;
    found->slower_grade_max_hz = choices->slower_grade_max_hz;
    found->misses = misses_of(design);
    found->count = 0;
    if (miss_set_is_empty(&found->misses))
        return;
    if (design->speed.family == FAMILY_SUPER8) {
        offer_waits(found, choices, false);
        if (!design->mode.extended)
            offer_waits(found, choices, true);
    } else {
        offer(found, choices, (cure){.extended = true});
    }
    offer_clocks(found, choices);
    if (choices->faster_grade)
        offer(found, choices, (cure){.grade = choices->faster_grade});
    offer_parts(found, choices);
}
