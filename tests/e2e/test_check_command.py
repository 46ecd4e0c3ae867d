"""`check` as a command: handshakes, the serial line, other tools' files, outputs and bad input."""

import json
import random

from tests.support import NS, ROOT, US, ProgramTest, Result
from tests.support.bus_model import Bus, Change, as_samples, as_vcd, logged_transfers

EXAMPLES = ROOT / "examples"


def faulty_bus() -> Bus:
    """Its fourth cycle, whose AS rises at 3375 ns, has a TwAS of 50 ns."""
    bus = Bus().fill(random.Random(5), 8)
    bus.cycles[3].edges["as_fall"] += 75 * NS
    return bus


def frames(pin: str, baud: int, *characters: str) -> list[Change]:
    """Each character is its bits after the start bit, in the order sent."""
    bits = "11" + "".join(f"0{character}" for character in characters) + "11"
    return [(round(index * 1e12 / baud), pin, bit) for index, bit in enumerate(bits)]


def plain(text: str) -> list[str]:
    return [f"{ord(letter):08b}"[::-1] + "1" for letter in text]


class CheckTest(ProgramTest):
    def judge(self, changes: list[Change], *options: object, status: int = 0) -> Result:
        self.write("in.vcd", as_vcd(changes))
        return self.run_json("check", "in.vcd", "--resolution", "0", "--log", "in.log", *options,
                             status=status)

    def logged(self, device: str) -> bytes:
        rows = [line.split() for line in self.read("in.log").splitlines()]
        return bytes(int(row[4], 16) for row in rows if row[2] == device)


class Handshakes(CheckTest):
    def strobes(self, width: int) -> list[Change]:
        changes = [(0, "DAV", "1"), (0, "RDY", "1"), (0, "P2", "0" * 8)]
        for index, byte in enumerate(b"Z8", 1):
            edges = [(0, "P2", f"{byte:08b}"), (50, "DAV", "0"), (150, "RDY", "0"),
                     (50 + width, "DAV", "1"), (900, "RDY", "1")]
            changes += [(index * US + at * NS, name, bits) for at, name, bits in edges]
        return changes

    def test_a_recording_gets_the_verdict_of_the_run_that_made_it(self) -> None:
        for example, way, status in [("printer-port", "out", 0), ("faulty-device", "in", 1)]:
            for source in (EXAMPLES / example).iterdir():
                self.write(source.name, source.read_bytes())
            ran = self.run_json("run", "--board", "board.ini", "--for", "300us", "-o", "w.fst",
                                status=status)
            checked = self.run_json("check", "w.fst", "--handshake", f"P2:{way}", status=status)
            self.assertEqual(checked.violations(), ran.violations())
            self.assertEqual(checked.report["handshakes"], ran.report["handshakes"])

    def test_bytes_are_listed_and_a_short_strobe_is_named(self) -> None:
        self.judge(self.strobes(175), "--handshake", "p2:IN", "--strict")
        self.assertEqual(self.logged("P2"), b"Z8")
        result = self.judge(self.strobes(174), "--handshake", "P2:in", status=1)
        self.assertEqual(result.violations(), {("P2", "TwDAV")})

    def test_a_handshake_in_order_and_at_every_limit_is_undecided_and_no_failure(self) -> None:
        edges = [(0, "P2", "01011010"), (0, "DAV", "0"), (175, "RDY", "0"), (175, "DAV", "1"),
                 (230, "P2", "0" * 8), (350, "RDY", "1")]
        changes = self.strobes(175)[:3] + [(US + at * NS, name, bits) for at, name, bits in edges]
        options = ("--handshake", "P2:in", "--resolution", "5ns")
        result = self.judge(changes, *options)
        self.assertEqual((result.report["ok"], result.report["complete"]), (True, False))
        result = self.judge([c for c in changes if c[1] == "DAV"], *options, status=1)
        self.assertIn("every measurement is undecided", result.stdout)
        self.assertNotIn("could be measured", result.stdout)

    def test_a_super8_has_two_tables(self) -> None:
        changes = [(at, "P4" if name == "P2" else name, bits) for at, name, bits in self.strobes(45)]
        self.judge(changes, "--chip", "z8800", "--handshake", "P4:in:strobed")
        result = self.judge(changes, "--chip", "z8800", "--handshake", "P4:in", status=1)
        self.assertEqual(result.violations(), {("P4", "TdRDY(DAV)")})

    def test_dav_alone_checks_its_width_and_lists_the_rest(self) -> None:
        result = self.judge([c for c in self.strobes(200) if c[1] == "DAV"], "--handshake", "P2:in")
        self.assertEqual(result.check("P2", "TwDAV")["margin_ns"], 25)
        self.assertIn("passes, 6 not checked", result.stdout)


class Serial(CheckTest):
    def test_the_rate_is_worked_out(self) -> None:
        for pin, baud in [("P37", 110), ("P37", 9600), ("P37", 62500), ("P30", 19200)]:
            report = self.judge(frames(pin, baud, *plain("Hello\r\n"))).report
            self.assertEqual((report["baud"], self.logged("serial")), (baud, b"Hello\r\n"))

    def test_faults_are_named(self) -> None:
        good = plain("Zilog")
        for symbol, changes, options in [
                ("framing", frames("P30", 9600, "1000001001", *good), ["--baud", 9600]),
                ("framing", frames("P37", 9600, *good, "1000001001"), []),
                ("parity", frames("P30", 9600, "100000111", "100000101"), ["--frame", "7o2"]),
                ("baud", frames("P37", 10100, *good), ["--baud", 9600]),
                ("baud", frames("P37", 9600, *good) + frames("P30", 10100, *good), [])]:
            self.assertEqual(self.judge(changes, *options, status=1).violations(),
                             {("serial", symbol)})

    def test_a_recording_that_begins_within_a_character(self) -> None:
        changes = frames("P37", 9600, *plain("and so on"))[5:]
        self.assertFalse(self.judge(changes, "--baud", 9600).report["complete"])
        self.assertEqual(self.logged("serial"), b"nd so on")

    def test_a_pin_that_merely_toggles_is_not_taken_for_a_serial_line(self) -> None:
        square = [(n * 7 * US, "P37", str(1 - n % 2)) for n in range(60)]
        self.assertIn("not like a serial line", self.judge(square, status=1).stdout)


class OtherTools(CheckTest):
    def test_icarus_verilog_and_verilator(self) -> None:
        model = EXAMPLES / "verilog-bus/z8_bus.v"
        self.tool("iverilog", "-o", "model", model)
        self.tool("vvp", "model")
        # Compiling with Verilator is slow, so this is what version 5.006 wrote for the same model.
        recordings = [self.read("bus.vcd"), (ROOT / "tests/e2e/recordings/verilator.vcd").read_text()]
        expected = [(way, f"200{n}", f"A{n}") for way in ("write", "read") for n in range(4)]
        for text in recordings:
            result = self.run_json("check", "-", "--log", "in.log", stdin=text, status=1)
            self.assertEqual(result.violations(), {("cpu", "TdDW(DSW)")})
            self.assertEqual(result.check("cpu", "TdDW(DSW)")["worst_ns"], 35)
            self.assertEqual(logged_transfers(self.read("in.log")), expected)

    def test_sigrok_as_vcd_and_csv(self) -> None:
        bus = faulty_bus()
        names, rows = as_samples(bus.changes(floats=False), 5 * NS)
        self.write("raw.csv", "".join(",".join(map(str, row)) + "\n" for row in [names, *rows]))
        for name, kind in [("out.vcd", "vcd"), ("out.csv", "csv:label=channel")]:
            self.tool("sigrok-cli", "-I", "csv:samplerate=200000000", "-i", "raw.csv", "-O", kind,
                      "-o", name)
            result = self.run_json("check", name, "--log", "in.log", status=1)
            self.assertEqual(result.violations(), {("cpu", "TwAS")})
            self.assertEqual((result.report["clock_hz"], result.report["resolution_ns"]), (8e6, 5))
            self.assertEqual(logged_transfers(self.read("in.log")), bus.transfers())


class Outputs(CheckTest):
    def test_the_waveform_shows_what_was_decoded_and_marks_the_violation(self) -> None:
        bus = faulty_bus()
        self.judge(bus.changes(), "-o", "out.vcd", status=1)
        before, after = self.vcd("in.vcd"), self.vcd("out.vcd")
        for name in ("AS_n", "DS_n", "RW", "P0", "P1"):
            self.assertEqual(after[name].changes, before[name].changes)
        for cycle in bus.cycles:
            time = cycle.edges["ds_rise"]
            self.assertEqual((after["cycle"].at(time), after["addr"].number_at(time),
                              after["data"].number_at(time)),
                             ("write" if cycle.write else "read", cycle.address, cycle.data))
        self.assertEqual([change for change in after["violation"].changes if change[1]],
                         [(3375 * NS, "cpu TwAS")])
        self.assertRegex(self.read("out.gtkw"), r"(?m)^\*\S+ 3375000 ")
        self.assertEqual(self.run_json("check", "out.vcd", status=1).violations(), {("cpu", "TwAS")})

    def test_json_or_the_log_may_take_standard_output(self) -> None:
        bus = faulty_bus()
        self.write("in.vcd", as_vcd(bus.changes()))
        self.assertEqual(json.loads(self.z8wave("check", "in.vcd", "--json", "-", status=1).stdout)
                         ["cycles"], 8)
        result = self.z8wave("check", "in.vcd", "--log", "-", status=1)
        self.assertEqual((len(result.stdout.splitlines()), "Verdict" in result.stderr), (8, True))

    def test_times_before_the_trigger_are_negative(self) -> None:
        names, rows = as_samples(faulty_bus().changes(floats=False), 5 * NS)
        lines = [["Time [s]", *names]] + [[f"{(n * 5 - 5000)}e-9", *row] for n, row in enumerate(rows)]
        self.write("in.csv", "".join(",".join(map(str, line)) + "\n" for line in lines))
        result = self.run_json("check", "in.csv", "-o", "out.fst", "--log", "in.log", status=1)
        self.assertEqual(result.check("cpu", "TwAS")["first_ns"], -1625)
        self.assertEqual(self.read("in.log").split()[0], "-4.000000")


class BadInput(CheckTest):
    def test_nothing_checked_is_not_a_pass(self) -> None:
        idle = [(0, "AS_n", "1"), (0, "DS_n", "1"), (0, "RESET_n", "1"), (US, "RESET_n", "0"),
                (9 * US, "RESET_n", "1")]
        for options in ([], ["--clock", "8MHz"]):
            result = self.judge(idle, *options, status=1)
            self.assertEqual((result.report["ok"], result.report["complete"]), (False, False))
            self.assertIn("nothing could be checked", result.stdout)

    def test_a_cut_recording_is_checked_up_to_the_cut(self) -> None:
        text = as_vcd(faulty_bus().changes())
        self.write("cut.vcd", text[:text.index("#4750000") + 12])
        result = self.run_json("check", "cut.vcd", status=1)
        self.assertEqual((result.report["cycles"], result.violations()), (5, {("cpu", "TwAS")}))
        self.assertIn("warning: cut.vcd", result.stderr)

    def test_a_damaged_recording_leaves_earlier_outputs_alone(self) -> None:
        self.write("in.vcd", as_vcd(faulty_bus().changes()) + "#5\nb0 <AS_n\n")
        self.write("out.vcd", "earlier")
        self.refused("check", "in.vcd", "-o", "out.vcd", saying="in.vcd:")
        self.assertEqual(self.read("out.vcd"), "earlier")

    def test_refusals(self) -> None:
        self.write("in.vcd", as_vcd(faulty_bus().changes()))
        self.write("other.vcd", as_vcd([(0, "red", "1"), (0, "green", "0")]))
        self.refused("check", "other.vcd", saying=["--map", "red", "green"])
        for options, saying in [("--handshake P2:in", ["P31", "AS_n"]), ("--baud 9600", "P37"),
                                ("--handshake P2", "P2:in"), ("--handshake P4:in", "P0, P1 and P2"),
                                ("--handshake P2:in:strobed", "Super8"), ("--frame 9N1", "8N1"),
                                ("--handshake P2:in --handshake P2:out", "already"),
                                ("--chip z08617", "z8611"), ("--grade 20", "z8800"),
                                ("--address-mask 100", "byte"), ("-o in.vcd", "in.vcd"),
                                ("--view", "-o"), ("--json - --log -", "standard output")]:
            self.refused("check", "in.vcd", *options.split(), saying=saying)
