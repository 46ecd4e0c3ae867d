#include <math.h>
#include <stdlib.h>

#include "pins/support/compiler.h"
#include "tests/support/unit_test.h"
#include "waveforms/read/sample_grid.h"

typedef struct {
    double hz;
    time_ps unit;
} analyser;

static const analyser analysers[] = {
    {24e6, 100},   {24e6, 1000}, {24e6, 1},     {16e6, 1000},  {12e6, 10000},
    {48e6, 100},   {100e6, 100}, {200e6, 1000}, {400e6, 1000}, {300e6, 1000},
    {500e6, 1000}, {7372800, 1}, {1e9, 1000},
};

/* Edges up to `spread` samples apart, stamped by rounding either way, or by cutting. */
static time_ps inferred(analyser device, int count, long spread, unsigned short seed)
{
    static sample_grid grid;
    grid = (sample_grid){0};
    unsigned short random[3] = {seed, 1, 2};
    const double period = 1e12 / device.hz / (double)device.unit;
    double sample = (double)(nrand48(random) % 100000 - 50000);
    for (int i = 0; i < count; i++) {
        sample += (double)(1 + nrand48(random) % spread);
        const double units = seed % 2 ? rint(sample * period) : floor(sample * period);
        sample_grid_add(&grid, (timestamp){(time_ps)units * device.unit, device.unit});
    }
    return sample_grid_period(&grid);
}

static void finds_a_period_that_is_not_a_whole_number_of_units(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(analysers); i++) {
        const time_ps period = (time_ps)ceil(1e12 / analysers[i].hz);
        for (unsigned short seed = 0; seed < 4; seed++)
            assert_in_range(inferred(analysers[i], 3000, 20, seed), period, period + 1);
    }
}

static void is_never_finer_than_the_truth(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(analysers); i++) {
        for (unsigned short seed = 0; seed < 60; seed++) {
            const int count = seed < 56 ? 2 + seed : 2500;
            const time_ps period = inferred(analysers[i], count, seed % 3 ? 12 : 9000, seed);
            assert_true(period >= (time_ps)(1e12 / analysers[i].hz));
        }
    }
}

/* A model's edges, on a grid of 10 ns but for one that is 3 ns out. */
static void one_edge_off_a_whole_grid_shows_a_finer_one(void **state)
{
    (void)state;
    static const time_ps edges_ns[] = {0, 30, 80, 150, 240, 490, 560};
    for (int faulty = 5; faulty < 1000; faulty += 490) {
        static sample_grid grid;
        grid = (sample_grid){0};
        for (int cycle = 0; cycle < 1000; cycle++) {
            for (size_t i = 0; i < COUNT_OF(edges_ns); i++) {
                const time_ps ns = 750 * cycle + edges_ns[i] - (cycle == faulty && i == 2 ? 3 : 0);
                sample_grid_add(&grid, (timestamp){ns * PS_PER_NS, PS_PER_NS});
            }
            if (cycle == faulty - 1)
                assert_int_equal(sample_grid_period(&grid), 10 * PS_PER_NS);
        }
        assert_in_range(sample_grid_period(&grid), PS_PER_NS, 3334); /* 300 MHz fits too */
    }
}

/* As a script does that cuts 0.3e-6 * 1e9 to a whole number. */
static void a_timestamp_that_is_one_unit_short_shows_nothing(void **state)
{
    (void)state;
    static sample_grid grid;
    for (time_ps sample = 0; sample < 500; sample += 1 + sample % 3)
        sample_grid_add(&grid, (timestamp){(100 * sample - (sample % 7 == 3)) * 1000, 1000});
    assert_int_equal(sample_grid_period(&grid), 100 * PS_PER_NS);
}

static void long_gaps_alone_can_show_a_fine_grid(void **state)
{
    (void)state;
    static sample_grid grid;
    unsigned short seed[3] = {4, 5, 6};
    for (time_ps ns = 0; ns < 20000; ns += 30 + nrand48(seed) % 300)
        sample_grid_add(&grid, (timestamp){ns * PS_PER_NS, PS_PER_NS});
    assert_int_equal(sample_grid_period(&grid), PS_PER_NS);
}

static time_ps inferred_from(const time_ps *stamps_ns, size_t count)
{
    static sample_grid grid;
    grid = (sample_grid){0};
    for (size_t i = 0; i < count; i++)
        sample_grid_add(&grid, (timestamp){stamps_ns[i] * PS_PER_NS, PS_PER_NS});
    return sample_grid_period(&grid);
}

/* These fit 26.788 ns and 13.5 ns too, which would hide a miss of 20 ns and of 10. */
static void a_few_kinds_of_gap_do_not_make_an_odd_period(void **state)
{
    (void)state;
    time_ps strobes[24];
    for (size_t i = 0; i < COUNT_OF(strobes); i++)
        strobes[i] = (time_ps)(i / 2 * 750 + i % 2 * 80);
    assert_int_equal(inferred_from(strobes, COUNT_OF(strobes)), 10 * PS_PER_NS);
    static const time_ps handshake[] = {1001, 1176, 1230, 1351, 5003, 5178, 5232, 5353};
    assert_in_range(inferred_from(handshake, COUNT_OF(handshake)), PS_PER_NS, 5 * PS_PER_NS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_kinds_of_gap_do_not_make_an_odd_period),
        cmocka_unit_test(finds_a_period_that_is_not_a_whole_number_of_units),
        cmocka_unit_test(is_never_finer_than_the_truth),
        cmocka_unit_test(one_edge_off_a_whole_grid_shows_a_finer_one),
        cmocka_unit_test(a_timestamp_that_is_one_unit_short_shows_nothing),
        cmocka_unit_test(long_gaps_alone_can_show_a_fine_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
