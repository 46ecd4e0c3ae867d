/* The datasheets' names for registers and conditions. Look-ups take upper case. */
#ifndef Z8WAVE_SIM_ASM_BUILTIN_NAMES_H
#define Z8WAVE_SIM_ASM_BUILTIN_NAMES_H

#include "pins/support/words.h"
#include "sim/asm/instruction.h"

/* R0-R15 and RR0-RR14 are working registers, and R16-R255 addresses, as are the control
 * registers' names. */
bool register_named(chip_family family, const char *name, asm_value *value);
void register_suggest(chip_family family, suggestion *guess);

/* NULL if it has no name, or one in each of the Super8's banks. */
const char *register_name(chip_family family, uint8_t address);

bool condition_named(const char *name, uint8_t *code);
const char *condition_name(uint8_t code);

#endif
