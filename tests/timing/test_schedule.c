/* The tables against the datasheets' printed columns, and the schedule against the tables. */
#include "tests/support/unit_test.h"

#include "pins/support/compiler.h"
#include "timing/schedule.h"

enum { MHZ = 1000000 };

static const bus_mode normal = {0}, extended = {.extended = true};

static const struct {
    chip_parameter parameter;
    time_ps z8_8, z8_12, super8[4]; /* Super8: normal and slow at 12 MHz, then at 20; -1 if none */
} printed[] = {
    {PARAM_TdA_AS, 50, 35, {35, 115, 10, 50}},
    {PARAM_TdAS_A, 70, 45, {65, 150, 35, 85}},
    {PARAM_TdAS_DR, 360, 220, {270, 600, 140, 335}},
    {PARAM_TwAS, 80, 55, {65, 150, 35, 85}},
    {PARAM_TdAz_DS, 0, 0, {20, 20, 0, 0}},
    {PARAM_TwDSR, 250, 185, {225, 470, 125, 275}},
    {PARAM_TwDSW, 160, 110, {130, 295, 65, 165}},
    {PARAM_TdDSR_DR, 200, 130, {180, 420, 80, 225}},
    {PARAM_TdDS_A, 70, 45, {50, 135, 20, 70}},
    {PARAM_TdDS_AS, 70, 55, {60, 145, 30, 80}},
    {PARAM_TdRW_AS, 50, 30, {50, 135, 20, 70}},
    {PARAM_TdDS_RW, 60, 35, {-1, -1, -1, -1}},
    {PARAM_TdDW_DSW, 50, 35, {35, 115, 10, 50}},
    {PARAM_TdDS_DW, 70, 45, {-1, -1, 20, 70}},
    {PARAM_TdA_DR, 410, 255, {305, 715, 150, 385}},
    {PARAM_TdAS_DS, 80, 55, {-1, -1, -1, -1}},
    {PARAM_TdA_DI, 460, 320, {-1, -1, 170, 170}},
};

static void z8_equations_give_the_printed_columns(void **state)
{
    (void)state;
    const chip_speed slow = {FAMILY_Z8, 8, 8 * MHZ}, fast = {FAMILY_Z8, 12, 12 * MHZ};
    for (size_t i = 0; i < COUNT_OF(printed); i++) {
        assert_int_equal(parameter_limit(&slow, printed[i].parameter, normal),
                         printed[i].z8_8 * PS_PER_NS);
        /* That column is rounded to 5 ns. */
        const time_ps limit = parameter_limit(&fast, printed[i].parameter, normal);
        assert_in_range(printed[i].z8_12 * PS_PER_NS - limit + 4000, 0, 8000);
    }
    assert_int_equal(parameter_limit(&fast, PARAM_TdA_DR, normal), 256667);
    assert_int_equal(parameter_limit(&slow, PARAM_TdA_DR, extended), 660000);
    assert_int_equal(parameter_limit(&slow, PARAM_TwAS, extended), 80000);
    assert_string_equal(parameter_equation(&slow, PARAM_TdAS_DR, extended).text, "6 TpC − 140");
}

static void super8_curve_passes_through_both_tables(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(printed); i++) {
        for (size_t column = 0; column < 4; column++) {
            const chip_speed speed = {FAMILY_SUPER8, 20, column < 2 ? 12 * MHZ : 20 * MHZ};
            if (printed[i].super8[column] >= 0)
                assert_int_equal(
                    parameter_limit(&speed, printed[i].parameter, column % 2 ? extended : normal),
                    printed[i].super8[column] * PS_PER_NS);
        }
    }
    /* TpC at 15 MHz is half way between the tables; at 6 MHz it is 83.333 ns beyond. */
    const chip_speed between = {FAMILY_SUPER8, 20, 15 * MHZ}, below = {FAMILY_SUPER8, 12, 6 * MHZ};
    assert_int_equal(parameter_limit(&between, PARAM_TdAS_DR, normal), 205000);
    assert_int_equal(parameter_limit(&between, PARAM_TdAS_DR, (bus_mode){.waits = 3}), 605000);
    assert_int_equal(parameter_limit(&below, PARAM_TdAS_DR, normal), 603333);
    assert_string_equal(parameter_equation(&between, PARAM_TdAS_DR, normal).text, "3.9 TpC − 55");
}

/* Calls `check` at clocks about 1% apart, in every grade and mode. */
static void sweep(bool within_grade, void (*check)(const chip_speed *, bus_mode))
{
    static const chip_speed fastest[] = {
        {FAMILY_Z8, 8, 8 * MHZ},
        {FAMILY_Z8, 12, 12500000},
        {FAMILY_SUPER8, 12, 12 * MHZ},
        {FAMILY_SUPER8, 20, 20 * MHZ},
    };
    static const bus_mode modes[] = {{false, 0}, {true, 0}, {false, 1}, {true, 3}, {false, 999}};
    for (size_t i = 0; i < COUNT_OF(fastest); i++) {
        chip_speed speed = fastest[i];
        if (!within_grade)
            speed.clock_hz = CLOCK_MAX_HZ;
        for (; speed.clock_hz >= CLOCK_MIN_HZ; speed.clock_hz -= speed.clock_hz / 97) {
            for (size_t mode = 0; mode < COUNT_OF(modes); mode++)
                check(&speed, modes[mode]);
        }
    }
}

static void no_limit_grows_with_the_clock(const chip_speed *speed, bus_mode mode)
{
    chip_speed faster = *speed;
    faster.clock_hz += 1 + speed->clock_hz / 96;
    for (chip_parameter p = 0; p < PARAM_COUNT; p++)
        assert_true(parameter_limit(&faster, p, mode) <= parameter_limit(speed, p, mode));
}

static void a_faster_clock_never_gains(void **state)
{
    (void)state;
    sweep(false, no_limit_grows_with_the_clock);
}

static void corners_keep_the_limits(const chip_speed *speed, bus_mode mode)
{
    const time_ps next = 2 * PS_PER_S * bus_mode_clocks(speed->family, mode) / speed->clock_hz;
    for (timing_corner corner = CORNER_WORST; corner <= CORNER_NOMINAL; corner++) {
        const cycle_schedule at = schedule_cycle(speed, corner, mode);
        const struct {
            time_ps measured;
            chip_parameter parameter;
            bool exact;
        } spans[] = {
            {at.as_rise - at.address_valid, PARAM_TdA_AS, true},
            {at.address_float - at.as_rise, PARAM_TdAS_A, true},
            {at.read_data_required - at.as_rise, PARAM_TdAS_DR, true},
            {at.as_rise - at.as_fall, PARAM_TwAS, true},
            {at.read_ds_fall - at.address_float, PARAM_TdAz_DS, false},
            {at.ds_rise - at.read_ds_fall, PARAM_TwDSR, true},
            {at.ds_rise - at.write_ds_fall, PARAM_TwDSW, true},
            {at.read_data_required - at.read_ds_fall, PARAM_TdDSR_DR, true},
            {next + at.address_active - at.ds_rise, PARAM_TdDS_A, true},
            {next + at.as_fall - at.ds_rise, PARAM_TdDS_AS, false},
            {at.as_rise - at.rw_valid, PARAM_TdRW_AS, true},
            {next + at.rw_active - at.ds_rise, PARAM_TdDS_RW, true},
            {at.write_ds_fall - at.write_data_valid, PARAM_TdDW_DSW, true},
            {at.write_data_end - at.ds_rise, PARAM_TdDS_DW, true},
            {at.read_ds_fall - at.as_rise, PARAM_TdAS_DS, false},
        };
        for (size_t i = 0; i < COUNT_OF(spans); i++) {
            const time_ps slack =
                spans[i].measured - parameter_limit(speed, spans[i].parameter, mode);
            if (corner == CORNER_WORST && spans[i].exact)
                assert_int_equal(slack, 0);
            assert_true(parameter_is_maximum(spans[i].parameter) ? slack <= 0 : slack >= 0);
        }
    }
}

static void no_waveform_breaks_a_limit(void **state)
{
    (void)state;
    sweep(true, corners_keep_the_limits);
}

static void edges_are_in_order(const chip_speed *speed, bus_mode mode)
{
    for (timing_corner corner = CORNER_WORST; corner <= CORNER_NOMINAL; corner++) {
        const cycle_schedule at = schedule_cycle(speed, corner, mode);
        assert_true(at.address_active <= at.address_valid && at.address_valid <= at.as_rise);
        assert_true(at.rw_active <= at.rw_valid && at.rw_valid <= at.as_rise);
        assert_true(at.address_active <= at.as_fall && at.as_fall < at.as_rise);
        assert_true(at.as_rise < at.address_float && at.address_float <= at.read_ds_fall);
        assert_true(at.read_ds_fall <= at.read_data_required && at.read_ds_fall < at.ds_rise);
        assert_true(at.read_data_required <= at.ds_rise);
        assert_true(at.address_float <= at.write_data_valid);
        assert_true(at.write_data_valid <= at.write_ds_fall && at.write_ds_fall < at.ds_rise);
        assert_true(at.ds_rise <= at.rw_end && at.rw_end <= at.address_end);
        assert_true(at.write_data_end == at.address_end && at.address_end <= at.length);
    }
}

static void edges_keep_their_order_at_any_clock(void **state)
{
    (void)state;
    sweep(false, edges_are_in_order);
}

static void the_nominal_z8_is_on_the_clock_grid(void **state)
{
    (void)state;
    const chip_speed speed = {FAMILY_Z8, 8, 8 * MHZ};
    const cycle_schedule at = schedule_cycle(&speed, CORNER_NOMINAL, extended);
    assert_int_equal(at.as_rise, 125000);
    assert_int_equal(at.address_float, 250000);
    assert_int_equal(at.read_ds_fall, 250000);
    assert_int_equal(at.write_ds_fall, 375000);
    assert_int_equal(at.ds_rise, 875000);
    assert_int_equal(at.length, 1000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(z8_equations_give_the_printed_columns),
        cmocka_unit_test(super8_curve_passes_through_both_tables),
        cmocka_unit_test(a_faster_clock_never_gains),
        cmocka_unit_test(no_waveform_breaks_a_limit),
        cmocka_unit_test(edges_keep_their_order_at_any_clock),
        cmocka_unit_test(the_nominal_z8_is_on_the_clock_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
