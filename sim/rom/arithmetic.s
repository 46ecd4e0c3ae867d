; Sixteen-bit arithmetic, which wraps.

; ACC = ACC times the value on the expression stack.
multiply:
        CALL    pop_value
        LD      PTR_HI,ACC_HI
        LD      PTR_LO,ACC_LO
        LD      CHAR,#16                ; as many shifts push out what ACC held
multiply_bit:
        ADD     ACC_LO,ACC_LO
        RLC     ACC_HI
        RLC     ARG_LO
        RLC     ARG_HI
        JR      NC,multiply_next
        ADD     ACC_LO,PTR_LO
        ADC     ACC_HI,PTR_HI
multiply_next:
        DJNZ    CHAR,multiply_bit
        RET

; ACC = the unsigned value on the expression stack, divided by the signed ACC. As in Zilog's ROM,
; a divisor of 8000h counts as positive.
quotient:
        CALL    pop_value
        CALL    negate
        LD      CHAR,#LOW DIVIDE_BY_ZERO
        JR      Z,to_high_error
        JR      MI,positive_quotient
        CALL    divide_into_acc

; ACC = -ACC, with the flags of the result.
negate:
        COM     ACC_HI
        COM     ACC_LO
        INCW    ACC
        RET

positive_quotient:
        CALL    negate
divide_into_acc:
        CALL    divide
        LD      ACC_HI,ARG_HI
        LD      ACC_LO,ARG_LO
        RET

; ARG = ARG / ACC and PTR = the remainder, unsigned. ACC is from 1 to 8000h, and is kept.
divide:
        CLR     PTR_HI
        CLR     PTR_LO
        LD      CHAR,#16
divide_bit:
        ADD     ARG_LO,ARG_LO
        RLC     ARG_HI
        RLC     PTR_LO
        RLC     PTR_HI
        SUB     PTR_LO,ACC_LO
        SBC     PTR_HI,ACC_HI
        INC     ARG_LO
        JR      NC,divide_next
        ADD     PTR_LO,ACC_LO
        ADC     PTR_HI,ACC_HI
        DEC     ARG_LO
divide_next:
        DJNZ    CHAR,divide_bit
        RET
