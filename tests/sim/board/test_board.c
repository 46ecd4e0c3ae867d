#include "tests/support/unit_test.h"

#include <string.h>

#include "sim/board/board.h"

static board *read_board(const char *text, board_request request)
{
    failure why = {""};
    text_reader *const reader = text_reader_of_bytes("top/board.ini", text, strlen(text), &why);
    board *const layout = board_read(&request, reader, &why);
    text_reader_close(reader);
    assert_string_equal(layout ? "" : why.text, "");
    return layout;
}

static void memories_take_their_parts_and_keys_in_any_order(void **state)
{
    (void)state;
    board *const layout = read_board("[memory ee]\ntDF = 5ns\nrange = 4000-7FFF\nspace = data\n"
                                     "load = table.bin@4100\npart = at28c64b-15pu\n"
                                     "[memory rom]\ntype = rom\nrange = 4000-400F\nsize = 2K\n"
                                     "space = program\nfill = 0x02\n",
                                     (board_request){0});
    const board_memory *const eeprom = &layout->memories[0], *const rom = &layout->memories[1];
    assert_int_equal(eeprom->timing.type, MEMORY_EEPROM);
    assert_int_equal(eeprom->size, 8192);
    assert_int_equal(eeprom->timing.page_size, 64);
    assert_int_equal(eeprom->timing.figures[MEMORY_tDF].time, 5000);
    assert_int_equal(eeprom->timing.figures[MEMORY_tWC].time, 10 * PS_PER_MS);
    assert_false(eeprom->timing.decode_needs_low_address);
    assert_true(rom->timing.decode_needs_low_address && rom->has_fill && rom->fill == 2);
    assert_int_equal(rom->size, 2048);
    const board_load *const load = &layout->loads[0];
    assert_string_equal(load->path, "top/table.bin");
    assert_true(load->has_memory && load->space == SPACE_DATA && load->address == 0x4100);
    board_destroy(layout);
}

static void devices_and_pins_are_read(void **state)
{
    (void)state;
    board *const layout = read_board(
        "[console]\ndata = FF00\nstatus = FF01\ntx_ready = 0x05\n[terminal]\nbaud = 300\n"
        "[pins]\npull_up = P2, p31\npull_down = P0\nwire = P36 P31\nwire = P35 P32 P33\n"
        "[handshake adc]\nport = p1\nrole = source\nfile = in.bin\nmode = strobe\nhold = 1us\n",
        (board_request){0});
    assert_int_equal(layout->memory_count, 0);
    assert_true(layout->console.status == 0xFF01 && layout->console.tx_ready == 5);
    assert_int_equal(layout->baud, 300);
    assert_int_equal(layout->pull_up, PORT_MASK(2) | PIN_MASK(PIN_P31));
    assert_int_equal(layout->pull_down, PORT_MASK(0));
    assert_int_equal(layout->wire_count, 3);
    assert_true(layout->wires[2].a == PIN_P35 && layout->wires[2].b == PIN_P33);
    const board_peer *const adc = &layout->peers[0];
    assert_true(adc->port == 1 && adc->source && adc->strobe_only);
    assert_string_equal(adc->file, "top/in.bin");
    assert_true(adc->hold.time == PS_PER_US && adc->setup.standing != FIGURE_KNOWN);
    board_destroy(layout);
}

static void options_override_the_file(void **state)
{
    (void)state;
    static const char text[] =
        "[terminal]\nbaud = 300\n[cpu]\nchip = z8601\nclock = 4MHz\nload = a.hex\n";
    const char *const loads[] = {"me@home/b.hex", "c.bin@data:$100"};
    board *const layout = read_board(text, (board_request){.chip = "Z8611",
                                                           .romless = true,
                                                           .clock_hz = 10000000,
                                                           .baud = 1200,
                                                           .loads = loads,
                                                           .load_count = 2});
    assert_string_equal(layout->chip->name, "z8681");
    assert_true(layout->speed.clock_hz == 10000000 && layout->speed.grade == 12);
    assert_int_equal(layout->baud, 1200);
    assert_string_equal(layout->loads[0].path, "top/a.hex");
    assert_string_equal(layout->loads[1].path, "me@home/b.hex");
    assert_string_equal(layout->loads[2].path, "c.bin");
    assert_true(layout->loads[2].space == SPACE_DATA && layout->loads[2].address == 0x100);
    board_destroy(layout);
}

static void the_default_board_has_what_its_chip_needs(void **state)
{
    (void)state;
    static const struct {
        const char *chip;
        size_t memories;
        pin_mask pull_down;
    } cases[] = {{"z8611", 1, 0}, {"z8681", 1, 0xFF}, {"z8671", 3, 0}, {"z08617", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        failure why;
        board *const layout = board_create(&(board_request){.chip = cases[i].chip}, &why);
        assert_int_equal(layout->memory_count, cases[i].memories);
        assert_int_equal(layout->pull_down, cases[i].pull_down);
        if (cases[i].memories > 1)
            assert_true(layout->memories[1].first == 0xFFFD && layout->memories[1].fill == 2);
        board_destroy(layout);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memories_take_their_parts_and_keys_in_any_order),
        cmocka_unit_test(devices_and_pins_are_read),
        cmocka_unit_test(options_override_the_file),
        cmocka_unit_test(the_default_board_has_what_its_chip_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
