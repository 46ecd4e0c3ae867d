#include "sim/asm/encodings.h"

#include "sim/z8/opcodes.h"

/* clang-format off */
#define AT(kind, nibble) {SLOT_##kind, nibble}
#define LAYOUT(form, length, ...) static const operand_layout layout_##form = {length, {__VA_ARGS__}}

LAYOUT(NONE,    1, AT(NONE, 0));
LAYOUT(r,       1, AT(r, 0));
LAYOUT(R,       2, AT(R, 2));
LAYOUT(IR,      2, AT(IR, 2));
LAYOUT(RR,      2, AT(RR, 2));
LAYOUT(IRR,     2, AT(IRR, 2));
LAYOUT(IM,      2, AT(POINTER, 2));
LAYOUT(IA,      2, AT(IA, 2));
LAYOUT(DA,      3, AT(DA, 2));
LAYOUT(r_r,     2, AT(r, 2), AT(r, 3));
LAYOUT(r_Ir,    2, AT(r, 2), AT(Ir, 3));
LAYOUT(Ir_r,    2, AT(Ir, 2), AT(r, 3));
LAYOUT(r_R,     2, AT(r, 0), AT(R, 2));
LAYOUT(R_r,     2, AT(R_PLAIN, 2), AT(r, 0));
LAYOUT(r_IM,    2, AT(r, 0), AT(IM, 2));
LAYOUT(R_R,     3, AT(R, 4), AT(R, 2));
LAYOUT(R_IR,    3, AT(R, 4), AT(IR, 2));
LAYOUT(IR_R,    3, AT(IR, 4), AT(R, 2));
LAYOUT(IR_R_ds, 3, AT(IR, 2), AT(R, 4));
LAYOUT(R_IM,    3, AT(R, 2), AT(IM, 4));
LAYOUT(IR_IM,   3, AT(IR, 2), AT(IM, 4));
LAYOUT(RR_R,    3, AT(RR, 4), AT(R, 2));
LAYOUT(RR_IR,   3, AT(RR, 4), AT(IR, 2));
LAYOUT(RR_RR,   3, AT(RR, 4), AT(RR, 2));
LAYOUT(RR_IM,   3, AT(RR, 4), AT(IM, 2));
LAYOUT(RR_IML,  4, AT(RR, 2), AT(IML, 4));
LAYOUT(r_X,     3, AT(r, 2), AT(X, 4));
LAYOUT(X_r,     3, AT(X, 4), AT(r, 2));
LAYOUT(r_Irr,   2, AT(r, 2), AT(Irr, 3));
LAYOUT(Irr_r,   2, AT(Irr, 3), AT(r, 2));
LAYOUT(Ir_Irr,  2, AT(Ir, 2), AT(Irr, 3));
LAYOUT(Irr_Ir,  2, AT(Irr, 3), AT(Ir, 2));
LAYOUT(r_XS,    3, AT(r, 2), AT(XS, 4));
LAYOUT(XS_r,    3, AT(XS, 4), AT(r, 2));
LAYOUT(r_XL,    4, AT(r, 2), AT(XL, 4));
LAYOUT(XL_r,    4, AT(XL, 4), AT(r, 2));
LAYOUT(r_DA,    4, AT(r, 2), AT(DA_LOW_FIRST, 4));
LAYOUT(DA_r,    4, AT(DA_LOW_FIRST, 4), AT(r, 2));
LAYOUT(rb,      2, AT(r, 2), AT(BIT, 3));
LAYOUT(r0_Rb,   3, AT(r, 2), AT(R, 4), AT(BIT, 3));
LAYOUT(Rb_r0,   3, AT(R, 4), AT(BIT, 3), AT(r, 2));
LAYOUT(r_RA,    2, AT(r, 0), AT(RA, 2));
LAYOUT(cc_RA,   2, AT(cc, 0), AT(RA, 2));
LAYOUT(cc_DA,   3, AT(cc, 0), AT(DA, 2));
LAYOUT(RA_rb,   3, AT(RA, 4), AT(r, 2), AT(BIT, 3));
LAYOUT(r_Ir_RA, 3, AT(r, 3), AT(Ir, 2), AT(RA, 4));

#define OPCODE(code, name, form, ...) {#name, &layout_##form, code, 0xFF, 0, 0, false},
#define COLUMN(code, name, form, ...) {#name, &layout_##form, code, 0x0F, 0, 0, false},
#define SPLIT(code, mask, value, name, form, ...) {#name, &layout_##form, code, 0xFF, mask, value, false},
#define CMOS(code, name) {#name, &layout_NONE, code, 0xFF, 0, 0, true},

static const encoding z8_rows[] = {
#include "sim/z8/opcodes.def"
    CMOS(0x4F, WDH)
    CMOS(0x6F, STOP)
    CMOS(0x7F, HALT)
};

static const encoding super8_rows[] = {
#include "sim/super8/opcodes.def"
};

#undef OPCODE
#undef COLUMN
/* clang-format on */

encoding_table encodings_of(chip_family family)
{
    return family == FAMILY_Z8 ? (encoding_table){z8_rows, COUNT_OF(z8_rows)}
                               : (encoding_table){super8_rows, COUNT_OF(super8_rows)};
}

const encoding *encoding_of_bytes(chip_family family, const uint8_t *bytes)
{
    const encoding_table table = encodings_of(family);
    for (const encoding *row = table.rows; row < table.rows + table.count; row++) {
        if ((bytes[0] & row->code_mask) == row->code &&
            (bytes[1] & row->split_mask) == row->split_value)
            return row;
    }
    return NULL;
}

chip_feature encoding_needs(chip_family family, const encoding *row)
{
    static const struct {
        z8_mnemonic mnemonic;
        z8_form form;
    } opcodes[256] = {
#define OPCODE(code, name, form, ...) [code] = {Z8_##name, Z8_FORM_##form},
#define COLUMN OPCODE
#include "sim/z8/opcodes.def"
    };
    if (family != FAMILY_Z8)
        return (chip_feature)0;
    return z8_needs(opcodes[row->code].mnemonic, opcodes[row->code].form);
}

size_t layout_operands(const operand_layout *layout)
{
    size_t count = 0;
    while (count < OPERANDS_MAX && layout->slots[count].kind != SLOT_NONE)
        count++;
    return count;
}
