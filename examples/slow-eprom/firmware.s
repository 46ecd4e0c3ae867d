; Calls a routine in the EPROM twice: in normal timing, and then in extended timing.

        org     %000C
        ld      P01M, #%96      ; ports 0 and 1 are the bus; internal stack
        ld      SPL, #%80
        srp     #%10
        call    count
        ld      P01M, #%B6      ; bit 5: extended timing
        call    count
done:   jr      done

        org     %1000
count:  ld      r0, #4
again:  djnz    r0, again
        ret
