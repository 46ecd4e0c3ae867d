; The prompt, the step from line to line, the choice of statement, and assignment.
; Statements are jumped to, not called, so that the stack between them holds only GOSUBs.

prompt:
        LD      LINE_HI,#0FFh
        LD      LINE_LO,LINE_HI
        LD      ACC_LO,#':'
        CALL    read_line
        LD      REPLY,TEXT_HI           ; the last reply has been typed over
        LD      REPLY + 1,LINE_END
        CALL    peek_digit
        JP      C,edit_line
        JR      statement

error_text:
        DB      "!", BEL, 0, " AT ", 0

new_command:
        LD      VALUES,#AFTER_NEW
        CALL    expect_line_end
        CALL    erase_program
end_program:
        CALL    empty_stack
        JR      prompt

stop_command:
        LD      VALUES,#AFTER_STOP
        CALL    expect_line_end
        JR      end_program

skip_to_next_line:
        CALL    skip_text
next_line:
        OR      LINE_HI,LINE_HI
        JR      MI,prompt
        CALL    enter_line
        JR      MI,end_program
        CALL    escaped
        LD      CHAR,#ESCAPED_RUN
        JR      Z,error

statement:
        LD      VALUES,#VALUES_TOP
        CALL    @MATCH
        DB      "LET"
        JR      Z,assignment
        CALL    @MATCH
        DB      "IF"
        JP      Z,if_command
        CALL    @MATCH
        DB      "GO"
        JP      Z,go_command

; As in Zilog's ROM, the other statements can do without the colon before them.
after_statement:
        CALL    @MATCH
        DB      ":"
        JR      Z,statement
        CALL    @MATCH
        DB      0
        JR      Z,next_line
        CALL    @MATCH
        DB      "REM"
        JR      Z,skip_to_next_line
        CALL    @MATCH
        DB      "NEW"
        JR      Z,new_command
        CALL    @MATCH
        DB      "STOP"
        JR      Z,stop_command
        CALL    @MATCH
        DB      "RET"
        JP      Z,return_command
        CALL    @MATCH
        DB      "RUN"
        JP      Z,run_command
        CALL    @MATCH
        DB      "IN"
        JP      Z,in_command
        CALL    @MATCH
        DB      "LIST"
        JP      Z,list_command
        CALL    @MATCH
        DB      "PRINT"
        JR      Z,implied_print
assignment:
        CALL    @MATCH
        DB      "@"
        JR      Z,assign_byte
        CALL    @MATCH
        DB      "^"
        JR      Z,assign_word
        CALL    take_variable
        JR      C,assign_variable
implied_print:
        JP      print_command

assign_word:
        CALL    factor
assign_variable:
        CALL    @MATCH
        DB      "="
        LD      CHAR,#NO_EQUALS
        JR      NZ,expect_equals
        CALL    push_then_expression
        CALL    pop_and_store_word
        JR      after_statement

assign_byte:
        CALL    factor
        CALL    @MATCH
        DB      "="
        LD      CHAR,#NO_BYTE_EQUALS
expect_equals:
        JP      NZ,error
        CALL    push_then_expression
        CALL    pop_value
        CALL    store_byte
        JP      after_statement
