; PRINT, INPUT, IN and LIST.

print_command:
        CALL    peek_statement_end
        JR      Z,print_newline
print_item:
        CALL    @MATCH
        DB      QUOTE
        JR      NZ,print_number
        CALL    put_text
        JR      NZ,print_separator
        LD      CHAR,#OPEN_QUOTE
        JP      error
print_number:
        CALL    @MATCH
        DB      "HEX("
        JR      NZ,print_signed
        CALL    bracketed
        CALL    put_hex
        JR      print_separator
print_signed:
        CALL    expression
        CALL    put_signed
print_separator:
        CALL    @MATCH
        DB      ";"
        JR      Z,print_more
        CALL    @MATCH
        DB      ","
        JR      NZ,print_newline
print_blank:
        LD      ACC_LO,#' '
        CALL    put_char
        TM      COLUMN,#7
        JR      NZ,print_blank
print_more:
        CALL    peek_statement_end
        JR      NZ,print_item
        JR      dialogue_done
print_newline:
        CALL    put_newline
dialogue_done:
        JP      after_statement

in_command:
        CALL    @MATCH
        DB      "PUT"
        LD      CHAR,#BAD_INPUT
        JR      Z,in_variable
in_next:
        LD      CHAR,#BAD_IN
in_variable:
        LD      PTR_LO,CHAR
        CALL    take_variable
        LD      CHAR,PTR_LO
        JP      NC,error
        PUSH    ACC_LO                  ; with no RAM, a long reply covers the expression stack
        CALL    swap_with_reply
        CP      CHAR,#BAD_INPUT         ; INPUT's first value is always asked for
        JR      NZ,in_value
in_ask:
        LD      ACC_LO,#'?'
        CALL    put_char
        LD      ACC_LO,#' '
        CALL    read_line
in_value:
        CALL    @MATCH
        DB      0
        JR      Z,in_ask
        CALL    @MATCH
        DB      ","
        CALL    expression
        LD      ARG_HI,TOP_PAGE
        POP     ARG_LO
        CALL    store_word
        CALL    swap_with_reply
        CALL    @MATCH
        DB      ","
        JR      Z,in_next
        JR      dialogue_done

; At the prompt there is nothing to swap: the reply takes the command's place in the input line.
swap_with_reply:
        OR      LINE_HI,LINE_HI
        JR      MI,swap_done
        LD      PTR_HI,REPLY
        LD      PTR_LO,REPLY + 1
        LD      REPLY,TEXT_HI
        LD      REPLY + 1,TEXT_LO
        LD      TEXT_HI,PTR_HI
        LD      TEXT_LO,PTR_LO
swap_done:
        RET

FIRST_LISTED    EQU     VALUES_TOP - 2  ; on the expression stack, low byte first
LAST_LISTED     EQU     VALUES_TOP - 4

list_command:
        CALL    @MATCH
        DB      0
        JR      NZ,list_range
        CLR     ACC_HI
        CLR     ACC_LO
        CALL    push_value
        LD      ACC_HI,#7Fh
        DEC     ACC_LO
        JR      list_lines
list_range:
        CALL    expression
        CALL    next_argument
        CALL    @MATCH
        DB      0
        LD      CHAR,#AFTER_LIST
        JP      NZ,error
list_lines:
        CALL    push_value
        PUSH    TEXT_HI
        PUSH    TEXT_LO
        LD      ACC_HI,FIRST_LISTED + 1
        LD      ACC_LO,FIRST_LISTED
        CALL    find_line
list_line:
        CALL    put_newline
        CALL    escaped
        JR      Z,list_done
        CALL    take_line_number
        JR      MI,list_done
        LD      CHAR,LAST_LISTED + 1
        CP      LAST_LISTED,ACC_LO
        SBC     CHAR,ACC_HI
        JR      LT,list_done
        CALL    put_decimal
        LD      ACC_LO,#' '
list_text:
        CALL    put_char_and_text
        JR      NZ,list_text
        JR      list_line
list_done:
        POP     TEXT_LO
        POP     TEXT_HI
        JP      next_line
