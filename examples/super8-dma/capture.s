; Lets DMA store a block from port 4's input handshake in external RAM: DAV on P24, RDY on P25.

BUFFER  equ     8000h
LENGTH  equ     33

        org     1Ch
        dw      full            ; P24's vector, which waits for the end of the count

        org     20h
        ld      P0M,#0FFh       ; all of port 0 is address
        ld      EMT,#01h        ; no waits, the stack in registers, DMA to data memory
        ld      SPL,#80h
        ldw     rr0,#BUFFER     ; the DMA address is always in C0h and C1h
        sb1
        ldw     DCH,#LENGTH-1
        sb0
        ld      P2CM,#09h       ; P25 an output, P24 an input with interrupt
        ld      IMR,#10h        ; level 4
        ei
        ld      H0C,#0Dh        ; port 4, interlocked, with DMA
        wfi
done:   jr      done

full:   ld      P2BIP,#01h
        iret
