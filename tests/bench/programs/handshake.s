; Sends bytes through port 2's handshake as fast as the far end takes them.
        org     0Ch
        srp     #10h
        ld      p2m, #0
        ld      p3, #40h                ; DAV idles high
        ld      p3m, #21h
        ld      imr, #0
        ei                              ; requests are latched only after the first EI
        di
next:   inc     r0
        ld      p2, r0
wait:   tm      irq, #04h               ; RDY has fallen
        jr      z, wait
        clr     irq
        jr      next
