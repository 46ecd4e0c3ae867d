"""What must hold for any board: cures work, the fastest clock is exact, and `run` agrees."""

import copy
import random

from tests.support.boards import Board, BoardTest, Section
from tests.support.program import Result

ROMS = ["2716", "TMS2732A-45", "27C64-350", "M27128A-3", "27C256-25", "27C128-20", "M27C512-15"]
RAMS = ["HM6116-4", "6116-150", "62256-85", "AS6C6264", "6264-100"]
LATCHES = ["74LS373", "74HC373", "74HCT573", "74HCT373"]
FIGURES = {"tACC": 600, "tCE": 500, "tOE": 250, "tDF": 90, "tWP": 200, "tDW": 200, "tDH": 60,
           "tAS": 90, "tAW": 300, "tCW": 300, "tWR": 60}

# Each reads 4000h, and reads and writes 8000h, in the timing given.
Z8_FIRMWARE = """
        org %000C
        ld P01M, #{mode}
        srp #%10
"""
SUPER8_FIRMWARE = """
        org %0020
        ld EMT, #{mode}
        ld P0M, #%FF
        ld PM, #%20
"""
TRANSFERS = """
        ld r2, #%40
        clr r3
        ldc r0, @rr2
        ld r2, #%80
        lde r0, @rr2
        lde @rr2, r0
done:   jr done
"""


def random_memory(dice: random.Random, parts: list[str], kind: str, super8: bool) -> Section:
    memory: Section = {"part": dice.choice(parts)} if dice.random() < 0.6 else {"type": kind}
    for key in dice.sample(sorted(FIGURES), 1 if "part" in memory else 5):
        memory[key] = dice.randrange(FIGURES[key])
    memory["strobe"] = dice.choice(["oe", "oe", "ce"])
    for key, part in (("decode", "74LS138"), ("gate", "74HC32"), ("buffer", "74LS04")):
        memory[key] = dice.choice([0, dice.randrange(25), part])
    if super8 and dice.random() < 0.4:
        memory["wait"] = dice.randrange(100, 900)
    return memory


def random_board(dice: random.Random) -> tuple[Board, bool, int]:
    """The board, whether its timing is extended, and its wait states."""
    super8 = dice.random() < 0.4
    board: Board = {
        "cpu": {"chip": "z8820" if super8 else "z8611",
                "clock": dice.randrange(2_000_000, 20_000_000 if super8 else 12_500_000)},
        "latch": {"part": dice.choice(LATCHES), "gate": dice.choice([0, "74LS04"])},
        "memory rom": {"range": "4000-7FFF", **random_memory(dice, ROMS, "rom", super8)},
        "memory ram": {"range": dice.choice(["8000-FFFF", "8000-803F"]),
                       **random_memory(dice, RAMS, "ram", super8)},
    }
    return board, dice.random() < 0.3, dice.randrange(4) if super8 else 0


def mode_options(extended: bool, waits: int) -> list[object]:
    return [*(["--extended"] if extended else []), *(["--waits", waits] if waits else [])]


def margins(result: Result) -> dict[tuple[str, str], tuple[object, ...]]:
    return {(row["device"], row["symbol"]): (row["limit_ns"], row["worst_ns"], row["margin_ns"])
            for row in result.report["checks"] if row["device"] != "cpu"}


class AnyBoard(BoardTest):
    def test_every_cure_passes_when_applied(self) -> None:
        dice = random.Random(3)
        kinds = set()
        for _ in range(40):
            board, extended, waits = random_board(dice)
            before = self.timing(board, *mode_options(extended, waits))
            for cure in before.report["cures"]:
                changed = copy.deepcopy(board)
                for name, part in cure["parts"].items():
                    changed[f"memory {name}"]["part"] = part
                after = self.timing(changed, *mode_options(extended, waits), *cure["options"])
                cured = {(row["device"], row["symbol"]) for row in cure["cures"]}
                self.assertTrue(cured)
                self.assertEqual(after.violations(), before.violations() - cured, (board, cure))
                self.assertEqual(after.report["ok"], cure["ok"])
                self.assertEqual(after.report["complete"], before.report["complete"])
                kinds |= {word for word in cure["options"] if word.startswith("--")}
                kinds |= {"part"} if cure["parts"] else set()
        self.assertEqual(kinds, {"--extended", "--waits", "--clock", "--grade", "part"})

    def test_extended_timing_is_not_offered_for_float_time(self) -> None:
        result = self.timing({"memory rom": {"part": "2732", "range": "1000-1FFF"}}, status=1)
        self.assertRegex(result.stdout, r"tACC misses by 40 ns\. Cured by extended timing")
        self.assertRegex(result.stdout, r"tDF misses by 30 ns\. Extended timing cannot help")
        self.assertNotIn("--extended", result.stdout)

    def test_the_fastest_clock_holds_and_one_hertz_more_fails(self) -> None:
        dice = random.Random(5)
        limited = 0
        for _ in range(40):
            board, extended, waits = random_board(dice)
            first = self.timing(board, *mode_options(extended, waits))
            fastest = first.report["max_clock_hz"]
            options = [*mode_options(extended, waits), "--grade", first.report["grade"]]
            self.timing(board, *options, "--clock", fastest, status=0)
            above = self.timing(board, *options, "--clock", fastest + 1, status=1)
            limited += ("cpu", "TpC") not in above.violations()
            self.timing(board, *options, "--clock", fastest + dice.randrange(2, 3_000_000), status=1)
        self.assertGreater(limited, 15)

    def test_run_agrees_with_timing(self) -> None:
        dice = random.Random(7)
        verdicts = set()
        for _ in range(40):
            board, extended, waits = random_board(dice)
            judged = self.timing(board, *mode_options(extended, waits))
            if board["cpu"]["chip"] == "z8611":
                start = Z8_FIRMWARE.format(mode=0x96 | extended << 5)
            else:
                start = SUPER8_FIRMWARE.format(mode=0x80 | extended << 6 | waits << 4 | waits << 2)
            self.write("firmware.s", start + TRANSFERS)
            ran = self.run_json("run", "--board", "board.ini", "firmware.s", "--until-pc", "done",
                                status=judged.status)
            self.assertEqual(margins(ran), margins(judged), board)
            self.assertEqual(ran.violations(), judged.violations(), board)
            self.assertEqual(ran.report["complete"], judged.report["complete"])
            verdicts.add((board["cpu"]["chip"], judged.status))
        self.assertEqual(len(verdicts), 4)
