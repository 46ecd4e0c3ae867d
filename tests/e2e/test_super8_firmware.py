"""Public Super8 programs, which are not part of the project: see Z8WAVE_FIRMWARE."""

import zlib

from tests.support import ProgramTest
from tests.support.super8 import gaps

BOARD_A = """[cpu]
chip = z8800
clock = 14.7456MHz
[memory ram]
type = ram
range = 0000-FFFF
[pins]
pull_down = P0
"""
CONSOLE = "[console]\ndata = FF00\nstatus = FF01\ntx_ready = 0x01\nrx_ready = 0x02\n"

BOARD_B_FOLDER = "Z8800_Super8_testboard/MacroAssembler"
BOARD_B = """[cpu]
chip = z8800
clock = 19.6608MHz
[memory rom]
type = rom
range = 0000-7FFF
[memory ram]
type = ram
range = 8000-FFFF
[pins]
pull_down = P0
"""


class RetroBionic(ProgramTest):
    def output(self, name: str, board: str, typed: str = "") -> bytes:
        image = self.firmware(f"retro-bionic/samples/z88/{name}.hex")
        typing = ("--serial-in", self.write("typed.txt", typed)) if typed else ()
        return self.z8wave("run", image, "--board", self.write("a.ini", board), "--for", "1s",
                           *typing).output

    def test_arith(self) -> None:
        printed = self.output("arith", BOARD_A + CONSOLE)
        self.assertTrue(printed.startswith(b"18000 + 28000 = -19536\r\n"), printed)
        self.assertEqual((len(printed), zlib.crc32(printed)), (511, 0x08F88EDC))

    def test_echoes(self) -> None:
        for name, board in (("echo", BOARD_A + CONSOLE), ("uart", BOARD_A), ("uartir", BOARD_A)):
            with self.subTest(name):
                self.assertEqual(self.output(name, board, "Hello\r"), b"Hello\r\n")

    def test_uartitr(self) -> None:
        self.assertEqual(self.output("uartitr", BOARD_A + "[terminal]\nbaud = 4800", "Az"),
                         b"A 0x41 0b01000001\r\nz 0x7A 0b01111010\r\n")


class TestBoard(ProgramTest):
    def run_board(self, name: str, time: str) -> bytes:
        image = self.firmware(f"{BOARD_B_FOLDER}/{name}")
        return self.z8wave("run", image, "--board", self.write("b.ini", BOARD_B), "--for", time,
                           "--signals", "ports", "-o", "b.vcd").output

    def test_the_sine_generator(self) -> None:
        self.assertEqual(self.run_board("Z8800_sinwave_gen.hex", "5ms"), b"")
        steps = self.vcd("b.vcd")["P2"].changes
        values = [value for _, value in steps]
        first = values.index(f"{0xC1:08b}")
        self.assertEqual([int(value, 2) for value in values[first:first + 5]],
                         [0xC1, 0x61, 0x91, 0x31, 0x09])
        for gap in gaps([time for time, _ in steps[first:first + 30]]):
            self.assertIn(round(gap * 19.6608e6 / 2e12), range(398, 441))

    def test_the_blinker_counts_at_75_hz(self) -> None:
        source = self.firmware(f"{BOARD_B_FOLDER}/Z8800_timer_irq_led_blink.asm")
        self.write("include/regz8.inc", "; The register names are built in.\n")
        self.z8wave("asm", source, "-I", self.folder, "-o", "blink.hex")
        self.z8wave("run", "blink.hex", "--board", self.write("b.ini", BOARD_B), "--for", "60ms",
                    "--signals", "P4", "-o", "b.vcd")
        steps = self.vcd("b.vcd")["P4"].changes[-4:]
        self.assertEqual([int(value, 2) for _, value in steps], [0x56, 0x57, 0x58, 0x59])
        for gap in gaps([time for time, _ in steps]):
            self.assertAlmostEqual(1e12 / gap, 75, delta=0.02)
