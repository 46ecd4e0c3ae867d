; An EPROM whose BASIC program starts by itself. A line is its number, its text and a 0, as
; BASIC/Debug keeps it in RAM; the first must be numbered from 1 to 254.

line    MACRO   number, text
        DW      number
        DB      text, 0
        ENDM

        ORG     1020h
        line    10, '@246=0:PRINT "COUNTING ON PORT 2"'
        line    20, 'N=1'
        line    30, '@2=N:PRINT N;" ";'
        line    40, 'N=N+1:IF N<=5 THEN 30'
        line    50, 'PRINT'
        DW      0FFFFh
