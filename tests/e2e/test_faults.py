"""Faults lose nothing: full disks, signals, closed pipes, and outputs named like inputs."""

import json
import os
import resource
import signal
import subprocess
from functools import partial

from tests.support import PROGRAM, ROOT, ProgramTest, Vcd
from tests.support.program import TIMEOUT_S

# It keeps the bus and the UART busy for ever.
FIRMWARE = (ROOT / "tests/bench/programs/external.s").read_text(encoding="utf-8")
EARLIER = b"the earlier file"


class FaultTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("busy.s", FIRMWARE)

    def files(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def assert_refused_and_untouched(self, line: str, saying: str, **options: object) -> None:
        before = self.files()
        result = self.z8wave(*line.split(), status=2, **options)
        self.assertRegex(result.stderr, rf"(\A|\n)z8wave: .*{saying}.*\n\Z")
        self.assertEqual(self.files(), before)


class FullDisk(FaultTest):
    def assert_survives_limit(self, line: str, size: int) -> None:
        limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
        self.assert_refused_and_untouched(line, "File too large", preexec_fn=limit)

    def test_a_waveform_may_fail_at_any_point(self) -> None:
        for name in ("out.vcd", "out.fst"):
            line = f"run busy.s --for 10ms -o {name} --json out.json"
            self.z8wave(*line.split())
            whole = (self.folder / name).stat().st_size
            for path in self.folder.glob("out.*"):
                path.write_bytes(EARLIER)
            for size in (1, 300, whole // 2, whole - 100):
                with self.subTest(name=name, size=size):
                    self.assert_survives_limit(line, size)

    def test_an_endless_run_ends_with_its_output(self) -> None:
        for output in ("-o out.vcd", "-o out.fst", "--log out.txt", "--serial-out out.txt"):
            with self.subTest(output):
                self.assert_survives_limit(f"run busy.s --for 100000s {output}", 1000)

    def test_every_other_output(self) -> None:
        self.z8wave("asm", "busy.s", "-o", "busy.hex")
        self.z8wave("run", "busy.s", "--for", "100us", "-o", "busy.vcd")
        self.write("board.ini", "[memory ram]\ntype = ram\nrange = 8000-FFFF\n")
        for line in ("run busy.s --json out.json", "run busy.s --dump 0-FFF=out.bin",
                     "run busy.s --log out.txt", "run busy.s --serial-out out.txt",
                     "timing --json out.json", "timing --board board.ini --svg out.svg",
                     "asm busy.s -o out.hex", "asm busy.s -o /dev/null -l out.txt",
                     "disasm busy.hex -o out.s", "check busy.vcd --json out.json",
                     "check busy.vcd --log out.txt", "check busy.vcd -o out.fst"):
            with self.subTest(line):
                self.write(line.split()[-1].split("=")[-1], EARLIER)
                self.assert_survives_limit(line, 5)

    def test_one_failed_output_replaces_none(self) -> None:
        self.write("out.vcd", EARLIER)
        for other in ("--json /dev/full", "--log /dev/full", "--dump 0-FF=/dev/full"):
            with self.subTest(other):
                self.assert_refused_and_untouched(f"run busy.s --for 50us -o out.vcd {other}",
                                                  "No space left")

    def test_standard_output(self) -> None:
        for line in ("run busy.s", "timing", "list chips"):
            with self.subTest(line), open("/dev/full", "wb") as full:
                self.assert_refused_and_untouched(line, "No space left", stdout=full)


class Signals(FaultTest):
    def interrupt(self, number: signal.Signals, waveform: str) -> str:
        """Signals an endless run once its firmware has printed, and returns its report."""
        command = [PROGRAM, "run", "busy.s", "--for", "100000s", "--signals", "ports",
                   "-o", waveform, "--json", "out.json"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as process:
            try:
                assert process.stdout is not None
                self.assertEqual(process.stdout.read(1), "!")
                process.send_signal(number)
                report = process.communicate(timeout=TIMEOUT_S)[1]
            finally:
                process.kill()
        self.assertIn(process.returncode, (0, 1), report)
        return report

    def test_the_run_ends_with_a_waveform_and_a_report(self) -> None:
        for number, waveform in ((signal.SIGINT, "out.fst"), (signal.SIGTERM, "out.vcd")):
            with self.subTest(number.name):
                self.assertIn("interrupted", self.interrupt(number, waveform).lower())
                report = json.loads(self.read("out.json"))
                text = self.read(waveform) if "vcd" in waveform else self.tool("fst2vcd", waveform)
                self.assertEqual(Vcd(text).end, round(report["time_ns"] * 1000))
                self.assertEqual(set(self.files()), {"busy.s", waveform, "out.gtkw", "out.json"})
                (self.folder / waveform).unlink()

    def test_a_recording_whose_source_has_stalled(self) -> None:
        self.z8wave("run", "busy.s", "--for", "100ms", "--signals", "bus", "-o", "busy.vcd")
        with subprocess.Popen([PROGRAM, "check", "-", "--json", "out.json"], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
            try:
                assert process.stdin is not None
                process.stdin.write(self.files()["busy.vcd"])
                process.stdin.flush()
                process.terminate()
                self.assertIn(process.wait(TIMEOUT_S), (0, 1))
            finally:
                process.kill()
        self.assertFalse(json.loads(self.read("out.json"))["complete"])


class ClosedPipe(FaultTest):
    def test_it_ends_quietly_and_leaves_no_temporary(self) -> None:
        self.z8wave("asm", "busy.s", "-o", "busy.hex")
        for line in ("--help", "list parts", "timing --json out.json", "disasm busy.hex",
                     "run busy.s --for 100000s --json out.json",
                     "run busy.s --for 100000s --serial-out /dev/null --log -"):
            reader, writer = os.pipe()
            os.close(reader)
            with self.subTest(line), open(writer, "wb") as pipe:
                done = subprocess.run([PROGRAM, *line.split()], cwd=self.folder, stdout=pipe,
                                      stderr=subprocess.PIPE, text=True, timeout=30, check=False)
                self.assertIn(done.returncode, (0, -signal.SIGPIPE), done.stderr)
                self.assertEqual(done.stderr, "")
                self.assertLessEqual(set(self.files()), {"busy.s", "busy.hex", "out.json"})


class OutputOverInput(FaultTest):
    def test_it_is_refused_under_any_name(self) -> None:
        self.z8wave("asm", "busy.s", "-o", "busy.hex")
        self.z8wave("run", "busy.s", "--for", "50us", "-o", "busy.vcd")
        self.write("main.s", '\tinclude "busy.s"\n')
        self.write("board.ini", "[cpu]\nload = busy.hex\n[memory ram]\ntype = ram\nrange = 1000-FFFF\n")
        self.write("parts.ini", "[part MINE]\ntype = rom\n")
        self.write("in.txt", "stop\n")
        (self.folder / "link.vcd").symlink_to("busy.vcd")
        for line in ("run busy.s --log ./busy.s", "run main.s --json busy.s",
                     "run --board board.ini --dump 0-FF=busy.hex",
                     "run --board board.ini --json board.ini",
                     "run busy.s --parts parts.ini --log parts.ini",
                     "run busy.s --serial-in in.txt --serial-out in.txt",
                     "run busy.s --stimulus in.txt --json in.txt",
                     "timing --board board.ini --svg board.ini",
                     "timing --board board.ini --json busy.hex",
                     "asm busy.s -o out.hex -l busy.s", "asm main.s -o out.hex -l busy.s",
                     "disasm busy.hex -o busy.hex", "check busy.vcd -o link.vcd",
                     "check link.vcd --json busy.vcd"):
            with self.subTest(line):
                self.assert_refused_and_untouched(line, "would overwrite the input")

    def test_two_outputs_cannot_share_a_file(self) -> None:
        self.assert_refused_and_untouched("run busy.s --log out --json ./out", "two outputs")
