"""The Super8's bus, measured in written waveforms against the datasheet's two tables."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import product
from typing import Any

from tests.support import NS, US, Signal
from tests.support.super8 import Run, Super8Test, T, gaps, loads

# Normal and extended at 12 MHz, then at 20 MHz, in ns. A wait adds one clock to TwDS and Td(DR).
MINIMA = {
    "TdA(AS)": (35, 115, 10, 50), "TdAS(A)": (65, 150, 35, 85), "TwAS": (65, 150, 35, 85),
    "TdA(DS)": (20, 20, 0, 0), "TwDS(Read)": (225, 470, 125, 275),
    "TwDS(Write)": (130, 295, 65, 165), "TdDS(A)": (50, 135, 20, 70),
    "TdDS(AS)": (60, 145, 30, 80), "TdDO(DS)": (35, 115, 10, 50), "TdRW(AS)": (50, 135, 20, 70),
    "TdDS(DW)": (None, None, 20, 70), "ThDS(DR)": (0, 0, 0, 0),
}
MAXIMA = {"TdAS(DR)": (270, 600, 140, 335), "TdDS(DR)": (180, 420, 80, 225)}
WAITED = ("TwDS(Read)", "TwDS(Write)", "TdAS(DR)", "TdDS(DR)")

SLOW, WAIT_PIN = 0x40, 0x80
COPY = " ldw rr2,#1A5Ah\n ld r0,#0C3h\nagain: lde @rr2,r0\n lde r1,@rr2\n jr again"


def memory(name: str, addresses: str, settings: str = "") -> str:
    return f"[memory {name}]\ntype = ram\nrange = {addresses}\n{settings}\n"


PULLED = "[pins]\npull_down = P0\n"


def times(signal: Signal) -> list[int]:
    return [time for time, _ in signal.changes]


def measure(run: Run, begin: int) -> dict[str, list[int]]:
    """Each parameter in each whole cycle after `begin`."""
    found = defaultdict(list)
    as_falls, as_rises = zip(*run.strobes("AS_n"))
    port0, port1, rw = times(run["P0"]), times(run["P1"]), times(run["RW"])
    for ds_fall, ds_rise in run.strobes()[:-2]:
        if ds_fall < begin:
            continue
        cycle = bisect_left(as_rises, ds_fall) - 1
        as_rise = as_rises[cycle]
        address = bisect_right(port1, as_rise) - 1
        data = bisect_left(port1, ds_rise) - 1
        assert None not in (run["P1"].number_at(as_rise), run["P1"].number_at(ds_rise - 1))
        found["TwAS"].append(as_rise - as_falls[cycle])
        high_address = bisect_right(port0, as_rise) - 1
        found["TdA(AS)"].append(as_rise - max(port1[address], port0[high_address]))
        found["TdAS(A)"].append(port1[address + 1] - as_rise)
        found["TdRW(AS)"].append(as_rise - rw[bisect_right(rw, as_rise) - 1])
        found["TdDS(AS)"].append(as_falls[cycle + 1] - ds_rise)
        if run["RW"].at(as_rise) == "1":
            driven = next(time for time, value in run["P1"].changes[data + 1:] if "z" not in value)
            found["TdA(DS)"].append(ds_fall - port1[address + 1])
            found["TwDS(Read)"].append(ds_rise - ds_fall)
            found["TdAS(DR)"].append(port1[data] - as_rise)
            found["TdDS(DR)"].append(port1[data] - ds_fall)
            found["ThDS(DR)"].append(port1[data + 1] - ds_rise)
            found["TdDS(A)"].append(driven - ds_rise)
        else:
            found["TwDS(Write)"].append(ds_rise - ds_fall)
            found["TdDO(DS)"].append(ds_fall - port1[data])
            found["TdDS(DW)"].append(port1[data + 1] - ds_rise)
    return found


def widths(run: Run) -> list[int]:
    return [rise - fall for fall, rise in run.strobes()]


class Tables(Super8Test):
    def test_both_tables_in_every_mode_and_corner(self) -> None:
        timings = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 3))
        for mhz, (slow, waits), corner in product((12, 20), timings, ("worst", "nominal")):
            with self.subTest(mhz=mhz, slow=slow, waits=waits, corner=corner):
                run = self.simulate(loads(P0M=0xFF, EMT=slow * SLOW | waits * 0x14) + COPY, 60 * US,
                                    "--clock", f"{mhz}MHz", "--corner", corner, chip="z8800",
                                    signals="bus")
                found = measure(run, 20 * US)
                for symbol, columns in (MINIMA | MAXIMA).items():
                    printed = columns[slow + (2 if mhz == 20 else 0)]
                    if printed is None:
                        continue
                    limit = printed * NS + (2 * US * waits // mhz if symbol in WAITED else 0)
                    margin = (min(found[symbol]) - limit if symbol in MINIMA
                              else limit - max(found[symbol]))
                    # Clock edges at 12 MHz are rounded to the picosecond.
                    self.assertGreaterEqual(margin, -(mhz == 12), symbol)
                    if corner == "worst" and symbol.startswith(("Tw", "TdA(AS)", "TdAS(A)")):
                        self.assertLessEqual(margin, 1, symbol)


class Cycles(Super8Test):
    def bus(self, source: str, time: int = 40 * US, *options: object, **settings: Any) -> Run:
        return self.simulate(source, time, *options,
                             **{"chip": "z8800", "signals": "bus,ports", **settings})

    def test_reset_leaves_slow_timing_three_waits_and_five_address_lines(self) -> None:
        run = self.bus(" ldw rr0,#0", board=memory("ram", "0000-FFFF", "size = 8192"))
        (fall, rise), (next_fall, _) = run.strobes()[:2]
        self.assertEqual((next_fall - fall, rise - fall), (9 * T, 6 * T))
        self.assertEqual(run["P0"].at(fall), "zzz00000")
        self.assertEqual(run.transfers()[0], ("r", 0x20, 0xC6))

    def test_each_space_has_its_own_waits(self) -> None:
        run = self.bus(loads(EMT=0x1C) + " lde r0,@rr2\n ldc r0,@rr2")
        self.assertEqual([width / T for width in widths(run)[3:9]], [2.5, 2.5, 4.5, 2.5, 2.5, 2.5])

    def test_after_a_one_byte_instruction_the_fetch_is_early_and_long(self) -> None:
        run = self.bus(" clr EMT\n nop\n inc r0\n ld r1,#1\n ld r1,#1")
        starts = [time for time in run["AS_n"].falls() if time > run.strobes()[1][1]]
        self.assertEqual(gaps(starts)[:5], [3 * T, 6 * T, 6 * T, 3 * T, 3 * T])
        self.assertEqual([width / T for width in widths(run)[2:7]], [1.5, 4.5, 4.5, 1.5, 1.5])

    def test_dm_is_low_for_data_space_only(self) -> None:
        source = (loads(P0M=0xFF, P2CM=0x80, PM=0x28, EMT=2, sph=0x8000, rr2=0x0020, R0=0x77) +
                  " lde @rr2,r0\n ldc r4,@rr2\n push r4\n lde r5,@rr2")
        board = (memory("code", "0000-FFFF", "space = program") + PULLED + "pull_up = P35\n" +
                 memory("data", "0000-FFFF", "space = data"))
        run = self.bus(source, board=board)
        low = [transfer for transfer, (time, _) in zip(run.transfers(), run.strobes())
               if run["P35"].at(time) == "0"]
        self.assertEqual(low, [("w", 0x20, 0x77), ("w", 0x7FFF, 0xE6), ("r", 0x20, 0x77)])
        forgotten = self.bus(source.replace("P2CM,#128", "P2CM,#0"), board=board, status=1)
        self.assertIn(("data", "dm-not-enabled"), forgotten.result.violations())

    def test_a_stimulus_holds_wait(self) -> None:
        source = loads(EMT=WAIT_PIN | 0x10) + " ldw rr0,#0\n" * 4
        plain = self.bus(source)
        rise = plain.strobes()[6][1]
        for low_for, states in ((T, 1), (3 * T, 3)):
            steps = [(rise - 3 * T // 2, "P34=0"), (rise - 3 * T // 2 + low_for + T // 4, "P34=1")]
            held = self.bus(source, steps=steps)
            stretched = [b - a for a, b in zip(widths(plain), widths(held))]
            self.assertEqual(stretched[:12], [0] * 6 + [states * T] + [0] * 5)
        unheeded = self.bus(source.replace("#144", "#16"), steps=steps)
        self.assertEqual(widths(unheeded), widths(plain))

    def test_a_memory_holds_wait_for_itself_only(self) -> None:
        board = (PULLED + memory("fast", "0000-0FFF") +
                 memory("slow", "1000-1FFF", "wait = 400ns\ntACC = 400ns"))
        run = self.bus(loads(EMT=WAIT_PIN) + COPY, board=board)
        by_page = {(kind, address >> 12, width / T) for (kind, address, _), width
                   in list(zip(run.transfers(), widths(run)))[3:]}
        self.assertEqual(by_page, {("r", 0, 1.5), ("r", 1, 4.5), ("w", 1, 4.0)})
        self.assertEqual(run.result.check("slow", "TdAS(W)")["margin_ns"], 90)
        pulled, released = run["P34"].values().index("0"), run["P34"].values().index("1")
        self.assertIn(times(run["P34"])[pulled], run["AS_n"].rises())
        self.assertEqual(times(run["P34"])[released] - times(run["P34"])[pulled], 400 * NS)
        unheeded = self.bus(loads(EMT=0) + COPY, board=board, status=1)
        self.assertIn(("slow", "tACC"), unheeded.result.violations())

    def test_the_z8820_runs_its_rom_at_full_speed_without_ds(self) -> None:
        source = loads(P0M=0xFF, PM=0x20) + " ld r0,#1\n jp 2000h\n org 2000h\n ld r0,#2"
        run = self.bus(source, 40 * US, "--until-pc", "end", chip="z8820")
        self.assertEqual(run.transfers(), [("r", 0x2000, 0x0C), ("r", 0x2001, 2)])
        self.assertEqual([run["P1"].number_at(time) for time in run["AS_n"].rises()[-7:]],
                         [0x26, 0x27, 0x28, 0x29, 0x2A, 0, 1])
        self.assertEqual(run.result.report["clocks"], 10 + 10 + 6 + 12 + 6 + 2 * 6)

    def test_data_memory_begins_at_0000_beneath_the_rom(self) -> None:
        run = self.bus(loads(P0M=0xFF, PM=0x20, R0=9) + " lde 20h,r0\n ldc r1,20h", chip="z8820")
        self.assertEqual((run.transfers(), run.registers[0xC1]), ([("w", 0x20, 9)], 0xE6))

    def test_the_z8822s_socket_allows_170_ns(self) -> None:
        for access, status in ((170, 0), (171, 1)):
            board = ("[memory top]\ntype = rom\nspace = socket\nrange = 0000-1FFF\n"
                     f"tACC = {access}ns")
            run = self.bus(" ld r0,#5", board=board, chip="z8822", status=status)
            self.assertEqual(run.result.check("top", "TdA(DR)")["margin_ns"], 170 - access)
            self.assertEqual((run.strobes(), run.registers[0xC0]), ([], 5))
            self.assertIn(0x21, [run["MA"].number_at(time) for time in times(run["MA"])])

    def test_sym_floats_the_bus_and_gives_it_back(self) -> None:
        source = (loads(P0M=0xFF, P2CM=0x80, PM=0x28, SYM=0x80) +
                  " ld r0,#10\nspin: djnz r0,spin\n clr SYM\n lde 4000h,r0")
        run = self.bus(source, chip="z8820")
        self.assertEqual({bit for name in ("AS_n", "DS_n", "RW", "P0", "P1", "P35")
                          for bit in run[name].at(12 * US)}, {"z"})
        self.assertEqual(run.transfers(), [("w", 0x4000, 0)])
        stranded = self.bus(loads(SYM=0x80), status=1)
        self.assertIn(("cpu", "bus-floated"), stranded.result.violations())

    def test_an_undefined_opcode_is_reported_with_its_address(self) -> None:
        for opcode in ("6F", "7F", "D5"):
            run = self.bus(f" nop\n db 0{opcode}h\n ld r0,#1", status=1)
            self.assertEqual(run.result.check("cpu", "undefined-opcode")["first_pc"], 0x21)
            self.assertIn(f"{opcode}h at 0021h", run.result.stderr)
            self.assertEqual(run.registers[0xC0], 1)
