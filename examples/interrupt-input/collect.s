; Takes bytes from port 1's input handshake (DAV on P33, RDY on P34) in an interrupt handler,
; and keeps their sum on port 2.

        org     2
        dw      take            ; IRQ1: DAV has fallen

        org     %0C
        srp     #%10
        ld      SPL,#%80
        clr     r0
        clr     P2
        clr     P2M
        ld      P01M,#%4D       ; port 1 is an input; internal stack
        ld      IPR,#%01
        ld      IMR,#%02
        ei                      ; first, or an early DAV would request no interrupt
        ld      P3M,#%19        ; port 1 handshake; port 2 push-pull
idle:   jr      idle

take:   add     r0,P1           ; reading the port lets RDY rise
        ld      P2,r0
        iret
