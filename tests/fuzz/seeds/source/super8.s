        cpu super8
        option "optimize-index", "enable"
send    macro port,bit
again   btjrf again,r1,#bit
        ldb port,#bit,r2
        endm
        ifndef missing
        rept 2
        send P4,3
        endm
        endif
        align 4,0
        lde r1,-129(rr4)
        ldw rr0,#$
        srp1 #8
        assert $ < 100h
        dw 1,2
        include "regz8.inc"
