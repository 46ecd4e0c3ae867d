"""Typing at BASIC/Debug: the line editor, the stored program, ESC, and input that does not fit."""

from random import Random

from tests.support.basic import BasicTest, board, error, keys_of, stored

SMALL_BOARD = board("0800-09FF")


def program_bytes(lines: dict[int, str]) -> bytes:
    return b"".join(number.to_bytes(2, "big") + text.encode() + b"\0"
                    for number, text in sorted(lines.items())) + b"\xff\xff"


class LineEditor(BasicTest):
    def test_backspace_erases_and_escape_cancels(self) -> None:
        self.assertEqual(self.type("PRINT 12\b3\rA=5\x1bB\b\bPRINT A\r").stdout,
                         ":PRINT 12\b3\r\r\n13\r\n:A=5\x1b\r\n:B\b\b\r\n:PRINT A\r\r\n0\r\n:")

    def test_escape_in_a_reply_asks_again(self) -> None:
        self.assertTrue(self.type("10 INPUT A:PRINT A\rRUN\r1\x1b2\r").stdout
                        .endswith("? 1\x1b\r\n? 2\r\r\n2\r\n:"))

    def test_some_keys_are_only_echoed_and_bit_7_is_dropped(self) -> None:
        self.assertEqual(self.type(b"\xd0RINT 1\n\x00\x7f2\r").stdout,
                         ":PRINT 1\n\x00\x7f2\r\r\n12\r\n:")

    def test_a_long_line_rings_the_bell(self) -> None:
        fits = "10 REM" + "x" * 122
        self.assertEqual(self.type(keys_of([fits + "yz", "LIST"])).stdout,
                         f":{fits}y\az\a\r\r\n:LIST\r\r\n\r\n{fits}\r\n:")

    def test_random_edits_leave_the_documented_format(self) -> None:
        random = Random(2)
        program: dict[int, str] = {}
        typed = []
        for _ in range(80):
            number = random.choice([1, 255, 256, 32767, *range(1000, 1010)])
            program[number] = "X" * random.choice([0, 1, 2, 30, 70])
            typed.append(f"{number} {program[number]}")
        expected = program_bytes({number: text for number, text in program.items() if text})
        last = 0x800 + len(expected) - 1
        self.converse([*stored(*typed), ("PRINT ^4", f"{last + 32}\r\n:")],
                      "--dump", f"0800-{last:04X}=program.bin")
        self.assertEqual((self.folder / "program.bin").read_bytes(), expected)


class Escape(BasicTest):
    def script(self, lines: list[str], steps: str) -> str:
        typing = "".join(f'expect ":" within 1s\nsend "{line}\\r"\n' for line in lines)
        self.write("script.txt", f"{typing}{steps}\n+20ms stop\n")
        return self.z8wave("run", "--chip", "z8671", "--stimulus", "script.txt").stdout

    def test_it_stops_a_run_before_the_next_line(self) -> None:
        shown = self.script(["10 A=A+1", "20 GOTO 10", "RUN"],
                            '+200ms send "\\033"\nexpect ":" within 1s')
        self.assertTrue(shown.endswith("RUN\r\r\n" + error(0, 20)), shown)

    def test_it_ends_a_listing_quietly(self) -> None:
        lines = [f"{number} REM {'x' * 100}" for number in (1, 2, 3)]
        shown = self.script([*lines, "LIST"],
                            'expect "1 REM" within 1s\nsend "\\033"\nexpect ":" within 1s')
        self.assertTrue(shown.endswith(f"LIST\r\r\n\r\n{lines[0]}\r\n:"), shown)


class NoRoom(BasicTest):
    LINES = [f"{number} REM{'x' * 44}" for number in range(1, 6)]  # 50 bytes each, of 0800-091F
    LISTING = ("LIST", "\r\n" + "".join(line + "\r\n" for line in LINES) + ":")

    def test_a_full_memory_keeps_the_program(self) -> None:
        self.converse([*stored(*self.LINES), ("6 REM", error(17)),
                       ("3 REM" + "y" * 60, error(17)), self.LISTING, ("PRINT 6*7", "42\r\n:"),
                       *stored("3 REM" + "y" * 44, "1", "6 REM"),
                       ("LIST 3", f"\r\n3 REM{'y' * 44}\r\n:")], on=SMALL_BOARD)

    def test_deep_nesting_keeps_the_program(self) -> None:
        self.converse([*stored(*self.LINES[:4]),
                       ("A=" + "(" * 60 + "1" + ")" * 60, error(346)),
                       ("A=" + "@" * 120 + "1", error(346)),
                       ("A=" + "AND(" * 24 + "1" + ")" * 24, error(346)),
                       ("A=" + "USR(" * 24 + "1" + ")" * 24, error(346)),
                       *stored(self.LINES[4]), self.LISTING], on=SMALL_BOARD)

    def test_too_many_waiting_operands_spare_the_free_registers(self) -> None:
        self.converse([("@63=7:A=" + "1+1*(" * 19 + "1" + ")" * 19, error(424)),
                       ("PRINT @63;" + "1+(" * 28 + "1" + ")" * 28, "729\r\n:")])

    def test_endless_gosubs_keep_the_program(self) -> None:
        self.converse([*stored("10 GOSUB 10"), ("RUN", error(346, 10)), ("RUN", error(346, 10)),
                       ("LIST", "\r\n10 GOSUB 10\r\n:"), ("STOP", ":"), ("PRINT (1)", "1\r\n:")],
                      on=SMALL_BOARD)
