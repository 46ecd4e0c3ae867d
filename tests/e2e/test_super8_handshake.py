"""The Super8's two handshake channels against its own tables, and their DMA."""

import random

from tests.support import NS, US
from tests.support.super8 import Super8Test, T, bank1, flips, gaps, loads, pulses

INTERLOCKED, DMA, ENABLE = 8, 4, 1
DATA = bytes(range(7, 250, 13))
FILL = "".join(f" ld {0x20 + i},#{byte}\n" for i, byte in enumerate(DATA))
EDGE = 20 * US + 12_345


class Port4(Super8Test):
    port, control, select = "P4", "H0C", 0
    line_in, line_out, modes, pending = "P24", "P25", 0x09, 1
    as_output = loads(P4D=0)

    def set_up(self, mode: int, output: bool) -> str:
        return ((self.as_output if output else "") +
                loads(P2CM=self.modes, **{self.control: mode | self.select | ENABLE}))

    def await_edge(self, label: str = "edge") -> str:
        return f"{label}: tm P2BIP,#{self.pending}\n jr z,{label}\n ld P2BIP,#{self.pending}\n"

    def peer(self, role: str, settings: str = "") -> str:
        self.write("source.bin", DATA)
        return f"[handshake far]\nport = {self.port}\nrole = {role}\nfile = {role}.bin\n{settings}"

    def test_interlocked_input_edges(self) -> None:
        source = self.set_up(INTERLOCKED, False) + self.await_edge() + f" ld 10h,{self.port}"
        run = self.simulate(source, steps=[(EDGE, f"{self.port}=0x5A {self.line_in}=0"),
                                           (EDGE + 200 * NS, f"{self.port}=0xFF"),
                                           (EDGE + 10 * US, f"{self.line_in}=1")])
        self.assertEqual(flips(run[self.line_out]), [EDGE + 200 * NS, EDGE + 10 * US + 100 * NS])
        self.assertEqual(run.registers[0x10], 0x5A)

    def test_rdy_waits_for_the_read_and_the_latch_is_protected(self) -> None:
        source = (self.set_up(INTERLOCKED, False) + " ld r0,#0\nspin: djnz r0,spin\n"
                  f" ld 10h,{self.port}")
        run = self.simulate(source, 400 * US, status=1,
                            steps=[(0, f"{self.port}=1"), (25 * US, f"{self.port}=2"),
                                   *pulses(self.line_in, (20 * US, 30 * US), US, 0)])
        self.assertGreater(run[self.line_out].rises()[0], 256 * 12 * T)
        self.assertEqual(run.registers[0x10], 1)
        self.assertLessEqual({(self.port, "data-lost"), (self.port, "dav-while-busy")},
                             run.result.violations())

    def test_each_strobe_latches_and_rdy_is_left_alone(self) -> None:
        run = self.simulate(self.set_up(0, False), status=1,
                            steps=[(0, f"{self.port}=1"), (25 * US, f"{self.port}=2"),
                                   (30 * US + 130 * NS, f"{self.port}=3"),
                                   *pulses(self.line_in, (20 * US, 30 * US), 45 * NS, 0)])
        self.assertEqual(run.registers[0xD0 + int(self.port[1])], 2)
        self.assertEqual(flips(run[self.line_out]), [])
        self.assertEqual(run.result.violations(), {(self.port, "data-lost")})

    def test_a_strobe_is_held_to_the_super8s_table(self) -> None:
        run = self.simulate(self.set_up(0, False), status=1,
                            steps=[(0, f"{self.port}=1"), (EDGE + 129 * NS, f"{self.port}=2"),
                                   *pulses(self.line_in, [EDGE], 44 * NS, 0)])
        self.assertEqual([run.result.check(self.port, symbol)["margin_ns"]
                          for symbol in ("TwDAV", "ThDI(DAV)")], [-1, -1])

    def test_interlocked_output_edges(self) -> None:
        source = (self.set_up(3 << 4 | INTERLOCKED, True) + loads(**{self.port: 0x11}) +
                  self.await_edge() + loads(**{self.port: 0x22}))
        run = self.simulate(source, steps=pulses(self.line_in, [EDGE], 10 * US, 0))
        written = run[self.port].edges("00000000", "00010001")[0]
        self.assertEqual(flips(run[self.line_out]), [written + 90 * NS + 3 * T, EDGE + 110 * NS,
                                                     EDGE + 10 * US + 110 * NS])

    def test_strobed_output_has_its_deskew(self) -> None:
        for deskew in (0, 1, 15):
            with self.subTest(deskew=deskew):
                run = self.simulate(self.set_up(deskew << 4, True) + loads(**{self.port: 0x11}))
                self.assertEqual(gaps([run[self.port].changes[-1][0], *flips(run[self.line_out])]),
                                 [90 * NS + deskew * T, 150 * NS + deskew * T])

    def test_overwriting_an_output_loses_it(self) -> None:
        run = self.simulate(self.set_up(INTERLOCKED, True) + f" inc {self.port}\n" * 2, status=1)
        self.assertIn((self.port, "data-lost"), run.result.violations())

    def test_a_source_moves_every_byte(self) -> None:
        for mode, settings in ((INTERLOCKED, ""), (0, "mode = strobe\nperiod = 12us")):
            with self.subTest(mode=mode):
                source = (loads(R2=0x20) + self.set_up(mode, False) + self.await_edge() +
                          f" ld r0,{self.port}\n ld @r2,r0\n inc r2\n jr edge")
                run = self.simulate(source, 300 * US, board=self.peer("source", settings))
                self.assertEqual(bytes(run.registers[0x20:0x20 + len(DATA)]), DATA)

    def test_a_sink_takes_every_byte(self) -> None:
        source = (self.set_up(INTERLOCKED, True) + f"next: inc r2\n ld {self.port},r2\n" +
                  self.await_edge() + " cp r2,#9\n jr ne,next")
        self.simulate(source, 200 * US, board=self.peer("sink", "respond = 333ns"))
        self.assertEqual((self.folder / "sink.bin").read_bytes(), bytes(range(1, 10)))


class Port1(Port4):
    port, select, as_output = "P1", 2, loads(PM=0x01)


class Port0(Port4):
    port, control, as_output = "P0", "H1C", loads(PM=0x10)
    line_in, line_out, modes, pending = "P34", "P35", 0x90, 4


class Dma(Super8Test):
    SOURCE = "[handshake far]\nport = P4\nrole = source\nfile = source.bin\n"
    SINK = "[handshake far]\nport = P4\nrole = sink\nfile = sink.bin\n"
    RAM = "[memory ram]\ntype = ram\nrange = 0000-FFFF\n"

    def program(self, timing: int, address: int, control: int) -> str:
        return (loads(PM=0x20, P0M=0xFF, EMT=timing, P2CM=0x89, SPL=0x10, IMR=0x10, rr0=address) +
                loads(PM=0x28) + bank1(dch=len(DATA) - 1) + " ei\n" + loads(H0C=control) +
                " wfi\n jr end\ndone: inc 12h\n ldw 10h,rr0\n clr IMR\n iret")

    def test_into_data_memory_shows_on_the_bus(self) -> None:
        self.write("source.bin", DATA + b"more")
        run = self.simulate(self.program(1, 0x40F8, INTERLOCKED | DMA | ENABLE), 200 * US,
                            board=self.SOURCE + self.RAM, vectors={0x1C: "done"},
                            signals="bus,ports", status=None)
        self.assertEqual(run.transfers(), [("w", 0x40F8 + i, byte) for i, byte in enumerate(DATA)])
        self.assertEqual({run["P35"].at(time) for time, _ in run.strobes()}, {"0"})
        self.assertEqual((run.word(0x10), run.registers[0x12]), (0x40F8 + len(DATA), 1))

    def test_out_of_the_register_file(self) -> None:
        for mode, settings in ((INTERLOCKED, ""), (0, "mode = strobe")):
            with self.subTest(mode=mode):
                source = FILL + loads(P4D=0) + self.program(0, 0x20, mode | DMA | ENABLE)
                run = self.simulate(source, 200 * US, board=self.SINK + settings,
                                    vectors={0x1C: "done"})
                self.assertEqual((self.folder / "sink.bin").read_bytes(), DATA)
                self.assertEqual((run.word(0x10), run.registers[0x12]), (0x20 + len(DATA), 1))

    def test_any_compliant_device_moves_every_byte_with_no_finding(self) -> None:
        chance = random.Random(8)
        self.write("source.bin", DATA)
        for trial in range(12):
            output, control = trial % 2, chance.randrange(16) << 4 | INTERLOCKED | DMA | ENABLE
            device = self.SINK if output else self.SOURCE
            board = f"{device}respond = {chance.randrange(10**6)}ps"
            with self.subTest(board=board, control=control):
                run = self.simulate((FILL + loads(P4D=0)) * output + self.program(0, 0x20, control),
                                    400 * US, "--clock", f"{chance.randrange(8000, 20000)}kHz",
                                    board=board, vectors={0x1C: "done"})
                self.assertEqual((self.folder / "sink.bin").read_bytes() if output
                                 else bytes(run.registers[0x20:0x20 + len(DATA)]), DATA)

    def test_a_byte_takes_6_clocks_or_10_and_its_waits(self) -> None:
        for timing, clocks in ((0x00, 6), (0x01, 10), (0x09, 12), (0x41, 13)):
            with self.subTest(timing=timing):
                source = (loads(PM=0x20, P0M=0xFF, EMT=timing, rr0=0x4040, P4D=0, P2CM=8) +
                          bank1(dch=4) + loads(H0C=DMA | ENABLE) + " nop\n" * 20)
                with_dma, without = (
                    self.simulate(text, 100 * US, "--until-pc", "end").result.report["clocks"]
                    for text in (source, source.replace(loads(H0C=5), loads(H0C=1))))
                self.assertEqual(with_dma - without, 5 * clocks)

    def test_a_pin_that_is_no_output_is_noted(self) -> None:
        run = self.simulate(loads(P4D=0, H0C=ENABLE, P4=1), status=None)
        self.assertIn("not-an-output", run.notes())
