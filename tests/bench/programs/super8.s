; Arithmetic, calls and block copies on the external bus, with no wait states.
        org     20h
        ld      p0m, #0FFh
        clr     emt
        ldw     sph, #00C0h
again:  ldw     rr2, #0E000h
        ldw     rr4, #0E0FFh
        ld      r1, #64
copy:   ldei    r0, @rr2
        call    mix
        ldepi   @rr4, r0
        djnz    r1, copy
        mult    rr6, r0
        jr      again

mix:    add     r6, r0
        adc     r7, #1
        rl      r6
        xor     r0, r6
        ret
