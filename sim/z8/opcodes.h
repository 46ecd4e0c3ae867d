/* The Z8's instruction set as data; the rows are in opcodes.def. */
#ifndef Z8WAVE_SIM_Z8_OPCODES_H
#define Z8WAVE_SIM_Z8_OPCODES_H

#include "sim/alu.h"
#include "sim/chips.h"

typedef enum {
    ALU_MNEMONICS(Z8),
    Z8_CALL,
    Z8_CCF,
    Z8_CLR,
    Z8_DECW,
    Z8_DI,
    Z8_DJNZ,
    Z8_EI,
    Z8_INCW,
    Z8_IRET,
    Z8_JP,
    Z8_JR,
    Z8_LD,
    Z8_LDC,
    Z8_LDCI,
    Z8_LDE,
    Z8_LDEI,
    Z8_NOP,
    Z8_POP,
    Z8_PUSH,
    Z8_RCF,
    Z8_RET,
    Z8_SCF,
    Z8_SRP,
    Z8_WDT,
} z8_mnemonic;

/* Destination then source, in the datasheet's notation: r is a working register, R any register,
 * I indirect, rr a pair. Comments give the bytes after the opcode, d:s being two nibbles. */
typedef enum {
    Z8_FORM_NONE,
    Z8_FORM_r,     /* in the opcode */
    Z8_FORM_R,     /* d */
    Z8_FORM_IR,    /* d */
    Z8_FORM_RR,    /* d */
    Z8_FORM_IRR,   /* d */
    Z8_FORM_IM,    /* n */
    Z8_FORM_DA,    /* high low */
    Z8_FORM_r_r,   /* d:s */
    Z8_FORM_r_Ir,  /* d:s */
    Z8_FORM_Ir_r,  /* d:s */
    Z8_FORM_r_R,   /* s */
    Z8_FORM_R_r,   /* d, in which Ex is no working register */
    Z8_FORM_r_IM,  /* n */
    Z8_FORM_R_R,   /* s d */
    Z8_FORM_R_IR,  /* s d */
    Z8_FORM_IR_R,  /* s d */
    Z8_FORM_R_IM,  /* d n */
    Z8_FORM_IR_IM, /* d n */
    Z8_FORM_r_X,   /* r:index base */
    Z8_FORM_X_r,   /* r:index base */
    Z8_FORM_r_Irr, /* r:rr, as are the next three */
    Z8_FORM_Irr_r,
    Z8_FORM_Ir_Irr,
    Z8_FORM_Irr_Ir,
    Z8_FORM_r_RA,  /* offset */
    Z8_FORM_cc_RA, /* offset */
    Z8_FORM_cc_DA, /* high low */
} z8_form;

/* The cycles that open an instruction: F fetches one of its bytes, f fetches the byte after it
 * and throws that away, a has AS only. */
typedef enum { Z8_FETCH_Fa, Z8_FETCH_Ff, Z8_FETCH_FF, Z8_FETCH_FFf, Z8_FETCH_FFF } z8_fetches;

typedef struct {
    z8_mnemonic mnemonic;
    z8_form form;
    uint8_t clocks;
    uint8_t more_clocks; /* for a jump taken, or a PUSH on the external stack */
    uint8_t pipeline;    /* clocks after the end at which the result lands */
    z8_fetches fetches;
    uint8_t transfer_at; /* the clock of its first data or stack transfer; the others follow */
} z8_opcode;

#define Z8_ROW(name, operands, execution, more, lands, opening, transfer)                          \
    {                                                                                              \
        Z8_##name, Z8_FORM_##operands, execution, more, lands, Z8_FETCH_##opening, transfer        \
    }

/* An undefined opcode runs as this. */
#define Z8_UNDEFINED_ROW Z8_ROW(UNDEFINED, NONE, 6, 0, 0, Fa, 0)

/* As this chip has it: the Z08617 adds WDT, and lacks the transfers that need a bus. */
z8_opcode z8_opcode_of(const chip *part, uint8_t code);

static inline uint8_t z8_length(z8_fetches fetches)
{
    return fetches == Z8_FETCH_FFF ? 3 : fetches >= Z8_FETCH_FF ? 2 : 1;
}

/* The fetches that make a transfer, discarded ones included. */
static inline uint8_t z8_fetch_count(z8_fetches fetches)
{
    return fetches >= Z8_FETCH_FFf ? 3 : fetches >= Z8_FETCH_Ff ? 2 : 1;
}

/* Whether only some chips have the instruction, and the feature that they have. */
static inline chip_feature z8_needs(z8_mnemonic mnemonic, z8_form form)
{
    const bool stores = form == Z8_FORM_Irr_r || form == Z8_FORM_Irr_Ir;
    if (mnemonic == Z8_LDE || mnemonic == Z8_LDEI || stores)
        return HAS_BUS;
    return mnemonic == Z8_WDT ? HAS_WATCHDOG : (chip_feature)0;
}

#endif
