#include "tests/support/unit_test.h"

#include <stdlib.h>

#include "timing/report_output.h"

/* For the caller to free. */
static char *written(const report *findings, bool as_json)
{
    char *text = NULL;
    size_t size = 0;
    FILE *const stream = open_memstream(&text, &size);
    json_t *const root = report_json(findings, "z8611", &(chip_speed){FAMILY_Z8, 8, 8000000});
    if (as_json)
        assert_true(report_json_write(root, stream));
    else
        report_print(findings, stream, false);
    json_decref(root);
    fclose(stream);
    return text;
}

static void assert_says(const report *findings, bool as_json, const char *part)
{
    char *const text = written(findings, as_json);
    assert_contains(text, part);
    free(text);
}

static void the_verdict_owns_up_to_what_is_unknown(void **state)
{
    (void)state;
    report findings = {.resolution = 10};
    check_skip(report_check(&findings, "cpu", "TwAS", SIDE_CHIP), "AS was not recorded");
    assert_says(&findings, false, "Verdict: nothing could be checked\n");
    check *const row = report_check(&findings, "P2", "TwDAV", SIDE_DEVICE);
    check_minimum(&findings, row, 100, 200, occasion_at(0));
    assert_says(&findings, false, "Verdict: passes, 1 not checked\n");
    check_minimum(&findings, row, 100, 95, occasion_at(0));
    assert_says(&findings, false, "Verdict: passes, 1 not checked, 1 undecided\n");
    assert_says(&findings, true, "\"complete\": false");
    check_minimum(&findings, row, 100, 50, occasion_at(0));
    assert_says(&findings, false, "Verdict: fails 1 check, 1 not checked");
    assert_says(&findings, true, "\"ok\": false");
    report_free(&findings);
}

static void violations_are_told_earliest_first(void **state)
{
    (void)state;
    report findings = {0};
    report_check(&findings, "cpu", "never-used", SIDE_CHIP);
    check *const late = report_check(&findings, "P2", "TdRDY(DAV)", SIDE_CHIP);
    check_maximum(&findings, late, 200000, 230500, occasion_at(2 * PS_PER_US));
    check *const early = report_check(&findings, "P\0331", "dav-while-busy", SIDE_DEVICE);
    for (int i = 0; i < 3; i++)
        check_breach(&findings, early, (occasion){true, true, true, PS_PER_US, 0x1A, 0x2000},
                     "DAV fell");
    *report_traffic(&findings, "P2", true) = (port_traffic){"P2", true, 11, 0, PS_PER_MS, NULL};
    char *const text = written(&findings, false);
    assert_string_equal(
        text, "device  time (ns)   limit  worst    margin    count\n"
              "P2      TdRDY(DAV)    200    230.5     -30.5      1  FAILS\n"
              "\n"
              "P2 input: 11 bytes at 10000 bytes/s\n"
              "\n"
              "Violations:\n"
              "  P?1 dav-while-busy: DAV fell\n"
              "    the device's fault; 3 times, first at 1 us, PC 001A, address 2000\n"
              "  P2 TdRDY(DAV): 230.5 ns must be at most 200 ns, so it misses by 30.5 ns\n"
              "    the chip's fault; once at 2 us\n"
              "\n"
              "Verdict: fails 2 checks\n");
    free(text);
    report_free(&findings);
}

static void json_keeps_every_picosecond_and_any_name(void **state)
{
    (void)state;
    report findings = {0};
    check *const row = report_check(&findings, "\xFF\"\\u0000", "tACC", SIDE_BOARD);
    check_minimum(&findings, row, 43333, 43332, occasion_at(TIME_MAX - 1));
    char *const text = written(&findings, true);
    assert_contains(text, "\"margin_ns\": -0.001,");
    assert_contains(text, "\"first_ns\": 999999999999999.999,");
    json_t *const root = json_loads(text, 0, NULL);
    const json_t *const first = json_array_get(json_object_get(root, "checks"), 0);
    assert_string_equal(json_string_value(json_object_get(first, "device")), "\uFFFD\"\\u0000");
    json_decref(root);
    free(text);
    report_free(&findings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_verdict_owns_up_to_what_is_unknown),
        cmocka_unit_test(violations_are_told_earliest_first),
        cmocka_unit_test(json_keeps_every_picosecond_and_any_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
