; T1 interrupts every 100 us at 8 MHz, and the handler counts on port 2. TOUT
; (P36) toggles at each end of count, so the waveform shows the latency. The
; stack is external, so the interrupt cycle's pushes show on the bus.

        org     2*5             ; IRQ5's vector
        dw      tick

        org     %000C
start:  ld      P01M, #%92      ; ports 0 and 1 are the bus; the stack is external
        ld      SPH, #%20
        ld      SPL, #%00
        ld      P3M, #%01       ; port 2 is push-pull
        clr     P2
        ld      P2M, #%00

        ld      PRE1, #(4 SHL 2) + %03  ; divide by 4; internal clock; modulo-n
        ld      T1, #25                 ; 8 * 4 * 25 crystal periods
        ld      IPR, #%08
        ld      IMR, #%20               ; IRQ5 only
        ei
        ld      TMR, #%8C               ; TOUT shows T1; load and enable it
idle:   jr      idle

tick:   inc     P2
        iret
