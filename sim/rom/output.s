; Printing newlines, text and numbers.

put_newline:
        LD      CHAR,#NEWLINE_BYTES
        CALL    get_constant
next_newline_byte:
        LDC     ACC_LO,@CONSTANT
        CP      ACC_LO,#NEWLINE_END
        JR      Z,newline_done
        CALL    put_char
        INC     CONSTANT_LO
        JR      next_newline_byte
newline_done:
        CLR     COLUMN
        RET

; Prints ACC_LO, and then as put_text.
put_char_and_text:
        CALL    put_char

; Prints from TEXT up to a quote (NZ) or the end of the line (Z), and takes that too.
put_text:
        CALL    take_byte
        LD      ACC_LO,CHAR
        CP      ACC_LO,#QUOTE
        JR      Z,text_done
        OR      ACC_LO,ACC_LO
        JR      NZ,put_char_and_text
text_done:
        OR      ACC_LO,ACC_LO
        RET

; Each prints ACC.
put_signed:
        OR      ACC_HI,ACC_HI
        JR      PL,put_decimal
        PUSH    ACC_HI
        PUSH    ACC_LO
        LD      ACC_LO,#'-'
        CALL    put_char
        POP     ACC_LO
        POP     ACC_HI
        CALL    negate
put_decimal:
        LD      CHAR,#10
        DB      SKIP_TWO
put_hex:
        LD      CHAR,#16
        LD      ARG_HI,ACC_HI
        LD      ARG_LO,ACC_LO
        CLR     ACC_HI
        LD      ACC_LO,CHAR
        PUSH    RP                      ; 16, which is no digit, marks the last
stack_digit:
        CALL    divide
        PUSH    PTR_LO
        LD      CHAR,ARG_HI
        OR      CHAR,ARG_LO
        JR      NZ,stack_digit
put_digit:
        POP     ACC_LO
        CP      ACC_LO,#16
        JR      UGE,text_done
        ADD     ACC_LO,#90h             ; decimal adjustment carries 10-15 over to A-F
        DA      ACC_LO
        ADC     ACC_LO,#40h
        DA      ACC_LO
        CALL    put_char
        JR      put_digit
