; Scans a matrix of four rows (P10-P13) by four columns (P00-P03), and sends each
; key's scan code as a PS/2 keyboard does: clock on P26, data on P27. Ports 1 and
; 2 are open drain, and the columns and both lines have pull-ups on the chip.

CLOCK   equ     %40
DATA    equ     %80
NO_KEY  equ     16

        org     %000C
start:  srp     #%10
        ld      SPL, #%80
        ld      P1, #%FF
        ld      P2, #%FF
        ld      P01M, #%45              ; port 0 in, port 1 out
        ld      P2M, #%FF - CLOCK - DATA
        ld      r7, #NO_KEY             ; the key that is down

scan:   wdt
        call    find_key
        cp      r1, r7
        jr      eq, scan
        cp      r7, #NO_KEY
        jr      eq, pressed
        ld      r0, #%F0                ; a release is F0, then the code
        call    send
        ld      r1, r7
        ld      r7, #NO_KEY
        jr      report
pressed:
        ld      r7, r1
report: ld      r2, #HIGH codes
        ld      r3, #LOW codes
        add     r3, r1
        adc     r2, #0
        ldc     r0, @rr2
        call    send
        jr      scan

; Leaves 4 * row + column of the first closed key in r1, or NO_KEY.
find_key:
        clr     r1
        ld      r2, #%FE
row:    ld      P1, r2
        nop                             ; let the column settle
        ld      r3, P0
column: rr      r3
        jr      nc, found
        inc     r1
        tm      r1, #3
        jr      nz, column
        rl      r2
        cp      r1, #NO_KEY
        jr      ne, row
found:  ret

; Sends r0: a start bit, eight bits from the lowest, odd parity and a stop bit.
send:   ld      r4, #1                  ; bit 0 becomes the parity
        ld      r5, #8
        rcf
        call    send_bit
next:   rr      r0
        jr      nc, zero
        inc     r4
zero:   call    send_bit
        djnz    r5, next
        rr      r4
        call    send_bit
        scf
        call    send_bit
        ld      r6, #200
        jr      pause

; Sends the carry. The host reads it as the clock falls.
send_bit:
        ld      r8, #%FF
        jr      c, put
        ld      r8, #%FF - DATA
put:    ld      P2, r8
        call    half_bit
        xor     r8, #CLOCK
        ld      P2, r8
        call    half_bit
        xor     r8, #CLOCK
        ld      P2, r8
        ret

half_bit:
        ld      r6, #10
pause:  djnz    r6, pause
        ret

codes:  db      %16, %1E, %26, %25      ; 1 2 3 4
        db      %15, %1D, %24, %2D      ; Q W E R
        db      %1C, %1B, %23, %2B      ; A S D F
        db      %1A, %22, %21, %2A      ; Z X C V
