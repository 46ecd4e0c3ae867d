"""Our waveforms in the programs that people open them with."""

import os
import re
import shutil
import time

from tests.support import NS, US, ProgramTest, Vcd

# Runs from external memory and sends a line at 62500 baud: 8 MHz / 128 with T0 and PRE0 at 1.
GREETING = "a $end \\ \"b\"?"
FIRMWARE = f"""
        org     0Ch
        ld      P01M, #96h
        jp      start
        org     1000h
start:  srp     #10h
        ld      T0, #1
        ld      PRE0, #05h
        ld      P3M, #40h
        ld      TMR, #03h
        ei
        di
        ld      r2, #text / 256
        ld      r3, #text & 255
next:   ldc     r0, @rr2
        incw    rr2
        or      r0, r0
done:   jr      z, done
        clr     IRQ
        ld      SIO, r0
busy:   tm      IRQ, #10h
        jr      z, busy
        jr      next
text:   db      {", ".join(map(str, GREETING.encode()))}, 0
"""

# GTKWave leaves out a trace that it cannot find, so it is asked which it shows.
LIST_TRACES = """
foreach name [gtkwave::getDisplayedSignals] { puts "trace $name" }
puts "window [gtkwave::getWindowStartTime] marker [gtkwave::getMarker]"
gtkwave::/File/Quit
"""

MOCK_GTKWAVE = '#!/bin/sh\nprintf "%s\\n" "$@" >seen.tmp\nmv seen.tmp seen\n'
SLOW_BOARD = "[memory mémoire]\nrange = 1000-1FFF\ntype = rom\ntACC = 900ns\n"


class WaveformTools(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("hello.s", FIRMWARE)

    def trace(self, *options: object, length: str = "3ms", status: int = 0) -> str:
        return self.z8wave("run", "hello.s", "--for", length, *options, status=status).stderr

    def test_fst2vcd_of_the_fst_equals_the_vcd(self) -> None:
        for options in (["--signals", "all"], ["--from", "1ms", "--timescale", "100ns"]):
            self.trace("-o", "a.vcd", *options, length="1500us")
            self.trace("-o", "a.fst", *options, length="1500us")
            ours, converted = self.vcd("a.vcd"), Vcd(self.tool("fst2vcd", "a.fst"))
            self.assertGreater(len(ours["DS_n"].falls()), 1000)
            self.assertTrue(ours.signals == converted.signals)
            self.assertEqual((ours.timescale, ours.end), (converted.timescale, converted.end))

    def test_gtkwave_finds_every_signal_and_the_first_violation(self) -> None:
        if shutil.which("gtkwave") is None:
            self.skipTest("gtkwave is not installed")
        self.write("slow.ini", SLOW_BOARD)
        self.write("list.tcl", LIST_TRACES)
        for name in ("là bas/a b.vcd", "là bas/a b.fst"):
            (self.folder / name).parent.mkdir(exist_ok=True)
            self.trace("--board", "slow.ini", "-o", name, "--signals", "all",
                       length="200us", status=1)
            shown = self.tool("xvfb-run", "-a", "gtkwave", "-S", "list.tcl", "là bas/a b.gtkw")
            waveform = self.vcd("là bas/a b.vcd")
            traces = re.findall(r"^trace (.*)", shown, re.MULTILINE)
            leaves = {re.sub(r".*\.|\[.*", "", trace).replace("é", "_") for trace in traces}
            self.assertEqual(set(waveform.signals) - leaves, set())
            first = next(at for at, text in waveform["violation"].changes if text)
            start, marker = map(int, re.findall(r"window (\d+) marker (\d+)", shown)[0])
            self.assertEqual(marker, first)
            self.assertTrue(0 < start < marker)

    def test_sigrok_decodes_the_uart(self) -> None:
        self.trace("-o", "a.vcd", "--signals", "bits", "--corner", "nominal",
                   "--timescale", "100ns")
        decoded = self.tool("sigrok-cli", "-i", "a.vcd", "-P", "uart:rx=P37:baudrate=62500",
                            "-B", "uart=rx")
        self.assertEqual(decoded, GREETING)

    def test_a_timescale_rounds_each_edge_to_the_nearest(self) -> None:
        self.trace("-o", "exact.vcd", "--clock", "7.3728MHz", length="100us")
        self.trace("-o", "coarse.vcd", "--clock", "7.3728MHz", "--timescale", "10ns",
                   length="100us")
        edges = self.vcd("exact.vcd")["AS_n"].rises()
        self.assertTrue(any(edge % NS for edge in edges))
        self.assertEqual(self.vcd("coarse.vcd")["AS_n"].rises(),
                         [(edge + 5 * NS) // (10 * NS) * 10 * NS for edge in edges])
        self.assertEqual(self.vcd("coarse.vcd").end, 100 * US)

    def test_view_starts_gtkwave_with_no_shell(self) -> None:
        mock = self.write("bin/gtkwave", MOCK_GTKWAVE)
        mock.chmod(0o755)
        name = "-é $(touch x) 'b'"
        self.z8wave("run", "hello.s", "--for", "10us", f"-o{name}.fst", "--view",
                    env={**os.environ, "PATH": f"{mock.parent}:{os.environ['PATH']}"})
        deadline = time.monotonic() + 30
        while not (self.folder / "seen").exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertEqual(self.read("seen").splitlines(), [f"./{name}.fst", f"./{name}.gtkw"])
        self.assertEqual(set(os.listdir(self.folder)),
                         {"bin", "hello.s", "seen", f"{name}.fst", f"{name}.gtkw"})

    def test_view_without_gtkwave_says_so_and_keeps_the_waveform(self) -> None:
        result = self.z8wave("run", "hello.s", "--for", "10us", "-o", "a.fst", "--view", status=2,
                             env={**os.environ, "PATH": str(self.folder)})
        self.assertIn("gtkwave is not on the PATH", result.stderr)
        self.assertTrue((self.folder / "a.fst").exists())
