; After reset: the baud rate, the search for RAM, and auto-start.

cold_start:
        LDC     R15,@RR14               ; still in the control registers
        OR      R15,#LOW baud_divisors
        LD      R14,#HIGH baud_divisors
        LDC     R4,@RR14                ; T0
        LD      R1,#00000011b           ; TMR: load and start T0
        LD      R15,#LINE_START         ; SPL
        SRP     #WORKING
        LD      MATCH_HI,#HIGH match_text
        LD      MATCH_LO,#LOW match_text
        CLR     CONSTANT_HI
        LD      CONSTANT_LO,#constant_block

        CLR     PROGRAM                 ; as it stays if there is no RAM
        LD      PROGRAM + 1,CONSTANT_LO ; no_program
        LD      PROGRAM_LIMIT + 1,#VALUES_FLOOR + 1
        CLR     STACK_BASE
        LD      STACK_BASE + 1,#LINE_START

        LD      TEXT_HI,#07h
        LD      TEXT_LO,#0FDh
find_first_page:
        INC     TEXT_HI
        JR      Z,find_program
        CALL    is_ram
        JR      NZ,find_first_page
        LD      PROGRAM,TEXT_HI
        CLR     PROGRAM + 1
find_last_page:
        LD      STACK_BASE,TEXT_HI
        INC     TEXT_HI                 ; past the last page comes this ROM
        CALL    is_ram
        JR      Z,find_last_page
        LD      CHAR,#STACK_START
        LD      STACK_BASE + 1,CHAR
        LD      PROGRAM_LIMIT + 1,CHAR
        LD      SPH,STACK_BASE
        LD      P01M,#10110010b         ; external stack

find_program:
        LD      PROGRAM_LIMIT,PROGRAM
        LD      TOP_PAGE,STACK_BASE
        LD      LINE_END,#LINE_START
        CALL    empty_stack
        LD      TEXT_HI,#HIGH AUTO_START
        LD      TEXT_LO,#LOW AUTO_START
        CALL    is_ram
        JR      Z,start_program
        OR      CHAR,CHAR
        JR      NZ,start_program
        LD      PROGRAM,TEXT_HI
        LD      PROGRAM + 1,TEXT_LO
start_program:
        CALL    erase_program
        JP      NC,prompt
        DECW    TEXT                    ; the program's first byte is 0: an empty reply for IN
        JP      run_command

; Z if TEXT points to RAM. CHAR = the byte there, which is left as it was.
is_ram:
        LDC     CHAR,@TEXT
        COM     CHAR
        LDC     @TEXT,CHAR
        LDC     PTR_HI,@TEXT
        COM     CHAR
        LDC     @TEXT,CHAR
        XOR     PTR_HI,CHAR
        INC     PTR_HI
        RET

; Drops every GOSUB, and then as unwind_stack.
empty_stack:
        LD      GOSUB_STACK,STACK_BASE
        LD      GOSUB_STACK + 1,STACK_BASE + 1

; Drops what the present statement has put on the stack, and forgets a request to stop.
unwind_stack:
        POP     PTR_HI
        POP     PTR_LO
        LD      SPH,GOSUB_STACK
        LD      SPL,GOSUB_STACK + 1
        AND     FLAGS,#0FFh - ESCAPE_FLAG
        JP      @PTR
