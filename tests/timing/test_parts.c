#include "tests/support/unit_test.h"

#include "timing/parts.h"

static int create_library(void **state)
{
    failure why;
    *state = part_library_create(&why);
    return *state == NULL;
}

static int destroy_library(void **state)
{
    part_library_destroy(*state);
    return 0;
}

static const library_part *find(void **state, const char *name)
{
    failure why = {""};
    const library_part *const part = part_named(*state, name, &why);
    assert_string_equal(part ? "" : why.text, "");
    return part;
}

static void names_are_found_as_people_type_them(void **state)
{
    static const char *const cases[][2] = {
        {"27c256-15", "27C256-150"},      {"27C256-70", "27C256-70"},
        {"27C256B-12F1", "27C256-120"},   {"tms27c256-150jl", "TMS27C256-15"},
        {"AM27C256-250", "Am27C256-255"}, {"2716", "2716-450"},
        {"2716-1", "2716-350"},           {"2732", "2732-450"},
        {"2732A-45", "2732A-450"},        {"27128", "27128-250"},
        {"M27128AF1", "M27128A"},         {"2764-25", "2764"},
        {"HM6116LP-3", "HM6116-3"},       {"6116-2", "6116-120"},
        {"hm62256blp-7", "HM62256B-7"},   {"AS6C62256", "AS6C62256-55"},
        {"74ls373n", "74LS373"},          {"SN74LS373N", "74LS373"},
        {"DM74LS373N", "DM74LS373"},      {"74 HCT 573", "74HCT573"},
        {"sn74hc373n", "SN74HC373"},      {"74HC04D", "74HC04"},
        {"27C256\u201315", "27C256-150"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(find(state, cases[i][0])->name, cases[i][1]);
    for (const library_part *part = ((part_library *)*state)->first; part; part = part->next)
        assert_ptr_equal(find(state, part->name), part);
}

static void a_near_name_is_suggested_and_never_taken(void **state)
{
    static const char *const cases[][2] = {
        {"NM27C256-15", "did you mean 27C256-150?"},
        {"27C265-15", "did you mean 27C256-150?"},
        {"27256-25", "did you mean 27C256-250?"},
        {"27256", "did you mean 27C256?"},
        {"27C256-35", "27C256-90, 27C256-100, 27C256-120"},
        {"27C256", "needs its speed grade"},
        {"74LS3733", "did you mean 74LS373?"},
        {"27C256-", "unknown part"},
        {"kumquat", "list parts"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        failure why;
        assert_null(part_named(*state, cases[i][0], &why));
        assert_contains(why.text, cases[i][1]);
    }
}

static void a_generic_part_is_the_worst_of_its_makers(void **state)
{
    static const struct {
        const char *name;
        int which;
        time_ps ns;
    } cases[] = {
        {"27C256-150", MEMORY_tOE, 75}, {"27C256-150", MEMORY_tDF, 60},
        {"27C256-70", MEMORY_tOH, 0},   {"27C512-25", MEMORY_tACC, 250},
        {"62256-55", MEMORY_tWP, 45},   {"62256-55", MEMORY_tOE, 35},
        {"74HCT573", LATCH_tH, 13},     {"74HCT573", LATCH_tW, 25},
        {"74HCT573", LATCH_tDQ, 44},    {"74LS138", 0, 41},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const figure *const worst = &find(state, cases[i].name)->figures[cases[i].which];
        assert_int_equal(worst->standing, FIGURE_KNOWN);
        assert_int_equal(worst->time, cases[i].ns * PS_PER_NS);
    }
    assert_int_equal(find(state, "74HCT373")->figures[LATCH_tH].standing, FIGURE_MISSING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_found_as_people_type_them),
        cmocka_unit_test(a_near_name_is_suggested_and_never_taken),
        cmocka_unit_test(a_generic_part_is_the_worst_of_its_makers),
    };
    return cmocka_run_group_tests(tests, create_library, destroy_library);
}
