; The line editor.

; Prints the prompt in ACC_LO and reads a line, which ends in 0. TEXT = its start. A cancelled
; line is an empty one.
read_line:
        CALL    put_char
        LD      TEXT_HI,TOP_PAGE
        LD      TEXT_LO,#LINE_START
read_key:
        CALL    get_char
        LD      CHAR,#ERASE_KEY
        CALL    get_constant
        CP      ACC_LO,CHAR
        JR      Z,rub_out
        INC     CONSTANT_LO             ; to CANCEL_KEY
        LDC     CHAR,@CONSTANT
        CP      ACC_LO,CHAR
        JR      Z,cancel_line
        CP      ACC_LO,#CR
        JR      Z,end_line
        CP      ACC_LO,#LF
        JR      Z,read_key
        CP      ACC_LO,#DEL
        JR      Z,read_key
        OR      ACC_LO,ACC_LO
        JR      Z,read_key

        LD      CHAR,#LINE_LIMIT
        OR      TEXT_HI,TEXT_HI
        JR      NZ,check_length
        LD      CHAR,#SHORT_LINE_LIMIT
check_length:
        CP      TEXT_LO,CHAR
        JR      Z,line_is_full
        CALL    keep_key
        INC     TEXT_LO
        JR      read_key
line_is_full:
        LD      ACC_LO,#BEL
        CALL    put_char
        JR      read_key

rub_out:
        DEC     TEXT_LO
        CP      TEXT_LO,#LINE_START
        JR      UGE,read_key
cancel_line:
        LD      TEXT_LO,#LINE_START
end_line:
        CLR     ACC_LO
        CALL    keep_key
        LD      LINE_END,TEXT_LO
        LD      TEXT_LO,#LINE_START
        JR      put_newline

keep_key:
        LD      ARG_HI,TEXT_HI
        LD      ARG_LO,TEXT_LO
        JP      store_byte
