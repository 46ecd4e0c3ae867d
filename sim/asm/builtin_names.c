#include "sim/asm/builtin_names.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    uint8_t address;
    bool alias; /* never shown */
} named_register;

/* clang-format off */
#define NAME(name, address) {#name, address, false}
#define ALIAS(name, address) {#name, address, true}

static const named_register z8_registers[] = {
    NAME(P0, 0x00),    NAME(P1, 0x01),  NAME(P2, 0x02),  NAME(P3, 0x03),
    NAME(SIO, 0xF0),   NAME(TMR, 0xF1), NAME(T1, 0xF2),  NAME(PRE1, 0xF3),
    NAME(T0, 0xF4),    NAME(PRE0, 0xF5), NAME(P2M, 0xF6), NAME(P3M, 0xF7),
    NAME(P01M, 0xF8),  NAME(IPR, 0xF9), NAME(IRQ, 0xFA), NAME(IMR, 0xFB),
    NAME(FLAGS, 0xFC), NAME(RP, 0xFD),  NAME(SPH, 0xFE), NAME(SPL, 0xFF),
    ALIAS(SP, 0xFE),   {0},
};

static const named_register super8_registers[] = {
#define REGISTER(name, bank, address, ...) {#name, address, false},
#include "sim/super8/registers.def"
    ALIAS(SP, 0xD8),  ALIAS(IP, 0xDA),   ALIAS(C0C, 0xE2),  ALIAS(C1C, 0xE4),
    ALIAS(C0TC, 0xE2), ALIAS(C1TC, 0xE4), ALIAS(DC, 0xF0),  ALIAS(UBG, 0xF8),
    {0},
};
/* clang-format on */

static const char *const conditions[16][2] = {
    {"F"}, {"LT"}, {"LE"}, {"ULE"}, {"OV"},  {"MI"}, {"Z", "EQ"},  {"C", "ULT"},
    {"T"}, {"GE"}, {"GT"}, {"UGT"}, {"NOV"}, {"PL"}, {"NZ", "NE"}, {"NC", "UGE"},
};

static const named_register *registers_of(chip_family family)
{
    return family == FAMILY_Z8 ? z8_registers : super8_registers;
}

static bool numbered_register(const char *name, asm_value *value)
{
    const size_t letters = strspn(name, "R"), digits = strspn(name + letters, "0123456789");
    if (letters < 1 || letters > 2 || digits < 1 || digits > 3 || name[letters + digits] != '\0')
        return false;
    value->number = strtol(name + letters, NULL, 10);
    value->kind = value->number >= WORKING_REGISTERS ? VALUE_NUMBER
                  : letters == 1                     ? VALUE_WORKING
                                                     : VALUE_WORKING_PAIR;
    return value->number <= UINT8_MAX;
}

bool register_named(chip_family family, const char *name, asm_value *value)
{
    if (numbered_register(name, value))
        return true;
    for (const named_register *entry = registers_of(family); entry->name; entry++) {
        if (strcmp(entry->name, name) == 0) {
            *value = (asm_value){entry->address, VALUE_NUMBER};
            return true;
        }
    }
    return false;
}

void register_suggest(chip_family family, suggestion *guess)
{
    for (const named_register *entry = registers_of(family); entry->name; entry++)
        suggestion_offer(guess, entry->name);
}

const char *register_name(chip_family family, uint8_t address)
{
    const char *name = NULL;
    for (const named_register *entry = registers_of(family); entry->name; entry++) {
        if (entry->address != address || entry->alias)
            continue;
        if (name)
            return NULL;
        name = entry->name;
    }
    return name;
}

bool condition_named(const char *name, uint8_t *code)
{
    for (*code = 0; *code < COUNT_OF(conditions); ++*code) {
        const char *const *names = conditions[*code];
        if (strcmp(names[0], name) == 0 || (names[1] && strcmp(names[1], name) == 0))
            return true;
    }
    return false;
}

const char *condition_name(uint8_t code)
{
    return conditions[code][0];
}
