; BASIC/Debug for the Z8671: the 2048 bytes of its on-chip ROM. docs/basic.md has the language.
;
; Statements are interpreted straight from their text, by recursive descent. Two idioms save room.
; MATCH is called with the text to look for after it, and sets Z if it found and took it:
;
;         CALL    @MATCH
;         DB      "THEN"
;         JR      NZ,not_there
;
; And DB SKIP_TWO is a jump that is never taken, which passes over the next two bytes.

        INCLUDE "registers.s"

        INCLUDE "entries.s"
        INCLUDE "terminal.s"
        INCLUDE "output.s"
        INCLUDE "start.s"
        INCLUDE "editor.s"
        INCLUDE "errors.s"
        INCLUDE "statements.s"
        INCLUDE "control.s"
        INCLUDE "dialogue.s"
        INCLUDE "program.s"
        INCLUDE "expression.s"
        INCLUDE "arithmetic.s"
        INCLUDE "memory.s"
        INCLUDE "scanner.s"

; T0 for each setting of the switch, at 7.3728 MHz: 150, 19200, 9600, 4800, 2400, 1200, 110, 300.
        ORG     07F8h
baud_divisors:
        DB      128, 1, 2, 4, 8, 16, 175, 64
