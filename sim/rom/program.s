; The stored program. A line is its number, high byte first, its text and a 0; FFFFh follows the
; last.

; C if the program is in ROM and stays; TEXT is then at its second byte.
erase_program:
        CALL    rewind
        LD      CHAR,#0FFh
        LDC     @TEXT,CHAR
        INCW    TEXT
        LDC     @TEXT,CHAR
        LDC     CHAR,@TEXT
        CP      CHAR,#0FFh
        JR      C,erase_done
        LD      CHAR,#STACK_RESERVE
        CALL    get_constant
        ADD     TEXT_LO,CHAR
        ADC     TEXT_HI,#0
        LD      PROGRAM_LIMIT,TEXT_HI
        LD      PROGRAM_LIMIT + 1,TEXT_LO
erase_done:
        RET

; TEXT = the first line numbered ACC or more, or the end. Z if it is ACC. Keeps CHAR.
find_line:
        CALL    rewind
try_line:
        LDC     PTR_HI,@TEXT
        INCW    TEXT
        LDC     PTR_LO,@TEXT
        SUB     PTR_LO,ACC_LO
        SBC     PTR_HI,ACC_HI
        JR      UGE,line_found
        CALL    skip_line
        JR      try_line
line_found:
        DECW    TEXT
        OR      PTR_HI,PTR_LO
        RET

; From the second byte of a line's number to the next line.
skip_line:
        INCW    TEXT

; From within a line's text to the next line.
skip_text:
        LDC     PTR_HI,@TEXT
        INCW    TEXT
        OR      PTR_HI,PTR_HI
        JR      NZ,skip_text
        RET

; Makes line ACC the running one, or gives error CHAR.
enter_found_line:
        CALL    find_line
        JP      NZ,error

; Makes the line at TEXT the running one. MI at the end of the program.
enter_line:
        CALL    take_line_number
        LD      LINE_HI,ACC_HI
        LD      LINE_LO,ACC_LO
        RET

; ACC = the number of the line at TEXT. MI at the end of the program.
take_line_number:
        LDC     ACC_HI,@TEXT
        INCW    TEXT
        LDC     ACC_LO,@TEXT
        INCW    TEXT
        OR      ACC_HI,ACC_HI
        RET
