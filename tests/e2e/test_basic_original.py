"""Our BASIC/Debug against Zilog's. Z8WAVE_SEEDS says how many sessions to generate."""

import os
import re
import zlib

from tests.support import Result
from tests.support.basic import USUAL_BOARD, BasicTest, keys_of
from tests.support.basic_generator import Generator


class AgainstZilog(BasicTest):
    def on_both(self, *arguments: object) -> tuple[Result, Result]:
        original = self.firmware("retro-bionic/samples/z86/z8671.HEX")
        self.write("board.ini", USUAL_BOARD)
        ours, theirs = (self.run_json("run", "--board", "board.ini", *arguments, *rom)
                        for rom in ([], ["--load", original]))
        self.assertEqual(ours.stdout.split("\n"), theirs.stdout.split("\n"))
        return ours, theirs

    def assert_fast_enough(self, ours: Result, theirs: Result) -> None:
        self.assertLessEqual(ours.report["time_ns"], 1.2 * theirs.report["time_ns"])

    def test_generated_sessions_print_the_same(self) -> None:
        for seed in range(int(os.environ.get("Z8WAVE_SEEDS", "12"))):
            with self.subTest(seed=seed):
                lines = Generator(seed).session()
                self.write("keys.txt", keys_of(lines))
                ours, _ = self.on_both("--serial-in", "keys.txt")
                self.assertIn(lines[-1] + "\r\r\n", ours.stdout)

    def test_mandelbrot(self) -> None:
        program = self.firmware("retro-bionic/samples/z86/mandelbrot.bas")
        ours, theirs = self.on_both(program, "--for", "3600s")
        picture = ours.output.rpartition(b"RUN")[2]
        self.assertEqual((len(picture), zlib.crc32(picture)), (2029, 0xEE5D65BC))
        self.assert_fast_enough(ours, theirs)

    def test_game_of_life(self) -> None:
        program = self.firmware("Z8_TinyBasic/TB_GameOfLife.bas").read_text(encoding="ascii")
        log = self.firmware("Z8_TinyBasic/life_run.log").read_text(encoding="ascii")
        self.write("life.bas", re.sub(r":REM.*", "", program))
        self.write("keys.txt", keys_of([*re.findall(r"\? (\d+)", log), "0"]))
        ours, theirs = self.on_both("life.bas", "--serial-in", "keys.txt", "--for", "3600s")
        self.assertIn(log[log.index("GEN 0"):].strip(), ours.stdout.replace("\r", ""))
        self.assert_fast_enough(ours, theirs)
