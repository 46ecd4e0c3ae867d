; The addresses that boards and programs rely on, with short routines in the gaps between them.

        ORG     0000h
        DW      USER_VECTORS, USER_VECTORS + 3, USER_VECTORS + 6
        DW      USER_VECTORS + 9, USER_VECTORS + 12, USER_VECTORS + 15

reset:
        SRP     #0F0h                   ; the control registers, for the short form of LD
        LD      R11,#0                  ; IMR
        EI                              ; IRQ latches nothing until there has been one
        LD      R8,#10110110b           ; P01M: full bus, extended timing, internal stack
        LD      R7,#01000001b           ; P3M: serial, port 2 push-pull
        CLR     P3
        LD      R5,#3 * 4 + 1           ; PRE0: divide by 3, continuously
        LD      R14,#HIGH BAUD_SWITCH   ; the stack pointer is the only pair to hand
        LD      R15,#LOW BAUD_SWITCH
        JP      cold_start

        ORG     0020h
constant_block:
no_program:
        DW      0FFFFh                  ; stands for the program when there is nowhere to keep one
        DB      32, BS, ESC, CR, LF, NEWLINE_END

; CHAR = the constant at offset CHAR. Keeps C.
get_constant:
        AND     CONSTANT_LO,#0F0h
        OR      CONSTANT_LO,CHAR
        LDC     CHAR,@CONSTANT
        RET

; Z unless the user's drivers have taken over, which they do by way of IMR.
uses_uart:
        LD      CHAR,IMR
        AND     CHAR,#ENABLED + RECEIVED
        CP      CHAR,#ENABLED
        RET

; Z if the user wants to stop. SIO keeps the last key, even one that came while we were sending.
escaped:
        CALL    uses_uart
        JR      NZ,escape_flagged
        LD      CHAR,#CANCEL_KEY
        CALL    get_constant
        XOR     CHAR,SIO
        AND     CHAR,#7Fh
        JR      Z,escaped_done
escape_flagged:
        TCM     FLAGS,#ESCAPE_FLAG
escaped_done:
        RET

; TEXT = the first line of the program.
rewind:
        LD      TEXT_HI,PROGRAM
        LD      TEXT_LO,PROGRAM + 1
        RET

; Waits for a key, and echoes it. The key is in ACC_LO.
        ORG     0054h
get_char:
        CALL    uses_uart
        JP      NZ,USER_INPUT
await_key:
        TM      IRQ,#RECEIVED
        JR      Z,await_key
        LD      ACC_LO,SIO

; Sends ACC_LO, less bit 7. It leaves IRQ4 set, and drops any key that came meanwhile.
        ORG     0061h
put_char:
        AND     ACC_LO,#7Fh
        INC     COLUMN
        CALL    uses_uart
        JP      NZ,USER_OUTPUT
        LD      SIO,ACC_LO
        AND     IRQ,#0FFh - SENT
await_sent:
        TM      IRQ,#SENT
        JR      Z,await_sent
        AND     IRQ,#0FFh - RECEIVED
        RET
