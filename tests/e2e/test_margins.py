"""Margins of boards that are worked out here, from the datasheets' printed columns."""

import re
from xml.etree import ElementTree

from tests.support.boards import Board, BoardTest, Section

RAM: Section = {"type": "ram", "range": "1000-1FFF"}
GLUE: Section = {**RAM, "decode": 27, "gate": 11, "buffer": 7}
BY_CE: Section = {**RAM, "strobe": "ce", "decode": 27, "buffer": 7}
PART_PAGE: Section = {**GLUE, "range": "1000-107F"}
EEPROM: Section = {**GLUE, "type": "eeprom"}
# With this latch A0-A7 are slowest through D; with the next, through LE.
D_LATCH: Section = {"tDQ": 18, "tLEQ": 30, "gate": 15}
LE_LATCH: Section = {"tDQ": 18, "tLEQ": 44, "gate": 24}

# A Z8611 at 8 MHz: the latch, the memory, the key, what it gets, and whether that is stretched.
WORKED = [
    (D_LATCH, GLUE, "tACC", 410 - 18 - 7, True),
    (LE_LATCH, GLUE, "tACC", 80 + 360 - 24 - 44 - 7, True),
    (D_LATCH, GLUE, "tCE", 410 - 27 - 7, True),
    (D_LATCH, PART_PAGE, "tCE", 410 - 18 - 27 - 7, True),
    (D_LATCH, GLUE, "tOE", 200 - 11 - 7, True),
    (D_LATCH, GLUE, "tDF", 70 - 11, False),
    (D_LATCH, GLUE, "tWP", 160 - 11, True),
    (D_LATCH, GLUE, "tDW", 50 + 160 - 7, True),
    (D_LATCH, GLUE, "tDH", 70 - 11, False),
    (D_LATCH, GLUE, "tAS", 80 + 50 - 18, False),
    (LE_LATCH, GLUE, "tAS", 80 + 80 - 24 - 44, False),
    (D_LATCH, GLUE, "tAW", 80 + 50 - 18 + 160, True),
    (D_LATCH, GLUE, "tCW", 50 - 27 + 80 + 160, True),
    (D_LATCH, PART_PAGE, "tCW", 50 - 18 - 27 + 80 + 160, True),
    (D_LATCH, GLUE, "tWR", 70 - 11, False),
    (D_LATCH, EEPROM, "tDS", 50 + 160 - 7, True),
    (D_LATCH, EEPROM, "tAH", 70 - 11 + 160, True),
    (D_LATCH, BY_CE, "tCE", 200 - 27 - 7, True),
    (D_LATCH, BY_CE, "tDF", 70 - 27, False),
    (D_LATCH, BY_CE, "tWP", 160 - 27, True),
    (D_LATCH, BY_CE, "tCW", 160 - 27, True),
    (D_LATCH, BY_CE, "tDH", 70 - 27, False),
    (D_LATCH, BY_CE, "tWR", 70 - 27, False),
]

SUPER8: Section = {"chip": "z8800", "clock": "20MHz"}


class WorkedBoards(BoardTest):
    def at_the_limit(self, board: Board, section: str, key: str, limit: float, *options: object,
                     symbol: str = "") -> None:
        """Holds with no margin at the limit, and is the one miss 1 ns beyond it."""
        row = (section.split()[-1], symbol or key)
        for beyond in (0, 1):
            result = self.timing({**board, section: {**board[section], key: limit + beyond}},
                                 *options, status=beyond)
            self.assertEqual(result.check(*row)["margin_ns"], -beyond)
            self.assertEqual(result.check(*row)["violations"], beyond)
            self.assertEqual(result.violations(), {row} if beyond else set())

    def test_a_row_that_is_not_checked_says_what_is_known(self) -> None:
        lacking = self.timing({"memory m": {"part": "6264-100", "range": "2000-3FFF", "gate": 15}})
        self.assertRegex(lacking.check("m", "tDF")["detail"], "the board gives 55 ns$")
        for needs, ending in (410, "for 74F373$"), (450, "would miss by 40 ns$"):
            row = self.timing({"latch": {"part": "74F373"}, "memory m": {**RAM, "tACC": needs}}).check("m", "tACC")
            self.assertIsNone(row["margin_ns"])
            self.assertRegex(row["detail"], ending)

    def test_a_toe_that_plays_no_part_is_noted(self) -> None:
        for memory, noted in (BY_CE, True), (GLUE, False):
            notes = self.timing({"memory m": {**memory, "tOE": 100}}).report["notes"]
            self.assertEqual("unused-tOE" in [note["symbol"] for note in notes], noted)

    def test_each_memory_parameter(self) -> None:
        for latch, memory, key, gets, stretched in WORKED:
            board = {"latch": latch, "memory m": memory}
            with self.subTest(key=key, latch=latch, memory=memory):
                self.at_the_limit(board, "memory m", key, gets)
                self.at_the_limit(board, "memory m", key, gets + 250 * stretched, "--extended")

    def test_each_latch_parameter(self) -> None:
        for key, gets in (("tSU", 50), ("tH", 70 - 15), ("tW", 80 - 15)):
            self.at_the_limit({"latch": D_LATCH, "memory m": RAM}, "latch", key, gets)

    def test_read_write_must_outlast_chip_enable(self) -> None:
        self.at_the_limit({"memory m": BY_CE}, "memory m", "decode", 60, symbol="TdDS(R/W)")

    def test_grade_12_by_its_equation(self) -> None:
        self.at_the_limit({"memory m": RAM}, "memory m", "tACC", 5 * 100 - 160, "--clock", "10MHz")

    def test_the_socket(self) -> None:
        socket: Section = {"space": "socket"}
        for cpu, symbol, gets in (({"chip": "z8603"}, "TdA(DI)", 460),
                                  ({"chip": "z8612", "clock": "10MHz"}, "TdA(DI)", 5 * 100 - 95),
                                  ({"chip": "z8822", "clock": "20MHz"}, "TdA(DR)", 170)):
            self.at_the_limit({"cpu": cpu, "memory m": socket}, "memory m", "tACC", gets,
                              "--extended", symbol=symbol)
        result = self.timing({"cpu": {"chip": "z8613"}, "memory m": {**socket, "part": "2732"}})
        self.assertEqual(result.check("m", "TdA(DI)")["margin_ns"], 10)
        self.assertEqual(result.check("m", "ThDI(A)")["margin_ns"], 0)

    def test_the_super8_in_each_mode(self) -> None:
        board = {"cpu": SUPER8, "memory m": RAM}
        self.at_the_limit(board, "memory m", "tACC", 10 + 140)
        self.at_the_limit(board, "memory m", "tACC", 10 + 140 + 200, "--waits", 2)
        self.at_the_limit(board, "memory m", "tOE", 225 + 100, "--extended", "--waits", 1)
        self.at_the_limit(board, "memory m", "tDF", 20, "--waits", 3)
        self.at_the_limit(board, "memory m", "tWP", 130, "--clock", "12MHz")

    def test_a_memory_that_holds_wait(self) -> None:
        # WAIT is sampled 150, 250, 350... ns after AS rises.
        for wait, states in ((150, 0), (151, 1), (350, 2), (351, 3), (1000, 9)):
            self.at_the_limit({"cpu": SUPER8, "memory m": {**RAM, "wait": wait}}, "memory m",
                              "tACC", 150 + 100 * states)
        # The address leads AS by 10 ns, and WAIT is due 90 ns after it.
        board = {"cpu": SUPER8, "memory m": {**RAM, "wait": 400, "decode": 100}}
        self.assertEqual(self.timing(board, status=0).check("m", "TdAS(W)")["margin_ns"], 0)
        board["memory m"]["decode"] = 101
        late = self.timing(board, status=1)
        self.assertEqual(late.check("m", "TdAS(W)")["margin_ns"], -1)
        self.assertEqual(late.violations(), {("m", "TdAS(W)"), ("m", "ThDS(W)")})
        self.timing(board, "--waits", 1, status=0)


class Verdicts(BoardTest):
    def notes(self, board: Board, *options: object) -> set[tuple[str, str]]:
        return {(n["device"], n["symbol"]) for n in self.timing(board, *options).report["notes"]}

    def test_a_missing_figure_is_never_passed(self) -> None:
        board: Board = {"memory m": {"part": "27C128-15", "range": "4000-7FFF"}}
        result = self.timing(board, status=0)
        self.assertIn("Verdict: passes, 3 not checked", result.stdout)
        self.assertFalse(result.report["complete"])
        for key in ("limit_ns", "worst_ns", "margin_ns"):
            self.assertIsNone(result.check("m", "tDF")[key])
        self.timing(board, "--strict", status=1)
        board["memory m"].update(tCE=150, tOE=75, tDF=60)
        self.assertTrue(self.timing(board, "--strict", status=0).report["complete"])

    def test_a_latch_with_no_delay_leaves_access_unchecked(self) -> None:
        result = self.timing({"latch": {"part": "74F373"}, "memory m": {**RAM, "tACC": 10}})
        self.assertIsNone(result.check("m", "tACC")["margin_ns"])
        self.assertEqual(result.check("m", "tCE")["margin_ns"], 410)

    def test_notes_say_what_is_assumed(self) -> None:
        self.assertLessEqual({("m", "ideal"), ("latch", "ideal"), ("board", "minimum-delay")},
                             self.notes({"memory m": {**RAM, "tACC": 10}}))
        generic = self.timing({"memory m": {"part": "27C256-15", "range": "8000-FFFF"}})
        self.assertIn("27C256-150 is generic", generic.stdout)
        super8 = {"cpu": SUPER8, "memory m": RAM}
        self.assertNotIn(("cpu", "fitted"), self.notes(super8))
        self.assertIn(("cpu", "fitted"), self.notes(super8, "--clock", "16MHz"))
        romless: Board = {"cpu": {"chip": "z8681"}, "memory m": RAM}
        self.assertLessEqual({("cpu", "reset-timing"), ("P0", "floating-address")},
                             self.notes(romless))
        romless["pins"] = {"pull_down": "P0"}
        self.assertFalse({("cpu", "reset-timing"), ("P0", "floating-address")}
                         & self.notes(romless, "--extended"))

    def test_a_stricter_printed_figure_is_noted(self) -> None:
        # The Z8601's column has TdAS(DR) 320, so 80 + 320; at 12 MHz TdA(DR) is printed as 255.
        for clock, access, noted in (("8MHz", 400, False), ("8MHz", 401, True),
                                     ("12MHz", 255, False), ("12MHz", 256, True)):
            notes = self.notes({"memory m": {**RAM, "tACC": access}}, "--clock", clock)
            self.assertEqual(("m", "printed-figure") in notes, noted)

    def test_the_fastest_clock(self) -> None:
        def fastest(*options: object, **figures: object) -> int:
            return self.timing({"memory m": {**RAM, **figures}}, *options).report["max_clock_hz"]

        # TpC - 55 = 145 at 5 MHz. Within half a picosecond of that, it rounds to the same.
        self.assertAlmostEqual(fastest(tDF=145), 5_000_000, delta=13)
        self.assertEqual(fastest(), 8_000_000)
        self.assertEqual(fastest("--grade", 12), 12_500_000)
        self.assertIsNone(fastest(tDF=946))
        # A 400 ns WAIT earns 3 states down to 17.5 MHz, where tACC gets 526 ns. Below that it earns
        # 2, and 4 TpC + 4.65 TpC - 82.5 does not reach 530 until TpC is 70.809 ns.
        self.assertAlmostEqual(fastest("--chip", "z8800", "--grade", 20, wait=400, tACC=530),
                               14_122_449, delta=200)

    def test_fewest_wait_states(self) -> None:
        def setting(program: Section, data: Section) -> tuple[int, bool, int] | None:
            found = self.timing({"cpu": SUPER8, "memory p": {**RAM, "space": "program", **program},
                                 "memory d": {**RAM, "space": "data", **data}})
            fewest = found.report["fewest_waits"]
            if fewest:
                self.assertIn(f"EMT = {fewest['emt']:02X}h", found.stdout)
            return fewest and (fewest["waits"], fewest["extended"], fewest["emt"])

        self.assertEqual(setting({}, {}), (0, False, 0x00))
        self.assertEqual(setting({"tACC": 350}, {"tACC": 151}), (2, False, 0x24))
        self.assertEqual(setting({"tACC": 450}, {"wait": 900, "tACC": 900}), (3, False, 0xB0))
        self.assertEqual(setting({"tDF": 21}, {"tACC": 386}), (1, True, 0x44))
        self.assertIsNone(setting({"tDF": 71}, {}))

    def test_options_that_the_chip_lacks(self) -> None:
        self.refused("timing", "--waits", 1, saying=["z8611 has no wait states", "z8800"])
        self.refused("timing", "--chip", "z08617", "--extended", saying="no bus")

    def test_the_table_with_no_board(self) -> None:
        result = self.run_json("timing", "--clock", "10MHz", "--extended")
        self.assertRegex(result.stdout, r"TdAS\(DR\) +max +490 +6 TpC − 110")
        self.assertEqual(result.check("cpu", "TwAS")["limit_ns"], 70)
        self.assertNotIn("TdA(DI)", result.stdout)
        self.assertRegex(self.z8wave("timing", "--chip", "z8612").stdout, r"TdA\(DI\) +max +460")
        too_fast = self.run_json("timing", "--clock", "10MHz", "--grade", 8, status=1)
        self.assertEqual(too_fast.violations(), {("cpu", "TpC")})

    def test_an_output_never_replaces_the_board(self) -> None:
        self.write("board.ini", "[cpu]\n")
        self.refused("timing", "--board", "board.ini", "--svg", "board.ini", saying="board.ini")
        self.assertEqual(self.read("board.ini"), "[cpu]\n")


class Drawing(BoardTest):
    def dimensions(self, board: Board) -> dict[str, tuple[int, str]]:
        """Each label's length in pixels, and its colour."""
        self.timing(board, "--svg", "cycles.svg")
        found = {}
        for group in ElementTree.parse(self.folder / "cycles.svg").findall(".//{*}g"):
            line = re.search(r"M(\d+) \d+H(\d+)$", group.findall("{*}path")[0].attrib["d"])
            assert line
            found[group.findtext("{*}text", "")] = (int(line[2]) - int(line[1]), group.attrib["fill"])
        return found

    def test_it_is_to_scale_with_misses_in_red(self) -> None:
        drawn = self.dimensions({"memory <m>&\"": {**RAM, "tACC": 450, "tWP": 100}})
        self.assertEqual([label for label, (_, colour) in drawn.items() if colour == "red"],
                         ["tACC 450, misses by 40"])
        scale = drawn["TdA(DR) ≤ 410"][0] / 410
        for label, ns in (("tACC 450, misses by 40", 450), ("tWP 100, margin 60", 100),
                          ("TwAS ≥ 80", 80), ("TwDSR ≥ 250", 250), ("TwDSW ≥ 160", 160)):
            self.assertAlmostEqual(drawn[label][0], ns * scale, delta=2)

    def test_the_largest_board_is_drawn(self) -> None:
        board: Board = {"cpu": SUPER8}
        for i in range(32):
            board[f"memory m{i}"] = {"type": "eeprom", "range": f"{i:02X}00-{i:02X}FF", "wait": 200,
                                     "strobe": "ce", "tAW": 1, "tCW": 1, "tWR": 1, "tWP": i}
        drawn = self.dimensions(board)
        self.assertEqual(len([label for label in drawn if label.startswith("tWP")]), 32)
