; Greets, then echoes each character in upper case. 9600 baud from a 7.3728 MHz crystal.

RECEIVED equ    %08             ; IRQ3
SENT    equ     %10             ; IRQ4

        org     %0C
        srp     #%10
        ld      SPL,#%80
        ld      T0,#2           ; 7372800 / (128 * 3 * 2) = 9600
        ld      PRE0,#%0D       ; divide by 3, continuously
        ld      P3M,#%41        ; P30 and P37 are the serial line
        ld      TMR,#%03        ; load and start T0
        clr     IMR
        ei                      ; IRQ stays clear until the first EI, even for polling

        ld      r0,#'>'
put:    ld      SIO,r0
going:  tm      IRQ,#SENT
        jr      z,going
        and     IRQ,#%FF-SENT

get:    tm      IRQ,#RECEIVED
        jr      z,get
        and     IRQ,#%FF-RECEIVED
        ld      r0,SIO
        cp      r0,#'a'
        jr      ult,put
        cp      r0,#'z'
        jr      ugt,put
        sub     r0,#'a'-'A'
        jr      put
