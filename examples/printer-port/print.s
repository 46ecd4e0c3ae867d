; Prints a message through port 2's output handshake: DAV on P36, RDY on P31.

TAKEN   equ     %04             ; IRQ2: RDY has fallen

        org     %0C
        srp     #%10
        ld      P3M,#%01        ; port 2 push-pull...
        clr     P2M             ; ...and an output, before the handshake is enabled
        ld      P3M,#%21
        clr     IMR
        ei                      ; IRQ stays clear until the first EI, even for polling
        ld      r2,#HIGH message
        ld      r3,#LOW message

next:   ldc     r0,@rr2
        incw    rr2
        or      r0,r0
done:   jr      z,done
        ld      P2,r0           ; the chip lowers DAV once the printer is ready
offered:
        tm      IRQ,#TAKEN
        jr      z,offered
        and     IRQ,#%FF-TAKEN
        jr      next

message:
        db      "Hello, printer", 10, 0
