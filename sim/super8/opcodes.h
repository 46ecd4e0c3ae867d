/* The Super8's instruction set as data; the rows are in opcodes.def. */
#ifndef Z8WAVE_SIM_SUPER8_OPCODES_H
#define Z8WAVE_SIM_SUPER8_OPCODES_H

#include "sim/alu.h"

typedef enum {
    ALU_MNEMONICS(SUPER8),
    SUPER8_BAND,
    SUPER8_BCP,
    SUPER8_BITC,
    SUPER8_BITR,
    SUPER8_BITS,
    SUPER8_BOR,
    SUPER8_BTJRF,
    SUPER8_BTJRT,
    SUPER8_BXOR,
    SUPER8_CALL,
    SUPER8_CCF,
    SUPER8_CLR,
    SUPER8_CPIJE,
    SUPER8_CPIJNE,
    SUPER8_DECW,
    SUPER8_DI,
    SUPER8_DIV,
    SUPER8_DJNZ,
    SUPER8_EI,
    SUPER8_ENTER,
    SUPER8_EXIT,
    SUPER8_INCW,
    SUPER8_IRET,
    SUPER8_JP,
    SUPER8_JR,
    SUPER8_LD,
    SUPER8_LDB,
    SUPER8_LDC,
    SUPER8_LDCD,
    SUPER8_LDCI,
    SUPER8_LDCPD,
    SUPER8_LDCPI,
    SUPER8_LDE,
    SUPER8_LDED,
    SUPER8_LDEI,
    SUPER8_LDEPD,
    SUPER8_LDEPI,
    SUPER8_LDW,
    SUPER8_MULT,
    SUPER8_NEXT,
    SUPER8_NOP,
    SUPER8_POP,
    SUPER8_POPUD,
    SUPER8_POPUI,
    SUPER8_PUSH,
    SUPER8_PUSHUD,
    SUPER8_PUSHUI,
    SUPER8_RCF,
    SUPER8_RET,
    SUPER8_SB0,
    SUPER8_SB1,
    SUPER8_SCF,
    SUPER8_SRP,
    SUPER8_SRP0,
    SUPER8_SRP1,
    SUPER8_WFI,
} super8_mnemonic;

/* Destination then source, in the datasheet's notation; a form named as one of the Z8's has the
 * same bytes. Comments give the bytes after the opcode, d:s being two nibbles. In the nibbles p and
 * b, bit 0 belongs to the opcode: p is a pair's number, b twice a bit's. */
typedef enum {
    SUPER8_FORM_NONE,
    SUPER8_FORM_r,       /* in the opcode */
    SUPER8_FORM_R,       /* d */
    SUPER8_FORM_IR,      /* d */
    SUPER8_FORM_RR,      /* d */
    SUPER8_FORM_IRR,     /* d */
    SUPER8_FORM_IM,      /* n */
    SUPER8_FORM_IA,      /* n: the address of the word that holds the target */
    SUPER8_FORM_DA,      /* high low */
    SUPER8_FORM_r_r,     /* d:s */
    SUPER8_FORM_r_Ir,    /* d:s */
    SUPER8_FORM_Ir_r,    /* d:s */
    SUPER8_FORM_r_R,     /* s */
    SUPER8_FORM_R_r,     /* d */
    SUPER8_FORM_r_IM,    /* n */
    SUPER8_FORM_R_R,     /* s d */
    SUPER8_FORM_R_IR,    /* s d */
    SUPER8_FORM_IR_R,    /* s d */
    SUPER8_FORM_IR_R_ds, /* d s */
    SUPER8_FORM_R_IM,    /* d n */
    SUPER8_FORM_IR_IM,   /* d n */
    SUPER8_FORM_RR_R,    /* s d */
    SUPER8_FORM_RR_IR,   /* s d */
    SUPER8_FORM_RR_RR,   /* s d */
    SUPER8_FORM_RR_IM,   /* n d */
    SUPER8_FORM_RR_IML,  /* d high low */
    SUPER8_FORM_r_X,     /* r:index base */
    SUPER8_FORM_X_r,     /* r:index base */
    SUPER8_FORM_r_Irr,   /* r:p */
    SUPER8_FORM_Irr_r,   /* r:p */
    SUPER8_FORM_r_XS,    /* r:p signed-offset */
    SUPER8_FORM_XS_r,    /* r:p signed-offset */
    SUPER8_FORM_r_XL,    /* r:p low high */
    SUPER8_FORM_XL_r,    /* r:p low high */
    SUPER8_FORM_r_DA,    /* r:0 low high */
    SUPER8_FORM_DA_r,    /* r:0 low high */
    SUPER8_FORM_rb,      /* r:b */
    SUPER8_FORM_r0_Rb,   /* r:b R */
    SUPER8_FORM_Rb_r0,   /* r:b R */
    SUPER8_FORM_r_RA,    /* offset */
    SUPER8_FORM_cc_RA,   /* offset */
    SUPER8_FORM_cc_DA,   /* high low */
    SUPER8_FORM_RA_rb,   /* r:b offset */
    SUPER8_FORM_r_Ir_RA, /* s:d offset */
} super8_form;

enum { SUPER8_MAX_TRANSFERS = 5 }; /* an interrupt's */

/* Its bytes are fetched at clocks 0, 3, 6 and 9. */
typedef struct {
    super8_mnemonic mnemonic;
    super8_form form;
    uint8_t length;
    uint8_t clocks;
    /* For a jump taken, a PUSH on the external stack, a divisor other than 0, or an IRET from a
     * normal interrupt (one from a fast interrupt makes no transfer but its opcode's). */
    uint8_t more_clocks;
    bool discards; /* the byte after its last is fetched too, and thrown away */
    /* The clock at which each memory or stack transfer starts, in order; 0 where there is none. */
    uint8_t transfer_at[SUPER8_MAX_TRANSFERS];
} super8_opcode;

#define SUPER8_ROW(name, operands, run, bytes, execution, more, discarding, ...)                   \
    {                                                                                              \
        SUPER8_##name, SUPER8_FORM_##operands, bytes, execution, more, discarding,                 \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

#endif
