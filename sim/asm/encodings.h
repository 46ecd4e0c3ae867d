/* Both families' opcode tables as the assembler and the disassembler see them: which operands an
 * instruction takes, and where each goes in its bytes. */
#ifndef Z8WAVE_SIM_ASM_ENCODINGS_H
#define Z8WAVE_SIM_ASM_ENCODINGS_H

#include "sim/chips.h"

enum { OPERANDS_MAX = 3, INDEX_NIBBLE = 3, CONDITION_ALWAYS = 8 };
enum { WORKING_REGISTERS = 16, HALF_WINDOW = WORKING_REGISTERS / 2 };

typedef enum {
    SLOT_NONE,
    SLOT_r, /* a working register */
    SLOT_Ir,
    SLOT_Irr,
    SLOT_R,       /* any register; the escape nibble makes it a working one */
    SLOT_R_PLAIN, /* as SLOT_R, but the Z8 knows no escape here */
    SLOT_IR,
    SLOT_RR,
    SLOT_IRR,
    SLOT_IM,
    SLOT_IML,
    SLOT_POINTER, /* SRP's */
    SLOT_IA,
    SLOT_BIT,
    SLOT_DA,
    SLOT_DA_LOW_FIRST,
    SLOT_RA,
    SLOT_cc,
    SLOT_X, /* these three have their index at INDEX_NIBBLE */
    SLOT_XS,
    SLOT_XL,
} slot_kind;

typedef struct {
    slot_kind kind;
    uint8_t at; /* its first nibble, counting the opcode's high one as 0 */
} operand_slot;

typedef struct {
    uint8_t length;
    operand_slot slots[OPERANDS_MAX]; /* in the order that they are written */
} operand_layout;

typedef struct {
    const char *mnemonic;
    const operand_layout *layout;
    uint8_t code, code_mask;
    uint8_t split_mask, split_value; /* what the second byte must hold */
    bool cmos;                       /* of later Z8s, which are assembled for but not simulated */
} encoding;

typedef struct {
    const encoding *rows;
    size_t count;
} encoding_table;

encoding_table encodings_of(chip_family family);

/* The row that the first two bytes belong to, or NULL. */
const encoding *encoding_of_bytes(chip_family family, const uint8_t *bytes);

/* What a chip must have to run it, or 0. */
chip_feature encoding_needs(chip_family family, const encoding *row);

size_t layout_operands(const operand_layout *layout);

static inline const char *family_name(chip_family family)
{
    return family == FAMILY_Z8 ? "Z8" : "Super8";
}

static inline chip_family other_family(chip_family family)
{
    return family == FAMILY_Z8 ? FAMILY_SUPER8 : FAMILY_Z8;
}

/* An 8-bit register field from here to 15 above names a working register. */
static inline uint8_t working_escape(chip_family family)
{
    return family == FAMILY_Z8 ? 0xE0 : 0xC0;
}

#endif
