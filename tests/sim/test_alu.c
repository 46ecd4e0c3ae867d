/* The flags for every operand, against their definitions in plain arithmetic. */
#include "sim/alu.h"
#include "tests/support/unit_test.h"

static int as_signed(int byte)
{
    return byte < 128 ? byte : byte - 256;
}

static int defined_flags(int a, int b, int carry, int sign)
{
    const int whole = a + sign * (b + carry), low = a % 16 + sign * (b % 16 + carry);
    const int signed_whole = as_signed(a) + sign * (as_signed(b) + carry),
              result = (whole + 256) % 256;
    return (whole != result ? FLAG_C : 0) | (result == 0 ? FLAG_Z : 0) |
           (result >= 128 ? FLAG_S : 0) | (signed_whole != as_signed(result) ? FLAG_V : 0) |
           (sign < 0 ? FLAG_D : 0) | (low < 0 || low > 15 ? FLAG_H : 0);
}

static void addition_and_subtraction(void **state)
{
    (void)state;
    for (int all = 0; all < 2 * 256 * 256; all++) {
        const uint8_t a = (uint8_t)all, b = (uint8_t)(all >> 8), carry = (uint8_t)(all >> 16);
        uint8_t added = carry ? 0xFF : 0x03, subtracted = added;
        assert_int_equal(alu_add(&added, a, b, true), (a + b + carry) % 256);
        assert_int_equal(added, defined_flags(a, b, carry, 1) | 0x03);
        assert_int_equal(alu_subtract(&subtracted, a, b, true), (a - b - carry + 256) % 256);
        assert_int_equal(subtracted, defined_flags(a, b, carry, -1) | 0x03);
    }
}

static uint8_t bcd(int number)
{
    return (uint8_t)(number / 10 * 16 + number % 10);
}

static void decimal_adjust(void **state)
{
    (void)state;
    for (int all = 0; all < 100 * 100; all++) {
        const int a = all / 100, b = all % 100;
        uint8_t flags = 0;
        assert_int_equal(alu_decimal_adjust(&flags, alu_add(&flags, bcd(a), bcd(b), false)),
                         bcd((a + b) % 100));
        assert_int_equal((flags & FLAG_C) != 0, a + b > 99);
        assert_int_equal(alu_decimal_adjust(&flags, alu_subtract(&flags, bcd(a), bcd(b), false)),
                         bcd((a - b + 100) % 100));
        assert_int_equal((flags & FLAG_C) != 0, a < b);
    }
}

static void conditions_after_a_comparison(void **state)
{
    (void)state;
    for (int all = 0; all < 256 * 256; all++) {
        const uint8_t a = (uint8_t)all, b = (uint8_t)(all >> 8);
        const int difference = as_signed(a) - as_signed(b);
        const bool truth[8] = {false,
                               difference < 0,
                               difference <= 0,
                               a <= b,
                               difference < -128 || difference > 127,
                               (uint8_t)(a - b) >= 128,
                               a == b,
                               a < b};
        uint8_t flags = 0;
        alu_compare(&flags, a, b);
        for (uint8_t condition = 0; condition < 16; condition++)
            assert_int_equal(condition_holds(flags, condition),
                             truth[condition % 8] != (condition >= 8));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addition_and_subtraction),
        cmocka_unit_test(decimal_adjust),
        cmocka_unit_test(conditions_after_a_comparison),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
