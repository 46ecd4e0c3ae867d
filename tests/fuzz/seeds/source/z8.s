        cpu z86c91
hi      function x,(x >> 8) & 255
ptr     equ rr2
n       set 0
        segment data
count   ds 1
        segment code
        assume rp:10h
        org %C
start:  ld ptr+0,#hi(text)
.wait   ld 1(r5),ptr+1
        jr nz,.wait
        if n == 0 && LOW -2 SHL 1
        halt
        else
        error "no"
        endif
text    db "a\x41\n",'b'+80h,%(2)101
        end start
