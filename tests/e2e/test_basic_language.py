"""Each command, function and error of our BASIC/Debug."""

import operator

from tests.support.basic import BasicTest, error, stored
from tests.support.basic_generator import RELATIONS, Generator


class Expressions(BasicTest):
    def test_precedence_and_signs(self) -> None:
        self.prints({"PRINT 2+3*4": 14, "PRINT (2+3)*4": 20, "PRINT 20-3-4": 13,
                     "PRINT 100/5/2": 10, "PRINT -2*3+1": -5, "PRINT +7": 7, "PRINT 2*(-3)": -6})

    def test_values_and_literals_wrap(self) -> None:
        self.prints({"PRINT 32767+1": -32768, "PRINT 70000": 4464, "PRINT 300*300": 24464,
                     "PRINT %12345": 0x2345, "PRINT %ff": 255, "PRINT %FFFF": -1})

    def test_signed_and_unsigned_division(self) -> None:
        self.prints({"PRINT 7/2": 3, "PRINT (-7)/2": -3, "PRINT 7/(-2)": -3, "PRINT (-7)/(-2)": 3,
                     "PRINT 40000\\3": 13333, "PRINT (-2)\\2": 32767, "PRINT 100\\65535": -100,
                     "PRINT 65535\\32768": 1})

    def test_and_and_hex(self) -> None:
        self.prints({"PRINT AND(12,10)": 8, "PRINT AND(-5)": -5, "PRINT -1-AND(-1-12,-1-10)": 14,
                     "PRINT HEX(0)": "0", "PRINT HEX(-2)": "FFFE", "PRINT HEX(2569)": "A09"})

    def test_blanks_and_case_mean_nothing(self) -> None:
        self.prints({"p r I nt 1 2+a n d(7,3)": 15, 'let q=5:print "a b";Q': "a b5"})

    def test_bytes_and_words_in_memory_and_registers(self) -> None:
        result = self.converse([
            ("^%1200=%1234:@%1202=%156:PRINT HEX(@%1200),HEX(^%1201)", "12      3456\r\n:"),
            ("^40=258:@42=7:PRINT @40;@41;@42,@40+1,@(40+1)", "127     2       2\r\n:"),
            ("^44=%1201:PRINT HEX(@^44)", "34\r\n:"),
        ], "--dump", "1200-1202=memory.bin")
        self.assertEqual((self.folder / "memory.bin").read_bytes(), b"\x12\x34\x56")
        self.assertEqual(result.report["registers"][40:43], [1, 2, 7])

    def test_random_expressions_have_their_arithmetic_values(self) -> None:
        generator = Generator(seed=1)
        expressions = [generator.expression() for _ in range(150)]
        self.converse([(generator.assignments(), ":"),
                       *((f"PRINT {text}", f"{value}\r\n:") for text, value in expressions)])


class Statements(BasicTest):
    def test_print(self) -> None:
        self.converse([
            ("PRINT", "\r\n:"),
            ('PRINT 1;-2;"x",3', "1-2x    3\r\n:"),
            ('PRINT "1234567",1', "1234567 1\r\n:"),
            ('PRINT "12345678",1', "12345678        1\r\n:"),
            ("PRINT 1;:PRINT 2,:PRINT 3;", "12      3:"),
            ('"a:b"', "a:b\r\n:"), ("-1", "-1\r\n:"), ("(2)", "2\r\n:"), ("A=1:5", "5\r\n:"),
        ])

    def test_a_colon_is_needed_only_before_let_if_and_go(self) -> None:
        self.converse([("A=1 B=2 PRINT A;B::PRINT 3:", "12\r\n3\r\n:"), ("A=1 GOTO 5", error(81))])

    def test_every_variable_is_its_own(self) -> None:
        names = [chr(ord("A") + n) for n in range(26)]
        self.converse([(":".join(f"{name}={n}" for n, name in enumerate(names[:13])), ":"),
                       (":".join(f"LET {name}={n + 13}" for n, name in enumerate(names[13:])), ":"),
                       ("PRINT " + ";".join(names), "".join(map(str, range(26))) + "\r\n:")])

    def test_each_relation_is_signed(self) -> None:
        tests = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
        pairs = [(1, 1), (1, 2), (2, 1), (-1, 1), (256, 0), (32767, -32767), (-32767, 32767)]
        self.converse([(f'IF {a}{relation}{b} "Y";', "Y:" if holds(a, b) else ":")
                       for relation, holds in zip(RELATIONS, tests) for a, b in pairs])

    def test_if_and_goto(self) -> None:
        self.converse([
            *stored("10 I=1", "20 PRINT I,I*I:I=I+1:IF I<3 THEN 20",
                    "30 IF I=0 THEN PRINT 0:PRINT 0", "40 GOTO I*20", "50 PRINT 0",
                    "60 REM not run:PRINT 0", '70 IF I=3 THEN "end"'),
            ("RUN", "1       1\r\n2       4\r\nend\r\n:"),
            ("GO TO 50", "0\r\nend\r\n:"),
        ])

    def test_gosub_return_and_stop(self) -> None:
        self.converse([
            *stored("10 GOSUB 100", "20 PRINT 4", "30 GOSUB 300", "40 PRINT 0", "100 PRINT 1",
                    "110 GOSUB 200", "120 PRINT 3:RETURN", "200 PRINT 2:RET", "300 STOP"),
            ("RUN", "1\r\n2\r\n3\r\n4\r\n:"),
            ("RETURN", error(172)),
        ])

    def test_an_error_leaves_gosubs_to_return_from(self) -> None:
        self.converse([*stored("10 GOSUB 30", '20 "back":STOP', "30 A=1/0", "40 RETURN"),
                       ("RUN", error(381, 30)), ("GOTO 40", "back\r\n:")])

    def test_input_asks_until_it_has_enough(self) -> None:
        self.converse([*stored("10 INPUT A,B,C", "20 PRINT A;B;C"),
                       ("RUN 9", "? "), ("", "? "), ("1,A+1", "? "), ("%3", "123\r\n:"),
                       ("INPUT D", "? "), ("123456789-123456782", ":"), ("PRINT D", "7\r\n:")])

    def test_in_uses_what_is_left(self) -> None:
        self.converse([*stored("10 IN A", "20 IN B:PRINT A;B", "30 INPUT C:IN D:PRINT C;D"),
                       ("RUN 1,2,9", "12\r\n? "), ("3,4", "34\r\n:"),
                       ("GOTO 20", "? "), ("5", "15\r\n? "), ("6", "? "), ("7", "67\r\n:")])

    def test_list_and_new(self) -> None:
        self.converse([
            *stored("30 c", '10   PRINT  "a" ;"b"', "32767 z", "20 b", "A=5"),
            ("LIST", '\r\n10 PRINT  "a" ;"b"\r\n20 b\r\n30 c\r\n32767 z\r\n:'),
            ("LIST 20", "\r\n20 b\r\n:"), ("LIST 11,30", "\r\n20 b\r\n30 c\r\n:"),
            ("LIST 25", "\r\n:"), ("NEW", ":"), ("LIST", "\r\n:"), ("PRINT A", "5\r\n:"),
            *stored("10 LIST 20", "20 PRINT 1"), ("RUN", "\r\n20 PRINT 1\r\n1\r\n:"),
        ])

    def test_machine_code_gets_its_arguments(self) -> None:
        self.write("code.s", """
                org 1100h
                sub r3,r5               ; the second argument less the first
                sbc r2,r4
                ld 40,RP
                ret
                org 1110h
                add r3,r5
                adc r2,r4
                ret
        """)
        self.converse([("PRINT USR(%1100,300,1000);@40", "70016\r\n:"),
                       ("PRINT 1+USR(%1110,21)*2", "85\r\n:"),
                       ("PRINT HEX(USR(%1110))", "2220\r\n:"),
                       ("@40=0:GO@%1100,1,2:PRINT @40", "16\r\n:")], "--load", "code.s")

    def test_the_fixed_entries(self) -> None:
        self.assertEqual(self.type("GO@%61,65:PRINT USR(%54)\rx").stdout,
                         ":GO@%61,65:PRINT USR(%54)\r\r\nAx120\r\n:")


class Errors(BasicTest):
    def test_each_has_its_number(self) -> None:
        numbers = {
            "0 A=1": 11, "40000 A=1": 11, "RUN": 26, "GOTO 1:": 37, "IF 1=1 THEN 1+1": 37,
            "GOTO 0": 41, "GOTO -1": 41, "GOTO 99": 44, "GOSUB 1:": 66, "GO HOME": 71, "END": 81,
            "^40": 81, "@40": 98, 'PRINT "': 140, "RETURN 1": 171, "RETURN": 172, "STOP:": 181,
            "NEW 1": 193, "INPUT 1": 207, "IN": 210, "LIST 1,2,3": 247, "IF 1 THEN 1": 310,
            "A=1/0": 381, "A=1\\0": 381, "A=AND(1": 391, "A=USR(1,2,3,4)": 391, "A=2*-3": 427,
            "A=": 427, "A=(1": 431, "PRINT HEX(1": 431,
        }
        self.converse([(line, error(number)) for line, number in numbers.items()])

    def test_a_running_program_names_the_line(self) -> None:
        self.converse([*stored("10 INPUT A,B", '20 PRINT A*B;" ";HEX(A):PRINT 1/0'),
                       ("RUN", "? "), ("-2,3", "-6 FFFE\r\n" + error(381, 20)),
                       ("RUN", "? "), ("*", error(427, 10)), ("GOTO 99", error(44))])

    def test_return_to_a_deleted_line(self) -> None:
        self.converse([*stored("10 GOSUB 20", "20 A=1/0", "30 RETURN"), ("RUN", error(381, 20)),
                       ("10", ":"), ("GOTO 30", error(175, 30))])
