; Runs from external memory, with a timer interrupt each millisecond and the UART never idle.
        org     0
        dw      start, start, start, start, sent, tick
start:  ld      p01m, #96h              ; the full bus, an internal stack
        ld      spl, #80h
        srp     #10h
        jp      main

        org     1000h
main:   ld      p3m, #41h               ; serial on
        ld      pre0, #0Dh              ; 3 x 1 counts: 20833 baud at 8 MHz
        ld      t0, #1
        ld      pre1, #2Bh              ; 10 x 100 counts of 1 us
        ld      t1, #100
        ld      tmr, #0Fh
        ld      ipr, #01h
        ld      imr, #30h
        ei
        ld      sio, #'!'

again:  ld      r2, #0E0h
        clr     r3
        ld      r4, #0E1h
        clr     r5
        ld      r1, #64
copy:   lde     r0, @rr2
        call    mix
        lde     @rr4, r0
        incw    rr2
        incw    rr4
        djnz    r1, copy
        jr      again

mix:    add     r6, r0
        adc     r7, #1
        rl      r6
        xor     r0, r6
        ret

tick:   incw    rr8
        ld      p2, r9
        iret

sent:   inc     r10
        and     r10, #3Fh
        or      r10, #20h
        ld      sio, r10
        iret
