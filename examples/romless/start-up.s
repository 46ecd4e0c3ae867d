; A Z8681's start-up code must drive port 0 before it leaves its first page.

        org     %000C
start:  ld      P01M, #%96      ; A8-A15 on port 0; normal timing
        jp      main

        org     %4000
main:   ld      P3M, #%01
        ld      P2M, #%00
        ld      P2, #%A5
done:   jr      done
