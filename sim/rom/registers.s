; Where everything is kept. The registers are those of figure 7 of the Z8671's datasheet.

PROGRAM_LIMIT   EQU     4       ; pair: the program's last byte, plus the stack reserve
GOSUB_STACK     EQU     6       ; pair: the stack pointer between statements
PROGRAM         EQU     8       ; pair: the first line
STACK_BASE      EQU     10      ; pair
TOP_PAGE        EQU     12      ; the page of the variables and the input line; 0 is the registers
LINE_END        EQU     13      ; where in that page the input line ends
REPLY           EQU     14      ; pair: what IN has yet to use
WORKING         EQU     16      ; the sixteen below
COLUMN          EQU     32
VALUES_FLOOR    EQU     64      ; the expression stack
VALUES_TOP      EQU     128

; Machine code and drivers may change PTR, ACC, ARG and CHAR.
PTR             EQU     RR0
PTR_HI          EQU     R0
PTR_LO          EQU     R1
ACC             EQU     RR2     ; the value in hand; ACC_LO is also the character in or out
ACC_HI          EQU     R2
ACC_LO          EQU     R3
ARG             EQU     RR4     ; the left operand, or an address to store at
ARG_HI          EQU     R4
ARG_LO          EQU     R5
LINE            EQU     RR6     ; the number of the running line, or FFFFh
LINE_HI         EQU     R6
LINE_LO         EQU     R7
TEXT            EQU     RR8     ; the next character to interpret
TEXT_HI         EQU     R8
TEXT_LO         EQU     R9
MATCH           EQU     RR10    ; always match_text: a call through it is a byte shorter
MATCH_HI        EQU     R10
MATCH_LO        EQU     R11
CONSTANT        EQU     RR12    ; into the constant block
CONSTANT_HI     EQU     R12
CONSTANT_LO     EQU     R13
CHAR            EQU     R14     ; the character just taken, a count, or an error's number
VALUES          EQU     R15     ; the expression stack's pointer, set anew for each statement

; In the top page.
STACK_START     EQU     20h
VARIABLES       EQU     22h
LINE_START      EQU     68h
LINE_LIMIT      EQU     LINE_START + 128
SHORT_LINE_LIMIT EQU    VALUES_TOP - 1  ; with no RAM

; In external memory.
USER_VECTORS    EQU     1000h
USER_INPUT      EQU     1012h
USER_OUTPUT     EQU     1015h
AUTO_START      EQU     1020h
BAUD_SWITCH     EQU     0FFFDh

; In the constant block.
STACK_RESERVE   EQU     2
ERASE_KEY       EQU     3
CANCEL_KEY      EQU     4
NEWLINE_BYTES   EQU     5
NEWLINE_END     EQU     0FEh

RECEIVED        EQU     08h     ; in IRQ and IMR
SENT            EQU     10h
ENABLED         EQU     80h     ; in IMR
ESCAPE_FLAG     EQU     01h     ; in FLAGS

BEL             EQU     07h
BS              EQU     08h
LF              EQU     0Ah
CR              EQU     0Dh
ESC             EQU     1Bh
QUOTE           EQU     22h
BACKSLASH       EQU     5Ch
DEL             EQU     7Fh
LOWER_CASE      EQU     60h     ; from here up

SKIP_TWO        EQU     0Dh     ; JP never
