; Copies a text from the on-chip ROM to external RAM, reads it back, and shows
; its checksum on port 2.

buffer  equ     %2000

        org     %000C
start:  ld      P01M, #%96      ; ports 0 and 1 are the bus; the stack is internal
        ld      P3M, #%09       ; DM on P34; port 2 is push-pull
        ld      P2M, #%00       ; port 2 is an output
        srp     #%10

        ld      r2, #HIGH text
        ld      r3, #LOW text
        ld      r4, #HIGH buffer
        ld      r5, #LOW buffer
        ld      r1, #length
        clr     r7
copy:   ldc     r0, @rr2
        lde     @rr4, r0        ; a write cycle
        lde     r6, @rr4        ; and a read cycle
        add     r7, r6
        incw    rr2
        incw    rr4
        djnz    r1, copy

        ld      P2, r7
done:   jr      done

text:   db      "Hello, Z8"
length  equ     $ - text
