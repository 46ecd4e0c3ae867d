; Polls port 2's input handshake (DAV on P31, RDY on P36) and reads each byte.

OFFERED equ     %04             ; IRQ2: DAV has fallen

        org     %0C
        srp     #%10
        clr     IMR
        ei                      ; IRQ stays clear until the first EI, even for polling
        ld      P3M,#%21

next:   tm      IRQ,#OFFERED
        jr      z,next
        and     IRQ,#%FF-OFFERED
        ld      r0,P2
        jr      next
