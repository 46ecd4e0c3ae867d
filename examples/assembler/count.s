; Counts on port 2, for either family: -D SUPER8 chooses the other.
        ifdef   SUPER8
        cpu     super8
        else
        cpu     z8
        endif

ticks   equ     rr2

; Waits for `rounds` turns of a loop.
delay   macro   rounds
        ld      ticks+0,#high rounds
        ld      ticks+1,#low rounds
again:  decw    ticks
        jr      nz,again
        endm

        ifdef   SUPER8
        org     20h
start:  ld      P2AM,#0Ah       ; P20 and P21 push-pull
        else
        org     0Ch
start:  srp     #10h
        ld      P3M,#01h        ; port 2 push-pull
        ld      P2M,#00h        ; and all outputs
        endif
        clr     P2
.next:  delay   300
        inc     P2
        jr      .next
