"""`check` on buses drawn from the datasheets' tables: clean, with one edge moved, and sampled."""

import random
from itertools import product

from tests.support import NS, US, ProgramTest, Result
from tests.support.bus_model import Bus, Change, Limit, as_vcd, logged_transfers, sampled

SPEEDS = [("z8611", 8_000_000), ("z8611", 12_500_000), ("z8800", 12_000_000), ("z8800", 20_000_000)]


def clean(chip: str = "z8611", hz: int = 8_000_000, count: int = 12, **mode: int) -> Bus:
    return Bus(chip, hz).fill(random.Random(7), count, **mode)


class BusTest(ProgramTest):
    def judge(self, bus: Bus, *options: object, status: int | None = 0, resolution: str = "0",
              changes: list[Change] | None = None, leave_out: tuple[str, ...] = ()) -> Result:
        self.write("bus.vcd", as_vcd(changes or bus.changes(), leave_out=leave_out))
        return self.run_json("check", "bus.vcd", "--chip", bus.chip, "--resolution", resolution,
                             "--log", "bus.log", *options, status=status)

    def failed(self, bus: Bus, *options: object, **settings: object) -> set[str]:
        result = self.judge(bus, "--clock", bus.hz, *options, status=1, **settings)
        return {symbol for _, symbol in result.violations()}


class MovedEdges(BusTest):
    def moved(self, rng: random.Random, bus: Bus, limit: Limit, distance: int) -> int:
        """Makes one instance of the parameter `distance` long, and returns when it ends."""
        index = rng.choice([2, 4] if limit.only == "read" else [3, 5] if limit.only else [2, 3, 4])
        cycle = bus.cycles[index].edges
        ends = bus.cycles[index + limit.end.startswith("+")].edges
        end = limit.end.lstrip("+")
        if limit.start in ("address", "rw", "float", "data", "as_fall") and not limit.maximum:
            cycle[limit.start] = ends[end] - distance
        else:
            ends[end] = cycle[limit.start] + distance
        return max(cycle[limit.start], ends[end])

    def test_each_parameter_holds_at_its_limit_and_fails_just_past_it(self) -> None:
        rng = random.Random(1986)
        for (chip, hz), extended in product(SPEEDS, (False, True)):
            for limit in Bus(chip).limits:
                waits = rng.randrange(4) if chip == "z8800" else 0
                past = rng.randrange(1 * NS, 3 * NS) if rng.random() < 0.75 else 0
                with self.subTest(limit.symbol, hz=hz, extended=extended, waits=waits, past=past):
                    bus = Bus(chip, hz).fill(rng, 10, extended, waits)
                    figure = bus.limit_ps(limit, extended, waits)
                    when = self.moved(rng, bus, limit, figure + (past if limit.maximum else -past))
                    result = self.judge(bus, *(["--clock", hz] if rng.random() < 0.5 else []),
                                        status=1 if past else None)
                    row = result.check("cpu", limit.symbol)
                    self.assertEqual(result.report["clock_hz"], hz)
                    self.assertEqual(row["violations"], 1 if past else 0)
                    self.assertAlmostEqual(row["margin_ns"], -past / NS, delta=0.0011)
                    if past:
                        self.assertAlmostEqual(row["first_ns"], when / NS)

    def test_clean_buses_pass_whole(self) -> None:
        for (chip, hz), extended in product(SPEEDS, (False, True)):
            with self.subTest(chip=chip, hz=hz, extended=extended):
                bus = clean(chip, hz, extended=extended)
                report = self.judge(bus).report
                self.assertEqual(logged_transfers(self.read("bus.log")), bus.transfers())
                self.assertEqual((report["cycles"], report["extended_cycles"], report["clock_hz"]),
                                 (12, 12 * extended, hz))
                measured = {row["symbol"] for row in report["checks"] if row["count"]}
                self.assertEqual(measured, {limit.symbol for limit in bus.limits} | {"TpC"})


class Modes(BusTest):
    def test_modes_may_change_from_cycle_to_cycle(self) -> None:
        rng = random.Random(3)
        for chip, hz in SPEEDS:
            bus, modes = Bus(chip, hz), [(rng.random() < 0.5, rng.randrange(5)) for _ in range(40)]
            for index, (extended, waits) in enumerate(modes):
                bus.add(index % 3 == 0, 0x1001 + index, 0xA5, extended, waits)
            report = self.judge(bus).report
            self.assertEqual((report["clock_hz"], report["extended_cycles"]),
                             (hz, sum(extended for extended, _ in modes)))

    def test_idle_clocks_after_a_cycle_do_not_excuse_late_data(self) -> None:
        bus = clean(count=4)
        late = bus.add(False, 0x1234, 0xA5, idle=1)
        late.edges["data"] = late.edges["ds_fall"] + 300 * NS
        self.assertIn("TdDSR(DR)", self.failed(bus.fill(random.Random(1), 4)))

    def test_an_extended_cycle_cannot_pass_as_a_normal_one(self) -> None:
        bus = clean(extended=True)
        edges = bus.cycles[3].edges
        edges["ds_rise"] = edges["ds_fall"] + 250 * NS
        self.assertEqual(self.failed(bus), {"TwDSW"})

    def test_a_long_ds_in_a_normal_cycle_is_not_extended_timing(self) -> None:
        bus = clean()
        edges = bus.cycles[2].edges
        edges["ds_rise"] += 100 * NS
        edges["data_end"] += 100 * NS
        edges["data"] = edges["ds_fall"] + 400 * NS
        self.assertLessEqual({"TdDSR(DR)", "TdDS(AS)"}, self.failed(bus))

    def wait_pulse(self, falls_after_ns: int, again: bool = False) -> tuple[Bus, list[Change]]:
        bus = clean("z8800", 20_000_000, 4)
        edges = bus.add(False, 0x1234, 0xA5, waits=2).edges
        bus.fill(random.Random(1), 2)
        fall, end = edges["as_rise"] + falls_after_ns * NS, edges["ds_rise"]
        wait = [(0, "1"), (fall, "0"), (end - 120 * NS, "1")]
        wait += [(end - 10 * NS, "0"), (end + 20 * NS, "1")] if again else []
        return bus, bus.changes() + [(time, "WAIT_n", level) for time, level in wait]

    def test_wait_must_fall_in_time_and_then_stay_high(self) -> None:
        bus, changes = self.wait_pulse(90)
        self.assertEqual(self.judge(bus, changes=changes).check("cpu", "TdAS(W)")["margin_ns"], 0)
        self.assertEqual(self.failed(bus, changes=self.wait_pulse(91)[1]), {"TdAS(W)"})
        self.assertEqual(self.failed(bus, changes=self.wait_pulse(50, True)[1]), {"ThDS(W)"})


class Rules(BusTest):
    def test_undefined_lines(self) -> None:
        for edge, signal, bits in [("address", "P1", "x" * 8), ("address", "P0", "0000000x"),
                                   ("rw", "RW", "x"), ("data", "P1", "1010101z"),
                                   ("ds_fall", "DS_n", "x")]:
            with self.subTest(edge=edge, signal=signal):
                bus = clean()
                changes = bus.changes() + [(bus.cycles[3].edges[edge], signal, bits)]
                self.assertIn("bus-undefined", self.failed(bus, changes=changes))

    def test_data_that_never_becomes_valid_is_late(self) -> None:
        bus = clean()
        changes = bus.changes() + [(bus.cycles[2].edges["data"], "P1", "x" * 8)]
        self.assertIn("TdDSR(DR)", self.failed(bus, changes=changes))

    def test_strobes_out_of_order(self) -> None:
        for chip, hz in SPEEDS[::2]:
            bus = clean(chip, hz)
            edges = bus.cycles[3].edges
            gone = [change for change in bus.changes()
                    if change[1] != "AS_n" or change[0] not in (edges["as_fall"], edges["as_rise"])]
            self.assertIn("strobe-order", self.failed(bus, changes=gone))
            inside = [(edges["ds_fall"] + 20 * NS, "AS_n", "0"), (edges["ds_fall"] + 90 * NS, "AS_n", "1")]
            self.assertIn("strobe-order", self.failed(bus, changes=bus.changes() + inside))
            flipped = bus.changes() + [(edges["ds_rise"] - 20 * NS, "RW", "1")]
            self.assertTrue({"strobe-order", "TdDS(R/W)"} & self.failed(bus, changes=flipped))
            edges["ds_fall"] = edges["as_rise"] - 5 * NS
            self.assertTrue({"strobe-order", "TdAS(DS)"} & self.failed(bus))

    def test_a_reset_needs_no_probe(self) -> None:
        bus = clean(count=4)
        begin = round(bus.time)
        bus.time += 2500 * NS
        bus.fill(random.Random(1), 4)
        reset = [(begin, "DS_n", "0"), (begin + 2250 * NS, "DS_n", "1")]
        reset += [(begin + n * 125 * NS, "AS_n", str(n % 2)) for n in range(18)]
        report = self.judge(bus, changes=bus.changes() + reset).report
        self.assertEqual((report["cycles"], report["clock_hz"]), (8, 8_000_000))

    def test_a_nibble_of_port_0_may_be_plain_io(self) -> None:
        bus = Bus()
        for index in range(12):
            bus.add(False, 0x0101 * (index + 1), 0xA5)
        moment = bus.cycles[5].edges["ds_fall"] + 100 * NS
        changes = [(time, name, "1111" + bits[4:] if name == "P0" and time >= moment else bits)
                   for time, name, bits in bus.changes() + [(moment, "P0", "00000110")]]
        self.assertIn("P04 P05 P06 P07 moved", self.judge(bus, changes=changes).stdout)
        self.assertEqual(self.failed(bus, "--address-mask", "FF", changes=changes), {"TdDS(A)"})

    def test_a_clock_beyond_the_grade_is_a_violation(self) -> None:
        result = self.judge(clean(hz=12_500_000), "--grade", 8, status=1)
        self.assertIn(("cpu", "TpC"), result.violations())


class RealRecordings(BusTest):
    def held(self, bus: Bus, period: int, *options: object, **settings: object) -> Result:
        self.write("bus.vcd", as_vcd(sampled(bus.changes(floats=False), period), **settings))
        return self.run_json("check", "bus.vcd", "--chip", bus.chip, "--log", "bus.log", *options,
                             status=None)

    def test_a_bus_that_holds_its_last_value_passes_at_any_rate_and_clock(self) -> None:
        speeds = SPEEDS + [("z8611", 7_372_800), ("z8611", 4_000_000), ("z8800", 11_059_200)]
        for (chip, hz), extended, period in product(speeds, (False, True), (2 * NS, 10 * NS, 41667)):
            with self.subTest(chip=chip, hz=hz, extended=extended, period=period):
                bus = clean(chip, hz, 200, extended=extended)
                result = self.held(bus, period)
                self.assertEqual((result.status, result.report["clock_hz"]), (0, hz), result.stdout)
                self.assertEqual(result.report["extended_cycles"], 200 * extended)
                self.assertEqual(logged_transfers(self.read("bus.log")), bus.transfers())

    def test_repeated_values_hide_edges_but_break_nothing(self) -> None:
        bus = Bus()
        for index in range(8):
            bus.add(index % 4 == 3, 0x1055, 0x55 if index < 6 else 0xAA)
        self.assertEqual(self.held(bus, 1 * NS, "--resolution", "1ns").status, 0)
        self.assertEqual(logged_transfers(self.read("bus.log")), bus.transfers())

    def test_a_crystal_a_little_fast_is_still_its_grade(self) -> None:
        report = self.held(clean(hz=8_000_800, count=400), 2 * NS).report
        self.assertEqual((report["clock_hz"], report["grade"]), (8_000_000, 8))

    def test_within_a_sample_of_the_limit_is_undecided(self) -> None:
        for width, verdict in [(70, (1, 0)), (72, (0, 1)), (80, (0, 1)), (88, (0, 1)), (90, (0, 0))]:
            bus = clean()
            bus.cycles[3].edges["as_fall"] = bus.cycles[3].edges["as_rise"] - width * NS
            result = self.judge(bus, resolution="10ns", status=verdict[0])
            row = result.check("cpu", "TwAS")
            self.assertEqual((row["violations"], row["undecided"]), verdict)
            if width == 88:
                self.assertFalse(result.report["complete"])
                self.assertRegex(result.stdout, r"TwAS .* undecided +sample at 500 MHz")
                self.judge(bus, "--strict", resolution="10ns", status=1)

    def test_few_probes_check_what_they_can_and_list_the_rest(self) -> None:
        for missing, found, unchecked in [(("P0", "P1"), "TwDSR", "TdA(AS)"),
                                          (("P0", "P1", "RW"), "TwDSR", "TdR/W(AS)"),
                                          (("AS_n",), "TwDSR", "TwAS"), (("P0",), "TwDSR", "A8-A15"),
                                          (("DS_n",), "TwAS", "TwDSR")]:
            with self.subTest(missing=missing):
                bus = clean()
                result = self.judge(bus, "--clock", "8MHz", leave_out=missing)
                self.assertFalse(result.report["complete"])
                self.assertIsNone(result.check("cpu", unchecked)["margin_ns"])
                edges = bus.cycles[2].edges
                edges["ds_rise"] = edges["ds_fall"] + 240 * NS
                edges["as_fall"] = edges["as_rise"] - 75 * NS
                self.assertIn(found, self.failed(bus, leave_out=missing))

    def test_a_recording_may_begin_and_end_anywhere(self) -> None:
        bus = clean()
        for offset in range(10 * NS, 750 * NS, 60 * NS):
            begin, end = bus.cycles[1].edges["as_fall"] + offset, 7 * US + offset
            cut = [(max(time, begin), name, bits) for time, name, bits in bus.changes() if time < end]
            whole = sum(begin < c.edges["as_rise"] and c.edges["ds_rise"] < end for c in bus.cycles)
            self.assertEqual(self.judge(bus, changes=cut).report["cycles"], whole)
