; Expressions. Each routine leaves its value in ACC. A left operand waits on the expression stack,
; so that the other stack, which has only 18 bytes to itself with no RAM, stays shallow.

; Pushes ACC. If a comma and another argument follow, ACC = that.
next_argument:
        CALL    @MATCH
        DB      ","
        JP      NZ,push_value

push_then_expression:
        CALL    push_value
expression:
        CLR     ACC_HI
        CLR     ACC_LO
        CALL    @MATCH
        DB      "-"
        JR      Z,subtract_term
        CALL    @MATCH
        DB      "+"
        CALL    term
next_term:
        CALL    @MATCH
        DB      "+"
        JR      Z,add_term
        CALL    @MATCH
        DB      "-"
        JP      NZ,expression_done
subtract_term:
        CALL    push_then_term
        CALL    negate
        JR      sum_terms
add_term:
        CALL    push_then_term
sum_terms:
        ADD     ACC_LO,@VALUES
        INC     VALUES
        ADC     ACC_HI,@VALUES
        INC     VALUES
        JR      next_term

push_then_term:
        CALL    push_value
term:
        CALL    factor
next_factor:
        CALL    @MATCH
        DB      "*"
        JR      NZ,try_division
        CALL    push_then_factor
        CALL    multiply
        JR      next_factor
try_division:
        CALL    @MATCH
        DB      BACKSLASH
        JR      Z,divide_unsigned
        CALL    @MATCH
        DB      "/"
        JR      NZ,expression_done
        OR      ACC_HI,ACC_HI
        JR      PL,divide_unsigned
        CALL    negate
        CALL    push_then_factor
        CALL    quotient
        CALL    negate
        JR      next_factor
divide_unsigned:
        CALL    push_then_factor
        CALL    quotient
        JR      next_factor

push_then_factor:
        CALL    push_value
factor:
        CALL    peek_digit
        JP      C,take_decimal
        CALL    @MATCH
        DB      "AND("
        JR      Z,and_function
        CALL    @MATCH
        DB      "USR("
        JR      Z,usr_function
        CALL    take_variable
        JR      C,to_fetch_word
        CALL    @MATCH
        DB      "%"
        JP      Z,take_hex
        CALL    check_stack
        CALL    @MATCH
        DB      "@"
        JR      Z,byte_factor
        CALL    @MATCH
        DB      "^"
        JR      Z,word_factor
        CALL    @MATCH
        DB      "("
        LD      CHAR,#LOW BAD_EXPRESSION
        JR      NZ,to_high_error

; The rest of an expression in brackets.
bracketed:
        CALL    expression
        CALL    @MATCH
        DB      ")"
        LD      CHAR,#LOW OPEN_BRACKET
        JR      NZ,to_high_error
expression_done:
        RET

byte_factor:
        CALL    factor
        JP      fetch_byte
word_factor:
        CALL    factor
to_fetch_word:
        JP      fetch_word

and_function:
        CALL    check_stack
        CALL    expression
        CALL    next_argument
        AND     ACC_LO,@VALUES
        INC     VALUES
        AND     ACC_HI,@VALUES
        INC     VALUES
close_function:
        CALL    @MATCH
        DB      ")"
        LD      CHAR,#LOW OPEN_FUNCTION
        JR      NZ,to_high_error
        RET

usr_function:
        CALL    check_stack
        CALL    expression
        CALL    next_argument
        CALL    next_argument
        CALL    close_function

; The address and the first argument are on the expression stack, and the second is in ACC.
call_machine_code:
        CALL    pop_value
        LD      PTR_LO,@VALUES
        INC     VALUES
        LD      PTR_HI,@VALUES
        INC     VALUES
        JP      @PTR

; An error if the stack has reached the reserve above the program.
check_stack:
        LD      CHAR,SPH
        CP      SPL,PROGRAM_LIMIT + 1
        SBC     CHAR,PROGRAM_LIMIT
        JR      NC,expression_done
        LD      CHAR,#LOW STACK_FULL
to_high_error:
        JP      high_error

push_value:
        LD      CHAR,#VALUES_FLOOR - 1
        OR      TOP_PAGE,TOP_PAGE
        JR      NZ,check_values
        LD      CHAR,LINE_END           ; with no RAM, the input line lies just below
check_values:
        SUB     VALUES,#2
        CP      VALUES,CHAR
        LD      CHAR,#LOW VALUES_FULL
        JR      ULE,to_high_error
        LD      @VALUES,ACC_LO
        LD      1(VALUES),ACC_HI
        RET

; Into ARG.
pop_value:
        LD      ARG_LO,@VALUES
        INC     VALUES
        LD      ARG_HI,@VALUES
        INC     VALUES
        RET
