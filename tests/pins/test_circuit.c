#include "pins/circuit.h"
#include "tests/support/unit_test.h"

static void clock_edges_do_not_drift(void **state)
{
    (void)state;
    const crystal xtal = crystal_at(7372800);
    assert_int_equal(crystal_time(&xtal, 1), 135634);
    assert_int_equal(crystal_time(&xtal, UINT64_C(7372800) * 86400), 86400 * PS_PER_S);
    for (uint64_t period = 1; period < UINT64_C(7000000000000); period = period * 3 + 1) {
        const time_ps edge = crystal_time(&xtal, period);
        assert_int_equal(crystal_period_from(&xtal, edge), period);
        assert_int_equal(crystal_period_from(&xtal, edge + 1), period + 1);
    }
}

static level settled(circuit *wiring, pin which)
{
    circuit_run_until(wiring, wiring->now + 1);
    return level_of(wiring->levels, which);
}

static void nets_resolve_drivers_resistors_and_switches(void **state)
{
    (void)state;
    circuit wiring = {0};
    pin_driver first = {0}, second = {0}, resistors = {.levels.high = PIN_MASK(PIN_P20)};
    circuit_add_driver(&wiring, &first);
    circuit_add_driver(&wiring, &second);
    circuit_add_resistors(&wiring, &resistors);
    circuit_wire(&wiring, PIN_P20, PIN_P21);
    assert_int_equal(settled(&wiring, PIN_P21), LEVEL_HIGH);
    assert_int_equal(settled(&wiring, PIN_P22), LEVEL_FLOAT);

    circuit_drive(&wiring, &first, ALL_PINS, levels_all(PIN_MASK(PIN_P22), LEVEL_LOW));
    circuit_switch(&wiring, PIN_P21, PIN_P22, true);
    assert_int_equal(settled(&wiring, PIN_P20), LEVEL_LOW);
    circuit_drive(&wiring, &second, ALL_PINS, levels_all(PIN_MASK(PIN_P20), LEVEL_HIGH));
    assert_int_equal(settled(&wiring, PIN_P22), LEVEL_UNKNOWN);
    circuit_switch(&wiring, PIN_P22, PIN_P21, false);
    assert_int_equal(settled(&wiring, PIN_P22), LEVEL_LOW);
}

typedef struct {
    circuit wiring;
    pin_driver driver;
    uint32_t fired, changes;
} bench;

static void drive_next_pin(void *context)
{
    bench *const test = context;
    const pin_mask next = PIN_MASK(test->fired++);
    circuit_drive(&test->wiring, &test->driver, next, levels_all(next, LEVEL_LOW));
}

static void count_change(void *context, pin_levels before, pin_levels after)
{
    bench *const test = context;
    test->changes++;
    assert_int_equal(levels_changed(before, after), 3);
    assert_int_equal(test->wiring.now, 50);
}

static void events_of_one_instant_settle_together(void **state)
{
    (void)state;
    bench test = {0};
    event events[3];
    pin_watcher watcher = {.pins = ALL_PINS, .changed = count_change, .context = &test};
    circuit_add_driver(&test.wiring, &test.driver);
    circuit_watch(&test.wiring, &watcher);
    for (size_t i = 0; i < 3; i++) {
        events[i] = (event){.fire = drive_next_pin, .context = &test};
        circuit_schedule(&test.wiring, &events[i], 50);
    }
    circuit_schedule(&test.wiring, &events[1], 101);
    circuit_run_until(&test.wiring, 100);
    assert_int_equal(test.changes, 1);
    assert_int_equal(circuit_next_due(&test.wiring), 101);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clock_edges_do_not_drift),
        cmocka_unit_test(nets_resolve_drivers_resistors_and_switches),
        cmocka_unit_test(events_of_one_instant_settle_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
