"""`check` on z8wave's own waveforms: a second opinion on every edge that a run draws."""

from itertools import product

from tests.support import NS, ProgramTest, Vcd
from tests.support.bus_model import WIDTHS, Change, as_vcd, logged_transfers, sampled

# It fetches, reads, writes and stacks outside the chip, changes its timing mode, and comes back.
Z8_PROGRAM = """
        org 0Ch
        ld P01M,#{mode}
        ld P3M,#09h
        srp #10h
        ld SPH,#30h
        ld SPL,#0
again:  call far
        ld P01M,#{other}
        call far
        ld P01M,#{mode}
        jr again
        org 2000h
far:    ld r2,#25h
        ld r3,#0AAh
        ld r0,#0C3h
        lde @rr2,r0
        ldc r1,@rr2
        inc r1
        push r1
        pop r4
        ret
"""

SUPER8_PROGRAM = """
        org 20h
        ld P0M,#0FFh
        ld PM,#28h
        ld EMT,#{mode}
        ldw SPH,#3000h
again:  call far
        ld EMT,#{other}
        call far
        ld EMT,#{mode}
        jr again
        org 4000h
far:    ldw rr2,#25AAh
        ld r0,#0C3h
        lde @rr2,r0
        ldc r1,@rr2
        inc r1
        nop
        push r1
        pop r4
        ret
"""

Z8_MODES = [("92h", "92h"), ("0B2h", "0B2h"), ("92h", "0B2h")]
SUPER8_MODES = [("02h", "02h"), ("42h", "42h"), ("16h", "6Eh"), ("3Ah", "02h")]
Z8_CHIPS = ["z8601", "z8603", "z8611", "z8612", "z8613", "z8671", "z8681"]
SUPER8_CHIPS = ["z8800", "z8801", "z8820", "z8822"]


def held(waveform: Vcd) -> list[Change]:
    """As on a real board: a line that nothing drives keeps its level."""
    changes = []
    for name, width in WIDTHS.items():
        last = "1" * width
        for time, bits in waveform[name].changes:
            last = "".join(new if new in "01" else old for old, new in zip(last, bits))
            changes.append((time, name, last))
    return changes


class OwnWaveforms(ProgramTest):
    def agree(self, chip: str, hz: int, source: str, *options: object) -> None:
        self.write("p.s", source)
        self.z8wave("run", "p.s", "--chip", chip, "--clock", hz, "-o", "w.vcd", "--log", "run.log",
                    "--for", f"{1200e6 / hz:.0f}us", *options)
        result = self.run_json("check", "w.vcd", "--chip", chip, "--log", "check.log", "--strict")
        ran = logged_transfers(self.read("run.log"))
        self.assertGreater(len(ran), 30)
        self.assertEqual(logged_transfers(self.read("check.log")), ran)
        self.assertEqual((result.report["cycles"], result.report["clock_hz"]), (len(ran), hz))

    def every_case(self, chips: list[str], clocks: list[int], program: str,
                   modes: list[tuple[str, str]]) -> None:
        for chip, hz, corner, (mode, other) in product(chips, clocks, ("worst", "nominal"), modes):
            if chip != "z8671" or hz <= 8_000_000:
                with self.subTest(chip=chip, hz=hz, corner=corner, mode=mode, other=other):
                    self.agree(chip, hz, program.format(mode=mode, other=other), "--corner", corner)

    def test_every_z8_in_each_grade_corner_and_mode(self) -> None:
        self.every_case(Z8_CHIPS, [8_000_000, 12_000_000], Z8_PROGRAM, Z8_MODES[2:])

    def test_every_super8_in_each_grade_corner_and_mode(self) -> None:
        self.every_case(SUPER8_CHIPS, [12_000_000, 20_000_000], SUPER8_PROGRAM, SUPER8_MODES[2:])

    def test_clocks_are_recovered_exactly_in_each_mode(self) -> None:
        self.every_case(["z8681"], [1_000_000, 7_372_800, 11_059_200], Z8_PROGRAM, Z8_MODES[:2])
        self.every_case(["z8800"], [4_000_000, 14_745_600], SUPER8_PROGRAM, SUPER8_MODES[:2])

    def test_a_waveform_that_begins_late_or_has_a_coarse_timescale(self) -> None:
        self.write("p.s", Z8_PROGRAM.format(mode="92h", other="0B2h"))
        for options in (["--from", "20.3us"], ["--timescale", "1ns"], ["--timescale", "10ns"],
                        ["--signals", "+clock"], ["--signals", "bits,AS_n,DS_n,RW"]):
            self.z8wave("run", "p.s", "--clock", "12MHz", "--for", "100us", "-o", "w.fst", *options)
            self.assertEqual(self.run_json("check", "w.fst").report["clock_hz"], 12_000_000)

    def test_as_an_analyser_would_record_them(self) -> None:
        for chip, hz, source in [("z8681", 8_000_000, Z8_PROGRAM.format(mode="92h", other="0B2h")),
                                 ("z8800", 12_000_000, SUPER8_PROGRAM.format(mode="02h", other="56h"))]:
            for corner in ("worst", "nominal"):
                self.agree(chip, hz, source, "--corner", corner)
                changes = held(self.vcd("w.vcd"))
                for period in (2 * NS, 10 * NS, 41667):
                    with self.subTest(chip=chip, corner=corner, period=period):
                        self.write("real.vcd", as_vcd(sampled(changes, period)))
                        result = self.run_json("check", "real.vcd", "--chip", chip, "--log", "real.log")
                        self.assertEqual(result.report["clock_hz"], hz)
                        self.assertEqual(logged_transfers(self.read("real.log")),
                                         logged_transfers(self.read("run.log")))

    def test_a_slow_memory_is_found_from_the_pins(self) -> None:
        self.write("p.s", Z8_PROGRAM.format(mode="92h", other="92h"))
        for access, status in [(410, 0), (411, 1)]:
            self.write("b.ini", f"[memory ram]\ntype = ram\nrange = 1000-FFFF\ntACC = {access}ns\n")
            self.z8wave("run", "p.s", "--board", "b.ini", "--for", "60us", "-o", "w.vcd", status=status)
            result = self.run_json("check", "w.vcd", status=status)
            self.assertEqual(result.check("cpu", "TdA(DR)")["margin_ns"], 410 - access)

    def test_a_memory_that_holds_wait_low(self) -> None:
        self.write("b.ini", "[memory ram]\ntype = ram\nrange = 2000-FFFF\nwait = 400ns\n")
        for corner, mode in product(("worst", "nominal"), ("82h", "96h")):
            with self.subTest(corner=corner, mode=mode):
                self.agree("z8820", 20_000_000, SUPER8_PROGRAM.format(mode=mode, other=mode),
                           "--board", "b.ini", "--corner", corner)
                self.assertGreater(self.run_json("check", "w.vcd", "--chip", "z8820")
                                   .check("cpu", "TdAS(W)")["count"], 0)
