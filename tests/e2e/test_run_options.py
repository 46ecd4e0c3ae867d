"""Where a run begins and ends, what it writes, and that watching changes nothing."""

import json
import os
import pty
import random
import subprocess

from tests.support import MS, NS, PROGRAM, US
from tests.support.firmware import CLOCK, FIRST_FETCH, FirmwareTest

COUNT = "ld P01M,#%96 / ld P3M,#1 / ld P2M,#0 / ld r4,#%20 / again: inc P2 / lde @rr4,r1 / djnz r1,again"


class Length(FirmwareTest):
    def test_the_default_is_10_ms_after_the_first_instruction(self):
        self.write("a.s", " org 12\n jr $\n")
        report = self.run_json("run", "a.s").report
        self.assertEqual((report["stop"], report["time_ns"] * NS), ("time", FIRST_FETCH + 10 * MS))

    def test_an_address_that_is_never_reached_is_a_violation_after_10_s(self):
        result = self.simulate("jr $", status=1)
        self.assertEqual((result.violations(), result.report["time_ns"]), ({("cpu", "until-pc")}, 10**10))

    def test_a_label_wins_over_a_number(self):
        report = self.simulate("nop / face: nop", "--until-pc", "face", "--for", "1ms").report
        self.assertEqual((report["stop"], report["pc"], report["clocks"]), ("until-pc", 0x0F, 12))
        self.refused("run", "test.s", "--until-pc", "nowhere", saying="neither a label")

    def test_a_window_equals_the_same_part_of_the_whole(self):
        _, whole = self.trace(COUNT, "--for", "400us")
        for option, value in ("--from", "333.3us"), ("--from-pc", "again"):
            result, window = self.trace(COUNT, option, value, "--for", "50us")
            begin = window["P2"].changes[0][0]
            self.assertEqual(begin, 333_300 * NS if option == "--from" else FIRST_FETCH + 42 * CLOCK)
            self.assertEqual(result.report["time_ns"] * NS, begin + 50 * US)
            for name in "AS_n", "DS_n", "P0", "P1", "P2", "insn", "addr":
                later = [change for change in whole[name].changes if begin < change[0] <= begin + 50 * US]
                self.assertEqual(window[name].changes, [(begin, whole[name].at(begin))] + later, name)


class Outputs(FirmwareTest):
    def test_the_trace_explains_itself(self):
        _, wave = self.trace(COUNT, "--for", "30us", "--signals", "+regs,R17")
        self.assertIn("DJNZ r1,again", wave["insn"].values())
        write = next(time for time, kind in wave["cycle"].changes if kind == "write-data")
        self.assertEqual([wave[name].number_at(write) for name in ("pc", "addr", "data", "RP")],
                         [0x1B, 0x2000, 0, 0x10])
        self.assertEqual(wave["R17"].values()[:2], ["0" * 8, "1" * 8])

    def test_choosing_signals(self):
        for chosen, present, absent in (("bus", "AS_n", "P2"), ("-board,-insn", "pc", "insn"), ("as_n,P20", "P20", "DS_n"),
                                        ("all", "P17", "P40"), ("+clock", "XTAL1", "P00")):
            _, wave = self.trace("nop", f"--signals={chosen}")
            self.assertEqual((present in wave, absent in wave), (True, False), chosen)
        self.refused("run", "test.s", "--signals", "portz", saying="did you mean ports")

    def test_the_log(self):
        self.simulate(COUNT, "--from-pc", "again", "--for", "4.5us", "--log", "run.log")
        self.assertEqual([" ".join(line.split()) for line in self.read("run.log").splitlines()], [
            "14.000000 us 0019: 20 02 again: INC P2",
            "14.045000 us rom 0019 20 fetch",
            "14.795000 us rom 001A 02 operand",
            "15.500000 us 001B: 92 14 LDE @rr4,r1",
            "15.545000 us rom 001B 92 fetch",
            "16.295000 us rom 001C 14 operand",
            "17.795000 us write 2000 00 write-data"])

    def test_json_on_standard_output_moves_the_firmware_s_text_aside(self):
        self.write("a.s", " org 12\n srp #%10\n ld P01M,#%96\n ld r4,#%FF\n ld r0,#'!'\n lde @rr4,r0\n jr $\n")
        self.write("a.ini", "[console]\ndata = FF00\n")
        self.assertEqual(self.z8wave("run", "a.s", "--board", "a.ini").stdout, "!")
        result = self.z8wave("run", "a.s", "--board", "a.ini", "--json", "-")
        self.assertEqual((json.loads(result.stdout)["ok"], result.stderr[0]), (True, "!"))

    def test_progress_shows_on_a_terminal_only(self):
        self.write("a.s", " org 12\n jr $\n")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([PROGRAM, "run", "a.s", "--for", "100000s"], cwd=self.folder, stderr=theirs) as run:
            os.close(theirs)
            shown = b""
            while b"left" not in shown:
                shown += os.read(ours, 1000)
            run.terminate()
        self.assertRegex(shown, rb"[\d.]+ s simulated, [\d.]+ times real time, \d+ s left")
        self.assertNotIn("simulated", self.z8wave("run", "a.s").stderr)


class Mistakes(FirmwareTest):
    def notes(self, result):
        return {note["symbol"] for note in result.report["notes"]}

    def test_an_address_that_is_never_reached_names_where_the_firmware_was(self):
        row = self.simulate("nop / nop / jr $", "--for", "1ms", "--until-pc", "done", status=1).check("cpu", "until-pc")
        self.assertEqual(row["first_pc"], 0x0C + 2 + 1 + 1)

    def test_firmware_that_the_chip_s_own_rom_hides_is_noted(self):
        self.write("a.s", " org 12\n jr $\n")
        self.write("a.ini", "[pins]\npull_down = P0\n[memory rom]\ntype = rom\nrange = 0000-1FFF\nload = a.s\n")
        for options, blank in ([], True), (["a.s"], False), (["--chip", "z8681"], False):
            result = self.run_json("run", "--board", "a.ini", "--for", "50us", *options)
            self.assertEqual("blank-rom" in self.notes(result), blank, options)

    def test_a_waveform_that_never_began_is_noted(self):
        for start, empty in ("1ms", True), ("1us", False):
            self.assertEqual("empty" in self.notes(self.simulate("nop", "--from", start, "-o", "a.vcd")), empty)

    def test_a_register_that_the_chip_lacks_is_no_signal(self):
        self.simulate("nop", "--signals", "R127,R240,P01M")
        self.refused("run", "test.s", "--signals", "R128", saying="no register R128")

    def test_a_chip_is_found_with_or_without_its_zero(self):
        for typed, name in ("Z8617", "z08617"), ("Z08601", "z8601"), ("8681", "z8681"):
            self.assertEqual(self.run_json("timing", "--chip", typed).report["chip"], name)


class Watching(FirmwareTest):
    def test_random_firmware_ends_alike_traced_or_not(self):
        """Heavy on writes to control registers, with every input moving."""
        generator = random.Random(2)
        for case in range(30):
            code = bytearray(generator.randbytes(12) + b"\x9F")
            while len(code) < 0x2000:
                control = generator.choice([0, 1, 2, 3, *range(0xF0, 0xFC)])
                value = generator.choice([0x92, 0x96, 0xB2, 0x16]) if control == 0xF8 else generator.randrange(256)
                code += bytes([0xE6, control, value]) if generator.random() < 0.4 else generator.randbytes(1)
            self.write("random.bin", bytes(code))
            self.write("in.txt", "".join(f"+{generator.randrange(20000)}ns P3{generator.randrange(4)}={n % 2}\n"
                                         for n in range(200)))
            arguments = ("run", "random.bin", "--for", "2ms", "--stimulus", "in.txt", "--dump", "0-FFFF=all.bin",
                         "--chip", generator.choice(["z8601", "z8612", "z8681"]), "--clock", "7.3728MHz")
            untraced = self.run_json(*arguments, status=None).report, (self.folder / "all.bin").read_bytes()
            traced = (self.run_json(*arguments, "-o", "a.fst", "--signals", "all", status=None).report,
                      (self.folder / "all.bin").read_bytes())
            self.assertEqual(traced, untraced, case)
