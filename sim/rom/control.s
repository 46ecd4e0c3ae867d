; IF, GOTO, GOSUB, GO@, RETURN and RUN.

LESS            EQU     1               ; a relation is the set of outcomes that make it true
EQUAL           EQU     2
GREATER         EQU     4

if_command:
        CALL    expression
        CALL    push_value
        CLR     ACC_LO
        CALL    @MATCH
        DB      "<"
        JR      NZ,if_greater
        INC     ACC_LO                  ; LESS
if_greater:
        CALL    @MATCH
        DB      ">"
        JR      NZ,if_equal
        OR      ACC_LO,#GREATER
if_equal:
        CALL    @MATCH
        DB      "="
        JR      NZ,if_compare
        OR      ACC_LO,#EQUAL
if_compare:
        OR      ACC_LO,ACC_LO
        LD      CHAR,#LOW BAD_RELATION
        JP      Z,high_error
        PUSH    ACC_LO
        CALL    expression
        CALL    pop_value
        POP     CHAR
        SUB     ARG_LO,ACC_LO
        SBC     ARG_HI,ACC_HI
        JR      LT,if_decide
        RR      CHAR
        OR      ARG_HI,ARG_LO
        JR      Z,if_decide
        RR      CHAR
if_decide:
        RR      CHAR
        JP      NC,to_next_line
        CALL    @MATCH
        DB      "THEN"
        CALL    peek_digit
        JR      NC,to_statement
        CALL    take_decimal
        JR      goto_target

goto_command:
        CALL    expression
goto_target:
        LD      VALUES,#AFTER_GOTO
        CALL    expect_line_end
go_to_line:
        LD      CHAR,#BAD_TARGET
        CALL    check_line_number
        LD      CHAR,#NO_SUCH_LINE
        CALL    enter_found_line
to_statement:
        JP      statement

go_command:
        CALL    @MATCH
        DB      "TO"
        JR      Z,goto_command
        CALL    @MATCH
        DB      "SUB"
        JR      Z,gosub_command
        CALL    @MATCH
        DB      "@"
        LD      CHAR,#AFTER_GO
        JP      NZ,error
        CALL    expression
        CALL    next_argument
        CALL    next_argument
        CALL    call_machine_code
        JP      after_statement

gosub_command:
        CALL    expression
        LD      VALUES,#AFTER_GOSUB
        CALL    expect_line_end
        CALL    check_stack
        PUSH    LINE_LO
        PUSH    LINE_HI
        DECW    GOSUB_STACK
        DECW    GOSUB_STACK
        JR      go_to_line

return_command:
        CALL    @MATCH
        DB      "URN"
        LD      VALUES,#AFTER_RETURN
        CALL    expect_line_end
        LD      CHAR,GOSUB_STACK
        CP      GOSUB_STACK + 1,STACK_BASE + 1
        SBC     CHAR,STACK_BASE
        LD      CHAR,#NO_GOSUB
        JP      NC,error
        POP     ACC_HI
        POP     ACC_LO
        INCW    GOSUB_STACK
        INCW    GOSUB_STACK
        LD      CHAR,#CALLER_GONE
        CALL    check_line_number
        CALL    enter_found_line
to_next_line:
        JP      skip_to_next_line

run_command:
        LD      REPLY,TEXT_HI
        LD      REPLY + 1,TEXT_LO
        CALL    rewind
        CALL    enter_line
        LD      CHAR,#NOTHING_TO_RUN
        CALL    check_line_number
        JR      to_statement
