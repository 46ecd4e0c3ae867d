; Counts on port 2.

        org     %000C
start:  ld      P3M, #%01       ; port 2 is push-pull
        clr     P2
        ld      P2M, #%00
count:  inc     P2
        jr      count
