; Reading the text at TEXT. Outside quotes, blanks and letter case mean nothing.

; CHAR = the next byte, as it is.
take_byte:
        LDC     CHAR,@TEXT
        OR      TEXT_HI,TEXT_HI
        JR      NZ,byte_taken
        LD      CHAR,@TEXT_LO
byte_taken:
        INCW    TEXT
        RET

; CHAR = the next character that is not a blank, in upper case. To call take_byte here, at the
; deepest point of every statement, would cost two bytes of stack.
take_char:
        LDC     CHAR,@TEXT
        OR      TEXT_HI,TEXT_HI
        JR      NZ,sort_char
        LD      CHAR,@TEXT_LO
sort_char:
        INCW    TEXT
        CP      CHAR,#' '
        JR      Z,take_char
        CP      CHAR,#LOWER_CASE
        JR      ULT,char_taken
        SUB     CHAR,#'a' - 'A'
char_taken:
        RET

; Z, and the text is taken, if it is what follows the call. That ends at the next instruction,
; whose opcode must be 60h or more: a CALL, a jump on Z or NZ, or LD CHAR or VALUES. Keeps ACC.
match_text:
        POP     PTR_HI
        POP     PTR_LO
        LD      ARG_LO,TEXT_LO
        CLR     CHAR                    ; stays 0 while all is the same
match_char:
        LDC     ARG_HI,@PTR
        CP      ARG_HI,#LOWER_CASE
        JR      UGE,match_done
        INCW    PTR
        OR      CHAR,CHAR
        JR      NZ,match_char
        CALL    take_char
        SUB     CHAR,ARG_HI
        JR      Z,match_char
        CP      TEXT_LO,ARG_LO          ; back to the start, perhaps in the page before
        SBC     TEXT_HI,#0
        LD      TEXT_LO,ARG_LO
        JR      match_char
match_done:
        OR      CHAR,CHAR
        JP      @PTR

; Z if a colon or the end of the line is next.
peek_statement_end:
        CALL    take_char
        DECW    TEXT
        CP      CHAR,#':'
        JR      Z,char_taken
        OR      CHAR,CHAR
        RET

; C if a digit is next.
peek_digit:
        CALL    take_char
        SUB     CHAR,#'0'
        CP      CHAR,#10
put_back:
        DECW    TEXT
        RET

; C, and ACC = its address, if a variable is next. Keeps PTR.
take_variable:
        CALL    take_char
        SUB     CHAR,#'A'
        CP      CHAR,#26
        JR      NC,put_back
        LD      ACC_HI,TOP_PAGE
        LD      ACC_LO,#VARIABLES
        ADD     ACC_LO,CHAR
        ADD     ACC_LO,CHAR
        SCF
        RET

RADIX           EQU     R1

; ACC = the number that is next, which wraps if it is too big.
take_hex:
        LD      RADIX,#16
        DB      SKIP_TWO
take_decimal:
        LD      RADIX,#10
        CLR     ACC_HI
        CLR     ACC_LO
take_digit:
        CALL    take_char
        SUB     CHAR,#'A'
        JR      NC,digit_value
        ADD     CHAR,#'A' - '9' - 1
        JR      C,put_back              ; between 9 and A
digit_value:
        ADD     CHAR,#10
        CP      CHAR,RADIX
        JR      UGE,put_back
        LD      ARG_HI,ACC_HI
        LD      ARG_LO,ACC_LO
        CLR     ACC_HI
        LD      ACC_LO,CHAR
        LD      CHAR,RADIX
scale_number:
        ADD     ACC_LO,ARG_LO
        ADC     ACC_HI,ARG_HI
        DJNZ    CHAR,scale_number
        JR      take_digit
