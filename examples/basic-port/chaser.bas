10 REM One lit LED walks along port 2
20 @246=0:REM P2M: every pin is an output
30 L=1
40 @2=L:PRINT HEX(@2);" ";
50 L=L*2:IF L<256 THEN 40
60 @2=0:PRINT
