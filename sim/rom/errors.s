; Errors, by the numbers that Zilog's ROM gives them.

ESCAPED_RUN     EQU     0
BAD_LINE_NUMBER EQU     11
NO_ROOM         EQU     17
NOTHING_TO_RUN  EQU     26
AFTER_GOTO      EQU     37
BAD_TARGET      EQU     41
NO_SUCH_LINE    EQU     44
AFTER_GOSUB     EQU     66
AFTER_GO        EQU     71
NO_EQUALS       EQU     81
NO_BYTE_EQUALS  EQU     98
OPEN_QUOTE      EQU     140
AFTER_RETURN    EQU     171
NO_GOSUB        EQU     172
CALLER_GONE     EQU     175
AFTER_STOP      EQU     181
AFTER_NEW       EQU     193
BAD_INPUT       EQU     207
BAD_IN          EQU     210
AFTER_LIST      EQU     247
BAD_RELATION    EQU     310
STACK_FULL      EQU     346
DIVIDE_BY_ZERO  EQU     381
OPEN_FUNCTION   EQU     391
VALUES_FULL     EQU     424
BAD_EXPRESSION  EQU     427
OPEN_BRACKET    EQU     431

; Error CHAR unless ACC is from 1 to 32767.
check_line_number:
        DECW    ACC
        INCW    ACC
        JR      Z,error
        JR      MI,error
check_passed:
        RET

; Takes the end of the line, or gives error VALUES: no expression can follow.
expect_line_end:
        CALL    @MATCH
        DB      0
        JR      Z,check_passed
        LD      CHAR,VALUES

; Reports error CHAR, or 256 + CHAR, and returns to the prompt. GOSUBs are remembered.
error:
        CLR     TEXT_HI
        DB      SKIP_TWO
high_error:
        LD      TEXT_HI,#1
        LD      TEXT_LO,CHAR
        CALL    unwind_stack
        CALL    put_newline
        LD      ACC_HI,TEXT_HI
        LD      ACC_LO,TEXT_LO
        CALL    put_decimal
        LD      TEXT_HI,#HIGH error_text
        LD      TEXT_LO,#LOW error_text
        CALL    put_text
        OR      LINE_HI,LINE_HI
        JR      MI,error_done
        CALL    put_text
        LD      ACC_HI,LINE_HI
        LD      ACC_LO,LINE_LO
        CALL    put_decimal
error_done:
        CALL    put_newline
