#include "sim/chips.h"

#include "pins/support/words.h"

#define PORT_PINS (PORT_MASK(0) | PORT_MASK(1) | PORT_MASK(2) | PORT_MASK(3))
#define CLOCK_PINS (PIN_MASK(PIN_RESET) | PIN_MASK(PIN_XTAL1))
#define STROBES (PIN_MASK(PIN_AS) | PIN_MASK(PIN_DS) | PIN_MASK(PIN_RW))
#define STATUS_PINS (PIN_MASK(PIN_SYNC) | PIN_MASK(PIN_SCLK) | PIN_MASK(PIN_IACK))
#define MDS PIN_MASK(PIN_MDS)
#define NMOS_Z8 (HAS_BUS | HAS_UART | HAS_HANDSHAKE)

#define GRADE_8                                                                                    \
    {                                                                                              \
        8, 1000000, 8000000                                                                        \
    }
/* TpC down to 80 ns in the datasheet of the Z8601, Z8603, Z8611 and Z8613; 83 ns in the Z8612's. */
#define GRADE_12_5                                                                                 \
    {                                                                                              \
        12, 1000000, 12500000                                                                      \
    }
#define GRADE_12                                                                                   \
    {                                                                                              \
        12, 1000000, 12048192                                                                      \
    }

#define Z8(extra_features, extra_pins)                                                             \
    .family = FAMILY_Z8, .features = NMOS_Z8 | (extra_features), .clock_divider = 2,               \
    .pins = PORT_PINS | CLOCK_PINS | STROBES | (extra_pins),                                       \
    .fixed_outputs = PORT_BITS(3, 0xF0) | STROBES | (extra_pins)

#define SUPER8(extra_features, extra_pins)                                                         \
    .family = FAMILY_SUPER8, .features = NMOS_Z8 | HAS_WAIT | (extra_features),                    \
    .clock_divider = 2, .default_hz = 12000000, .grades = {{12, 0, 12000000}, {20, 0, 20000000}},  \
    .pins = PORT_PINS | PORT_MASK(4) | CLOCK_PINS | STROBES | (extra_pins),                        \
    .fixed_outputs = STROBES | (extra_pins)

static const chip chips[] = {
    {"z8601", "2K mask ROM", Z8(0, 0), .rom_size = 0x800, .package_pins = 40, .default_hz = 8000000,
     .grades = {GRADE_8, GRADE_12_5}},
    {"z8603", "2716 in a piggyback socket", Z8(HAS_SOCKET, MDS), .rom_size = 0x800,
     .package_pins = 40, .default_hz = 8000000, .grades = {GRADE_8, GRADE_12_5}},
    {"z8611", "4K mask ROM", Z8(HAS_ROMLESS_PIN, 0), .rom_size = 0x1000, .package_pins = 40,
     .default_hz = 8000000, .grades = {GRADE_8, GRADE_12_5}, .romless_twin = "z8681"},
    {"z8612", "4K on a memory port", Z8(HAS_SOCKET | HAS_STATUS_PINS, MDS | STATUS_PINS),
     .rom_size = 0x1000, .package_pins = 64, .default_hz = 8000000, .grades = {GRADE_8, GRADE_12}},
    {"z8613", "2732 in a piggyback socket", Z8(HAS_SOCKET, MDS), .rom_size = 0x1000,
     .package_pins = 40, .default_hz = 8000000, .grades = {GRADE_8, GRADE_12_5}},
    {"z8671", "2K ROM with BASIC/Debug", Z8(HAS_BASIC, 0), .rom_size = 0x800, .package_pins = 40,
     .default_hz = 7372800, .grades = {GRADE_8}},
    {"z8681", "ROMless", Z8(0, 0), .package_pins = 40, .default_hz = 8000000,
     .grades = {GRADE_8, GRADE_12_5}},
    {"z08617", "4K ROM keyboard controller", .family = FAMILY_Z8, .features = HAS_WATCHDOG,
     .rom_size = 0x1000, .package_pins = 40, .clock_divider = 1, .default_hz = 5000000,
     .grades = {{8, 0, 5000000}},
     .pins = PORT_PINS | CLOCK_PINS | PIN_MASK(PIN_SCLK) | PIN_MASK(PIN_WDTOUT),
     .fixed_outputs = PORT_BITS(3, 0xF0) | PIN_MASK(PIN_SCLK) | PIN_MASK(PIN_WDTOUT),
     .open_drain = PORT_MASK(0) | PORT_MASK(1),
     .pull_ups = PORT_BITS(2, 0xC0) | PORT_BITS(3, 0x0F) | PIN_MASK(PIN_RESET),
     .input_pull_ups = PORT_BITS(0, 0x0F) | PORT_BITS(2, 0x30), .reset_delay_us = 150000,
     .clock_tolerance_percent = 10},
    {"z8800", "Super8, ROMless", SUPER8(0, 0), .package_pins = 48},
    {"z8801", "Super8, ROMless", SUPER8(0, 0), .package_pins = 44},
    {"z8820", "Super8, 8K mask ROM", SUPER8(HAS_ROMLESS_PIN, 0), .rom_size = 0x2000,
     .package_pins = 48, .romless_twin = "z8800"},
    {"z8822", "Super8, 2764 in a piggyback socket", SUPER8(HAS_SOCKET, MDS), .rom_size = 0x2000,
     .package_pins = 48},
};

enum { NAME_LIST_SIZE = 128 };

size_t chip_count(void)
{
    return COUNT_OF(chips);
}

const chip *chip_at(size_t index)
{
    return &chips[index];
}

/* Zilog prints the same part as Z8611 and as Z08611. */
static const char *chip_number(const char *name)
{
    name += name[0] == 'z' || name[0] == 'Z';
    return name + (name[0] == '0');
}

const chip *chip_named(const char *name, failure *why)
{
    suggestion guess = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (same_word(chip_number(name), chip_number(chips[i].name)))
            return &chips[i];
        suggestion_offer(&guess, chips[i].name);
    }
    if (guess.best)
        failure_set(why, "unknown chip '%s'; did you mean %s? See 'z8wave list chips'", name,
                    guess.best);
    else
        failure_set(why, "unknown chip '%s'; see 'z8wave list chips'", name);
    return NULL;
}

static void list_chip(char names[NAME_LIST_SIZE], const chip *part)
{
    append_text(names, NAME_LIST_SIZE, "%s%s", names[0] ? ", " : "", part->name);
}

static bool require(const chip *part, uint32_t features, pin_mask pins, const char *what,
                    failure *why)
{
    char names[NAME_LIST_SIZE] = "";
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if ((features & ~chips[i].features) != 0 || (pins & ~chips[i].pins) != 0)
            continue;
        if (&chips[i] == part)
            return true;
        list_chip(names, &chips[i]);
    }
    return FAIL(why, "the %s has no %s; chips that have it: %s", part->name, what,
                names[0] ? names : "none");
}

bool chip_require(const chip *part, chip_feature feature, const char *what, failure *why)
{
    return require(part, (uint32_t)feature, 0, what, why);
}

bool chip_require_pins(const chip *part, pin_mask pins, const char *what, failure *why)
{
    return require(part, 0, pins, what, why);
}

static const chip_grade *numbered_grade(const chip *part, uint8_t number)
{
    for (const chip_grade *grade = part->grades; grade->number != 0; grade++) {
        if (grade->number == number)
            return grade;
    }
    return NULL;
}

const chip_grade *chip_grade_for(const chip *part, uint8_t number, uint32_t clock_hz, failure *why)
{
    const chip_grade *grade = part->grades;
    if (number == 0) {
        while (clock_hz > grade->max_hz && grade[1].number != 0)
            grade++;
        return grade;
    }
    if (numbered_grade(part, number))
        return numbered_grade(part, number);

    char own[16] = "", names[NAME_LIST_SIZE] = "";
    for (; grade->number != 0; grade++)
        append_text(own, sizeof own, "%s%u", own[0] ? " or " : "", grade->number);
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (numbered_grade(&chips[i], number))
            list_chip(names, &chips[i]);
    }
    failure_set(why, "the %s was not made in grade %u: use %s; chips of grade %u: %s", part->name,
                number, own, number, names[0] ? names : "none");
    return NULL;
}

bool chip_handshake_pins(const chip *part, uint8_t port, bool input, pin *dav, pin *rdy)
{
    static const struct {
        pin in, out;
    } control[][PORT_COUNT] = {
        [FAMILY_Z8] = {{PIN_P32, PIN_P35}, {PIN_P33, PIN_P34}, {PIN_P31, PIN_P36}},
        [FAMILY_SUPER8] = {{PIN_P34, PIN_P35}, {PIN_P24, PIN_P25}, [4] = {PIN_P24, PIN_P25}},
    };
    if (!chip_has(part, HAS_HANDSHAKE) || port >= PORT_COUNT || !control[part->family][port].in)
        return false;
    *dav = input ? control[part->family][port].in : control[part->family][port].out;
    *rdy = input ? control[part->family][port].out : control[part->family][port].in;
    return true;
}
