; Jumps from the on-chip ROM into the EPROM, which fills 16 bytes of RAM and adds them up.

        org     %000C
        ld      P01M, #%96      ; ports 0 and 1 are the bus; normal timing; internal stack
        srp     #%10
        jp      main

        org     %2000
main:   ld      r2, #%40
        clr     r3
        ld      r1, #16
        clr     r4
next:   lde     @rr2, r1
        lde     r0, @rr2
        add     r4, r0
        incw    rr2
        djnz    r1, next
done:   jr      done
