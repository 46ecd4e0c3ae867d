"""Public programs on their own boards, typed at through the UART's pins."""

import re
import zlib
from pathlib import Path

from tests.support import ProgramTest, Result

Z8671_BOARD = """
[cpu]
chip = z8671
[memory ram]
type = ram
range = 0800-17FF
[memory switches]
type = rom
range = FFFD-FFFD
fill = 0x02
"""
ZILOG_ROM = "retro-bionic/samples/z86/z8671.HEX"


def romless_board(clock: str, rom: str, ram: str) -> str:
    return (f"[cpu]\nchip = z8681\nclock = {clock}\n[pins]\npull_down = P0\n"
            f"[memory rom]\ntype = rom\nrange = {rom}\n[memory ram]\ntype = ram\nrange = {ram}\n")


class PublicTest(ProgramTest):
    def type_at(self, board: str, image: Path, typed: bytes, *options: str) -> Result:
        self.write("board.ini", board)
        self.write("typed.txt", typed)
        return self.z8wave("run", image, "--board", "board.ini", "--serial-in", "typed.txt",
                           *options)

    def play(self, board: str, image: Path, script: str) -> Result:
        self.write("board.ini", board)
        self.write("test.stim", script)
        return self.z8wave("run", image, "--board", "board.ini", "--stimulus", "test.stim")


class ZilogBasic(PublicTest):
    def test_it_boots_and_answers(self) -> None:
        self.assertEqual(self.type_at(Z8671_BOARD, self.firmware(ZILOG_ROM), b"PRINT 2+3\r").output,
                         b":PRINT 2+3\r\r\n5\r\n:")

    def test_a_script_enters_runs_and_stops_a_program(self) -> None:
        self.play(Z8671_BOARD, self.firmware(ZILOG_ROM), r"""
            send "10 A=0\r20 A=A+1:PRINT A*A\r30 GOTO 20\rRUN\r"
            expect "144\r\n" within 1s
            send "\e"
            expect "0!\a AT " within 1s
            send "PRINT 6*7\r"
            expect "42" within 1s
        """)

    def test_the_game_of_life(self) -> None:
        program = self.firmware("Z8_TinyBasic/TB_GameOfLife.bas").read_text(encoding="ascii")
        log = self.firmware("Z8_TinyBasic/life_run.log").read_text(encoding="ascii")
        lines = [line.split(":REM")[0].rstrip() for line in program.splitlines() if line]
        answers = re.findall(r"\? (\d+)", log.split("MORE")[0])
        typed = "\r".join([*lines, "RUN", *answers, "0", "PRINT 6*7", ""]).encode()
        output = self.type_at(Z8671_BOARD, self.firmware(ZILOG_ROM), typed, "--for", "720s").stdout
        self.assertEqual(re.findall(r"POP= (\d+)", output), list("77656"))
        self.assertTrue(output.endswith("MORE? 0\r\r\n:PRINT 6*7\r\r\n42\r\n:"), output[-80:])

    def test_the_mandelbrot_set(self) -> None:
        program = self.firmware("retro-bionic/samples/z86/mandelbrot.bas").read_bytes()
        output = self.type_at(Z8671_BOARD, self.firmware(ZILOG_ROM), program + b"RUN\r",
                              "--for", "1800s").output
        picture = output.rpartition(b"RUN")[2]
        self.assertEqual((len(picture), zlib.crc32(picture)), (2029, 0xEE5D65BC))


class Romless(PublicTest):
    def test_zilogs_basic_on_a_z8681(self) -> None:
        image = self.firmware("Zilog_Z8681_Single_Board_Computer/BASIC.HEX")
        board = romless_board("7.3728MHz", "0000-0FFF", "1000-2FFF") + "[terminal]\nbaud = 19200\n"
        self.assertEqual(self.type_at(board, image, b"PRINT HEX(^10)\r").output,
                         b":PRINT HEX(^10)\r\r\n2F20\r\n:")

    def test_nascom_basic(self) -> None:
        image = self.firmware("Z8_NASCOM_BASIC/z8basic.bin")
        board = romless_board("1.2288MHz", "0000-7FFF", "8000-8FFF")
        typed = b"10 FOR I=1 TO 200:NEXT\r20 INPUT A\r30 PRINT SQR(A);1/3\rRUN\r2\r"
        output = self.type_at(board, image, typed, "--for", "20s").stdout
        self.assertTrue(output.startswith("\n\r\nZ80 Based Z8 BASIC Ver 4.7b\r\nCopyright (C) "
                                          "1978 by Microsoft\r\n3702 Bytes free\r\nOk\r\n"), output)
        self.assertIn(" 1.41421  .333333 ", output)
        self.play(board, image, r"""
            expect "Ok\r\n"
            send "10 PRINT 6*7\rRUN\r"
            expect " 42 " within 1s
        """)

    def test_an_interrupt_driven_echo(self) -> None:
        image = self.firmware("retro-bionic/samples/z86/sioitr.hex")
        # It was written for a part whose port 0 carries address from reset.
        self.write("stub.s",
                   "        org %0C\n        ld P01M,#%96\n        nop\n        jp %1000\n")
        records = image.read_text(encoding="ascii").splitlines()
        self.write("body.hex", "\n".join(r for r in records if not r.startswith(":03000C")))
        self.write("board.ini", "[cpu]\nchip = z8681\nclock = 7.3728MHz\n[pins]\npull_down = P0\n"
                                "[memory ram]\ntype = ram\nrange = 0000-20FF\n")
        self.write("typed.txt", "Az")
        result = self.z8wave("run", "stub.s", "--load", "body.hex", "--board", "board.ini",
                             "--serial-in", "typed.txt")
        self.assertEqual(result.output, b"A 0x41 0b01000001\r\nz 0x7A 0b01111010\r\n")
