; Bytes and words at BASIC's addresses: registers below 256, and program memory from there up.

; ACC = what is at address ACC.
fetch_word:
        CALL    fetch_byte
        LD      ACC_HI,ACC_LO
        INCW    PTR
        JR      fetch_at_pointer
fetch_byte:
        LD      PTR_HI,ACC_HI
        LD      PTR_LO,ACC_LO
        CLR     ACC_HI
fetch_at_pointer:
        LDC     ACC_LO,@PTR
        OR      PTR_HI,PTR_HI
        JR      NZ,fetch_done
        LD      ACC_LO,@PTR_LO
fetch_done:
        RET

; Takes the byte at TEXT into CHAR, and stores it as store_char does.
copy_byte:
        CALL    take_byte
        JR      store_char

; Each stores at ARG, and moves ARG past what it stored.
pop_and_store_word:
        CALL    pop_value
store_word:
        LD      CHAR,ACC_HI
        CALL    store_char
store_byte:
        LD      CHAR,ACC_LO
store_char:
        OR      ARG_HI,ARG_HI
        JR      NZ,store_in_memory
        LD      @ARG_LO,CHAR
        DB      SKIP_TWO
store_in_memory:
        LDC     @ARG,CHAR
        INCW    ARG
        RET
