#include "pins/timeline.h"
#include "tests/support/unit_test.h"

enum { WIRE, PORT, TEXT };

static const signal_info signals[] = {
    [WIRE] = {.name = "P10", .width = 1, .pins = PORT_BITS(1, 1)},
    [PORT] = {.name = "P1", .width = 8, .pins = PORT_MASK(1)},
    [TEXT] = {.name = "text"},
};

static void assert_change(const signal_change *change, time_ps time, signal_id signal,
                          uint16_t high, uint16_t low)
{
    assert_int_equal(change->time, time);
    assert_int_equal(change->signal, signal);
    assert_int_equal(change->high, high);
    assert_int_equal(change->low, low);
}

static void entries_come_out_in_order_and_resolved(void **state)
{
    (void)state;
    change_stream stream = {.batch = test_calloc(1, sizeof(change_batch))};
    timeline *const line = timeline_create(signals, COUNT_OF(signals), &stream);
    timeline_begin_at(line, 10);
    timeline_end_at(line, 40);
    timeline_pins(line, 50, LAYER_NETS, PORT_MASK(1), (pin_levels){0});
    timeline_pins(line, 30, LAYER_MEMORY, PORT_MASK(1), levels_of_port(1, 0x0E));
    timeline_pins(line, 20, LAYER_NETS, PORT_MASK(1), levels_of_port(1, 0x00));
    timeline_pins(line, 20, LAYER_NETS, PORT_MASK(1), levels_of_port(1, 0x8E));
    timeline_pins(line, 5, LAYER_PULLS, PORT_MASK(1), levels_of_port(1, 0xFF));
    timeline_pins(line, 15, LAYER_BUS, PORT_MASK(1), levels_of_port(1, 0x00)); /* not owned */
    timeline_text(line, 25, TEXT, "gone at once");
    timeline_text(line, 25, TEXT, "");
    timeline_flush(line, 30);
    assert_int_equal(stream.batch->count, 5);
    timeline_flush(line, TIME_NEVER);

    const signal_change *const changes = stream.batch->changes;
    assert_int_equal(stream.batch->count, 6);
    assert_change(&changes[1], 10, PORT, 0xFF, 0x00);
    assert_change(&changes[3], 20, WIRE, 0, 1);
    assert_change(&changes[4], 20, PORT, 0x8E, 0x71);
    assert_change(&changes[5], 30, PORT, 0x8E, 0xF1); /* bit 7 is fought over */
    timeline_destroy(line);
    test_free(stream.batch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(entries_come_out_in_order_and_resolved)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
