10 INPUT A
20	PRINT "é";A
r un
5
