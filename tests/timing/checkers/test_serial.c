/* Frames are written as their bits, in the order sent. The chip's rate is 10,000 baud. */
#include <stdlib.h>

#include "tests/timing/checkers/port_rig.h"

#define BIT (100 * PS_PER_US)
#define END (100 * BIT)

static pin_use uart(uint8_t data_bits, serial_parity parity)
{
    const serial_format format = {.bit_time = BIT, .data_bits = data_bits, .parity = parity};
    pin_use use = {.transmit = format, .receive = format, .interrupt_inputs = PIN_MASK(PIN_P30)};
    use.transmit.line = PIN_P37;
    use.receive.line = PIN_P30;
    return use;
}

static void open_z8(port_rig *bench, pin_use use)
{
    port_rig_open(bench, (chip_speed){FAMILY_Z8, 8, 8000000}, &use, NULL);
}

static void send(port_rig *bench, pin line, time_ps start, time_ps bit_time, const char *bits)
{
    for (; *bits; bits++, start += bit_time)
        port_rig_set(bench, start, line, *bits == '1');
}

static void expect(pin_use use, pin line, time_ps bit_time, const char *bits, const char *broken,
                   const char *noted)
{
    port_rig bench;
    open_z8(&bench, use);
    send(&bench, line, BIT, bit_time, bits);
    assert_string_equal(port_rig_violations(&bench, END), broken);
    if (noted)
        assert_non_null(port_rig_note(&bench, noted));
    port_rig_close(&bench);
}

static void framing_and_parity(void **state)
{
    (void)state;
    expect(uart(8, PARITY_NONE), PIN_P30, BIT, "01000001010100000101", "", NULL);
    expect(uart(8, PARITY_NONE), PIN_P30, BIT, "01000001001", "framing", NULL);
    expect(uart(8, PARITY_NONE), PIN_P30, BIT, "000000000001", "framing", NULL);
    expect(uart(7, PARITY_ODD), PIN_P30, BIT, "0100000111", "", NULL);
    expect(uart(7, PARITY_ODD), PIN_P30, BIT, "0100000101", "parity", NULL);
    expect(uart(5, PARITY_EVEN), PIN_P30, BIT, "01000011", "", NULL);
    expect(uart(5, PARITY_EVEN), PIN_P30, BIT, "01000001", "parity", NULL);
}

/* 7/16 of a bit over 9.5 bits is 4.6053%. */
static void the_senders_rate(void **state)
{
    (void)state;
    static const char letter_u[] = "0101010101";
    const pin_use use = uart(8, PARITY_NONE);
    for (int sign = -1; sign <= 1; sign += 2) {
        expect(use, PIN_P30, BIT + sign * 4605263, letter_u, "", "baud");
        expect(use, PIN_P30, BIT + sign * 4605264, letter_u, "baud", NULL);
    }
    expect(use, PIN_P30, BIT / 12, letter_u, "baud", NULL);

    port_rig bench;
    open_z8(&bench, use);
    send(&bench, PIN_P30, BIT, BIT * 100 / 102, letter_u);
    port_rig_violations(&bench, END);
    assert_contains(port_rig_note(&bench, "baud")->text, "10200 baud is 2.00% faster than 10000");
    port_rig_close(&bench);
}

static void what_firmware_does_on_purpose_is_a_note(void **state)
{
    (void)state;
    const pin_use use = uart(8, PARITY_NONE);
    expect(use, PIN_P37, BIT, "000000000000000001", "", "break-sent");
    expect(use, PIN_P37, BIT / 4, "00001111100001111", "", "abandoned-frame");
    expect(use, PIN_P30, BIT / 4, "01", "", "false-start");
}

static void a_recorded_transmitter_can_be_wrong(void **state)
{
    (void)state;
    pin_use use = uart(8, PARITY_NONE);
    expect(use, PIN_P37, BIT, "01000001001", "", "abandoned-frame");
    use.transmit.assumed = true;
    expect(use, PIN_P37, BIT, "01000001001", "framing", NULL);
}

static void a_change_of_rate_spoils_only_its_own_frame(void **state)
{
    (void)state;
    port_rig bench;
    pin_use use = uart(8, PARITY_NONE);
    open_z8(&bench, use);
    send(&bench, PIN_P30, BIT, BIT, "0101");
    use.receive.bit_time = BIT / 2;
    port_checkers_use(bench.checkers, 5 * BIT, &use);
    send(&bench, PIN_P30, 5 * BIT, BIT, "010001");
    send(&bench, PIN_P30, 12 * BIT, BIT / 2, "0101010101");
    assert_string_equal(port_rig_violations(&bench, END), "");
    assert_non_null(port_rig_note(&bench, "format-changed"));
    assert_int_equal(port_rig_row(&bench, "serial", "framing")->count, 1);
    port_rig_close(&bench);
}

static void characters_are_shown_from_their_start_bit(void **state)
{
    (void)state;
    static const signal_info shown = {.name = "rx_char"};
    change_stream stream = {.batch = calloc(1, sizeof(change_batch))};
    assert_non_null(stream.batch);
    const port_signals signals = {.line = timeline_create(&shown, 1, &stream),
                                  .tx_char = NO_SIGNAL};
    timeline_begin_at(signals.line, 0);
    port_rig bench;
    const pin_use use = uart(8, PARITY_NONE);
    port_rig_open(&bench, (chip_speed){FAMILY_Z8, 8, 8000000}, &use, &signals);
    send(&bench, PIN_P30, BIT, BIT, "01000");
    assert_true(port_checkers_advance(bench.checkers, 6 * BIT) == BIT);
    send(&bench, PIN_P30, 6 * BIT, BIT, "00101010000010101011000010111111111");
    port_rig_violations(&bench, END);
    timeline_flush(signals.line, TIME_NEVER);

    static const char *const texts[] = {"", "A", "", "A", "", "\\r", "", "0xFF", ""};
    assert_int_equal(stream.batch->count, COUNT_OF(texts));
    for (size_t i = 1; i < COUNT_OF(texts); i += 2) {
        const signal_change *const change = &stream.batch->changes[i];
        assert_true(change->time == BIT + (time_ps)(i / 2) * 10 * BIT);
        assert_int_equal(change->text_length, strlen(texts[i]));
        assert_memory_equal(stream.batch->text + change->text_at, texts[i], strlen(texts[i]));
    }
    port_rig_close(&bench);
    timeline_destroy(signals.line);
    free(stream.batch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(framing_and_parity),
        cmocka_unit_test(the_senders_rate),
        cmocka_unit_test(what_firmware_does_on_purpose_is_a_note),
        cmocka_unit_test(a_recorded_transmitter_can_be_wrong),
        cmocka_unit_test(a_change_of_rate_spoils_only_its_own_frame),
        cmocka_unit_test(characters_are_shown_from_their_start_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
