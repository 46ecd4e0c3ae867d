; Storing, replacing and deleting a numbered line. Nothing changes until the line is known to fit.

NEW_SIZE        EQU     R15             ; VALUES and LINE are free at the prompt
PLACE_HI        EQU     R6
PLACE_LO        EQU     R7

edit_line:
        CALL    take_decimal
        LD      CHAR,#BAD_LINE_NUMBER
        CALL    check_line_number
        PUSH    TEXT_LO
        LD      NEW_SIZE,LINE_END
        SUB     NEW_SIZE,TEXT_LO
        JR      Z,find_old_line         ; a bare number only deletes
        ADD     NEW_SIZE,#3
find_old_line:
        CALL    find_line
        LD      ARG_HI,TEXT_HI          ; ARG = the line's place
        LD      ARG_LO,TEXT_LO
        JR      NZ,check_room
        INCW    TEXT
        CALL    skip_line               ; TEXT = the line after it

check_room:
        CALL    is_ram
        JR      NZ,line_does_not_fit
        LD      PTR_HI,PROGRAM_LIMIT    ; PTR = the new limit
        LD      PTR_LO,PROGRAM_LIMIT + 1
        ADD     PTR_LO,NEW_SIZE
        ADC     PTR_HI,#0
        LD      CHAR,TEXT_LO
        SUB     CHAR,ARG_LO
        SUB     PTR_LO,CHAR
        SBC     PTR_HI,#0
        LD      CHAR,PTR_HI
        CP      PTR_LO,SPL
        SBC     CHAR,SPH
        JR      NC,line_does_not_fit

        LD      PLACE_HI,ARG_HI
        LD      PLACE_LO,ARG_LO
close_gap:
        CALL    copy_byte
        LD      CHAR,PROGRAM_LIMIT
        CP      PROGRAM_LIMIT + 1,TEXT_LO
        SBC     CHAR,TEXT_HI
        JR      NC,close_gap
        LD      PROGRAM_LIMIT,PTR_HI
        LD      PROGRAM_LIMIT + 1,PTR_LO
open_gap:
        DECW    ARG
        LDC     CHAR,@ARG
        LDC     @PTR,CHAR
        DECW    PTR
        LD      CHAR,PLACE_HI
        CP      PLACE_LO,ARG_LO
        SBC     CHAR,ARG_HI
        JR      C,open_gap

        POP     TEXT_LO
        LD      TEXT_HI,TOP_PAGE
        OR      NEW_SIZE,NEW_SIZE
        JR      Z,prompt
        CALL    store_word
copy_text:
        CALL    copy_byte
        OR      CHAR,CHAR
        JR      NZ,copy_text
        JR      prompt

line_does_not_fit:
        LD      CHAR,#NO_ROOM
        JR      error
