/* What the simulator gets from source: labels, lines, and instructions as text. */
#include "sim/asm/disassembler.h"
#include "sim/image/image.h"
#include "tests/support/unit_test.h"

static const char source[] = "size equ 12\n"
                             "      org 12\n"
                             "flag: ds 1\n"
                             "      org 12\n"
                             "Main: nop\n"
                             ".wait jr nz,.wait\n"
                             "top equ $\n";

static const chip *z8611(void)
{
    failure why;
    return chip_named("z8611", &why);
}

static image *load_source(uint16_t offset)
{
    failure why;
    write_test_file("a.s", source);
    image *firmware = image_load("a.s", z8611(), offset, &why);
    assert_non_null(firmware);
    return firmware;
}

static void code_labels_are_shown_before_storage_and_constants_never(void **state)
{
    (void)state;
    image *firmware = load_source(0);
    uint16_t address;
    assert_string_equal(labels_at(firmware->labels, 12), "Main");
    assert_string_equal(labels_at(firmware->labels, 15), "top");
    assert_true(labels_find(firmware->labels, "FLAG", &address));
    assert_int_equal(address, 12);
    assert_false(labels_find(firmware->labels, "size", &address));
    assert_int_equal(firmware->lines[14], 6);
    image_destroy(firmware);
}

static void labels_move_with_the_image_and_reach_the_disassembly(void **state)
{
    (void)state;
    image *firmware = load_source(0x1000);
    label_table *all = labels_create();
    assert_true(labels_merge(all, firmware->labels));
    char text[INSTRUCTION_TEXT_SIZE];
    assert_int_equal(disassemble(z8611(), &firmware->bytes[0x100D], 0x100D, all, text), 2);
    assert_string_equal(text, "JR NZ,Main.wait");
    disassemble(z8611(), &firmware->bytes[0x100D], 0x100D, NULL, text);
    assert_string_equal(text, "JR NZ,100Dh");
    labels_destroy(all);
    image_destroy(firmware);
}

static void an_opcode_that_the_chip_lacks_is_one_byte_of_data(void **state)
{
    (void)state;
    const uint8_t wdt[INSTRUCTION_MAX_BYTES] = {0x5F};
    char text[INSTRUCTION_TEXT_SIZE];
    assert_int_equal(disassemble(z8611(), wdt, 0, NULL, text), 1);
    assert_string_equal(text, "DB 5Fh");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(code_labels_are_shown_before_storage_and_constants_never),
        test_in_folder(labels_move_with_the_image_and_reach_the_disassembly),
        cmocka_unit_test(an_opcode_that_the_chip_lacks_is_one_byte_of_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
