; Copies a text from 8000h in program space to 8000h in data space.

        org     %000C
        ld      P01M, #%96      ; ports 0 and 1 are the bus; internal stack
        ld      P3M, #%08       ; DM on P34; without this, the RAM is never selected
        srp     #%10
        ld      r2, #HIGH text
        ld      r3, #LOW text
        ld      r1, #length
copy:   ldc     r0, @rr2        ; DM high: the EPROM
        lde     @rr2, r0        ; DM low: the RAM
        incw    rr2
        djnz    r1, copy
done:   jr      done

        org     %8000
text:   db      "Two spaces", 10
length  equ     $ - text
