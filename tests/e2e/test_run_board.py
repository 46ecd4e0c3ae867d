"""`run` on a board: parts in the waveform, the margins exercised, wiring mistakes, EEPROMs."""

from tests.support import NS
from tests.support.firmware import FirmwareTest, transfers

BUS = "ld P01M,#%96 / ld r4,#%20 / ld r5,#0 / ld r0,#%5A"
RAM = "[memory ram] / type = ram / range = 2000-27FF"


def around(signal, cycle, until_ns=700):
    """The changes from AS falling, timed in ns from its rise."""
    return [((time - cycle.as_rise) // NS, value) for time, value in signal.changes
            if cycle.as_fall <= time <= cycle.as_rise + until_ns * NS]


class PartsInTheWaveform(FirmwareTest):
    def test_a_read_shows_each_delay(self):
        board = ("[latch] / tDQ = 18ns / tLEQ = 30ns / gate = 15ns / [memory rom] / type = rom / fill = 0xA5 / "
                 "range = 2000-27FF / tACC = 300ns / tOE = 100ns / tDF = 40ns / gate = 10ns / decode = 20ns")
        _, wave = self.trace(f"{BUS} / nop / pop r0 / lde r1,@rr4 / nop", board=board)
        read, = transfers(wave)
        self.assertEqual(around(wave["latch_Q"], read, 600), [(-80, "x" * 8), (-32, "0" * 8)])
        self.assertEqual(around(wave["rom_CE_n"], read, 400), [(-30, "0")])
        self.assertEqual(around(wave["rom_OE_n"], read), [(160, "x"), (170, "0"), (410, "x"), (420, "1")])
        self.assertEqual(around(wave["P1"], read, 470),
                         [(-50, "0" * 8), (70, "z" * 8), (160, "x" * 8), (270, "10100101"),
                          (410, "x" * 8), (460, "z" * 8)])

    def test_with_strobe_ce_ds_makes_chip_enable(self):
        _, wave = self.trace(f"{BUS} / lde @rr4,r0 / nop", board=f"{RAM} / strobe = ce / decode = 20ns")
        write, = transfers(wave)
        self.assertEqual(around(wave["ram_CE_n"], write), [(250, "x"), (270, "0"), (410, "x"), (430, "1")])
        self.assertEqual((wave["ram_WE_n"].at(write.ds_fall), wave["ram_OE_n"].values()), ("0", ["0"]))

    def test_with_strobe_ce_write_enable_is_rw_itself(self):
        code = f"{BUS} / lde @rr4,r0 / lde r1,@rr4 / ld P01M,#%9E / nop / nop"
        _, whole = self.trace(code, board=f"{RAM} / strobe = ce")
        _, alone = self.trace(code, "--signals", "ram_WE_n", board=f"{RAM} / strobe = ce")
        self.assertEqual(set(whole["RW"].values()), set("01xz"))
        for wave in whole, alone:
            self.assertEqual(wave["ram_WE_n"].changes, whole["RW"].changes)

    def test_a_memory_that_floats_late_fights_the_next_address(self):
        result, wave = self.trace(f"{BUS} / lde r1,@rr4 / nop", board=f"{RAM} / tDF = 320ns", status=1)
        read, = transfers(wave)
        next_rise = read.as_rise + 750 * NS
        self.assertEqual(wave["P1"].at(next_rise - 21 * NS), "x" * 8)
        self.assertIsNotNone(wave["P1"].number_at(next_rise - 20 * NS))
        self.assertEqual(result.violations(), {("ram", "tDF")})


class Margins(FirmwareTest):
    SLOW = f"{RAM} / tACC = 450ns / tWP = 100ns"

    def test_only_what_was_exercised_is_counted_in_its_mode(self):
        code = f"{BUS} / ld r1,#5 / a: lde r0,@rr4 / djnz r1,a / ld P01M,#%B6 / ld r1,#3 / b: lde r0,@rr4 / djnz r1,b"
        result, wave = self.trace(code, board=self.SLOW, status=1)
        row = result.check("ram", "tACC")
        self.assertEqual([row[key] for key in ("count", "violations", "margin_ns", "first_pc", "first_address")],
                         [8, 5, -40, 0x19, 0x2000])
        self.assertNotIn("tWP", [row["symbol"] for row in result.report["checks"]])
        self.assertEqual(self.simulate(code, board=self.SLOW, status=1).report, result.report)

        first = row["first_ns"] * NS
        self.assertEqual(first, transfers(wave)[0].as_rise - 125 * NS)
        self.assertEqual(wave["violation"].changes[1], (first, "ram tACC"))
        self.assertEqual(wave["violation"].values().count("ram tACC"), 5)
        self.assertRegex(self.read("test.gtkw"), rf"\n\*\S+ {first} ")

    def test_stop_on_violation(self):
        report = self.simulate(f"{BUS} / a: lde r0,@rr4 / jr a", "--stop-on-violation", board=self.SLOW, status=1).report
        self.assertEqual((report["stop"], report["pc"]), ("violation", 0x19))

    def test_a_clock_beyond_the_grade_is_a_violation(self):
        self.assertEqual(self.simulate("nop", "--grade", 8, "--clock", "9MHz", status=1).violations(), {("cpu", "TpC")})


class WiringMistakes(FirmwareTest):
    SPLIT = f"{RAM} / space = data / [memory rom] / type = rom / range = 2000-27FF / space = program"

    def mistakes(self, code, board, *arguments):
        return self.simulate(code, "--for", "40us", *arguments, board=board, status=1).violations()

    def test_each_is_named(self):
        self.assertEqual(self.mistakes(f"{BUS} / jp %4000", RAM), {("cpu", "empty-fetch")})
        self.assertEqual(self.mistakes("ld r4,#%20 / lde r0,@rr4", RAM), {("cpu", "port1-not-bus")})
        self.assertEqual(self.mistakes(f"{BUS} / ld P01M,#%9E / lde r0,@rr4", RAM), {("cpu", "bus-floated")})
        self.assertEqual(self.mistakes(f"{BUS} / ld P01M,#%56 / lde r0,@rr4", RAM), {("cpu", "floating-address")})
        self.assertEqual(self.mistakes(f"{BUS} / lde @rr4,r0", self.SPLIT), {("ram", "dm-not-enabled")})
        self.assertEqual(self.mistakes(f"{BUS} / ld r4,#1 / lde r0,@rr4", RAM), {("cpu", "below-boundary")})
        self.assertEqual(self.mistakes("ld P01M,#%92 / ld SPH,#%50 / push r0", RAM), {("cpu", "empty-stack")})

    def test_two_devices_answer_when_dm_has_no_level(self):
        # P34 is shorted to P35, and the firmware drives them apart.
        found = self.mistakes(f"{BUS} / ld P3,#%10 / ldc r0,@rr4", self.SPLIT + " / [pins] / wire = P34 P35")
        self.assertIn(("cpu", "contention"), found)

    def test_a_floating_line_that_decides_nothing_is_harmless(self):
        board = "[memory ram] / type = ram / range = 0000-FFFF / size = 4096"
        self.assertEqual(self.registers(f"{BUS} / ld P01M,#%56 / lde @rr4,r0 / lde r1,@rr4", board=board)[1], 0x5A)

    def test_dm_tells_the_spaces_apart(self):
        code = f"ld P3M,#%10 / {BUS} / lde @rr4,r0 / lde r1,@rr4 / ldc r2,@rr4"
        self.assertEqual(self.registers(code, board=self.SPLIT)[1:3], [0x5A, 0xFF])

    def test_probing_and_writes_to_rom_are_notes(self):
        result = self.simulate(f"{BUS} / ldc @rr4,r0 / ldc r1,@rr4 / ld r4,#%60 / ldc r2,@rr4",
                               board="[memory rom] / type = rom / range = 2000-27FF / fill = 7")
        self.assertEqual(result.report["registers"][17:19], [7, 0xFF])
        self.assertLessEqual({"rom-write", "empty-space"}, {note["symbol"] for note in result.report["notes"]})


class Eeprom(FirmwareTest):
    BOARD = "[memory ee] / part = AT28C64B-15 / range = 2000-3FFF"
    POLL = "poll: lde r1,@rr4 / cp r1,r0 / jr ne,poll"

    def test_data_polling_lasts_for_the_write_cycle(self):
        result = self.simulate(f"{BUS} / lde @rr4,r0 / lde r2,@rr4 / lde r3,@rr4 / {self.POLL}", board=self.BOARD)
        first, second = result.report["registers"][18:20]
        self.assertEqual((first & 0x80, second & 0x80, (first ^ second) & 0x40), (0x80, 0x80, 0x40))
        self.assertAlmostEqual(result.report["time_ns"], 10_150_000, delta=40_000)

    def test_a_page_is_written_at_once_and_a_byte_beyond_it_is_lost(self):
        for count, status in (64, 0), (65, 1):
            result = self.simulate(f"{BUS} / ld r1,#{count} / a: lde @rr4,r0 / inc r5 / djnz r1,a",
                                   "--dump", "2000-2040=ee.bin", board=self.BOARD, status=status)
            self.assertEqual((self.folder / "ee.bin").read_bytes(), b"\x5A" * 64 + b"\xFF")
        self.assertEqual(result.check("ee", "page-crossed")["first_address"], 0x2040)

    def test_a_write_after_the_page_has_closed_is_lost(self):
        result = self.simulate(f"{BUS} / lde @rr4,r0 / ld r1,#60 / a: djnz r1,a / inc r5 / lde @rr4,r0",
                               "--dump", "2000-2001=ee.bin", board=self.BOARD, status=1)
        self.assertEqual(result.violations(), {("ee", "write-while-busy")})
        self.assertEqual((self.folder / "ee.bin").read_bytes(), b"\x5A\xFF")

    def test_code_cannot_run_from_it_while_it_programs(self):
        result = self.simulate(f"{BUS} / jp %3000", "--for", "40us", board=self.BOARD, status=1,
                               elsewhere="org %3000 / lde @rr4,r0 / jp done")
        self.assertIn(("ee", "fetch-while-busy"), result.violations())


class Loading(FirmwareTest):
    def test_images_go_where_they_are_told(self):
        self.write("a.bin", b"\x11")
        self.write("b.bin", b"\x22")
        self.write("c.bin", b"\x33")
        board = WiringMistakes.SPLIT + " / load = a.bin"
        self.simulate("nop", "--load", "b.bin@2001", "--load", "c.bin@data:2000", "--dump", "2000-2001=p.bin",
                      "--dump", "data:2000-2001=d.hex", board=board)
        self.assertEqual((self.folder / "p.bin").read_bytes(), b"\x11\x22")
        self.assertEqual(self.read("d.hex").split()[0], ":022000003300AB")

    def test_data_with_no_memory_or_too_much_is_refused_and_loses_nothing(self):
        self.write("old.vcd", "kept")
        self.write("far.s", " org 12\n jr $\n org %5000\n db 1\n")
        self.write("big.bin", bytes(2049))
        self.write("ram.ini", RAM.replace(" / ", "\n") + "\n")
        self.write("big.ini", "[memory rom]\npart = 2716\nrange = 2000-2FFF\nload = big.bin\n")
        self.refused("run", "far.s", "--board", "ram.ini", "-o", "old.vcd", saying=["far.s:4:", "5000h"])
        self.refused("run", "--board", "big.ini", "-o", "old.vcd", saying=["big.ini:4:", "too big"])
        self.refused("run", "-o", "old.vcd", saying="no firmware")
        self.assertEqual(self.read("old.vcd"), "kept")
