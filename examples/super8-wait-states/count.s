; Counts on port 4, from the EPROM, with as many wait states as WAITS says.

        ifndef  WAITS
WAITS   equ     0
        endif

        org     20h
        ld      P0M,#0FFh       ; all of port 0 is address
        ld      EMT,#WAITS*10h  ; leave the slow timing that follows a reset
        clr     P4D
count:  inc     P4
        jr      count
