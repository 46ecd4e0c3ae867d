"""The Super8's 27 sources, their priority, and both ways into a handler."""

from tests.support import US
from tests.support.super8 import FIRST_INSTRUCTION, Super8Test, T, bank1, loads, pin_mode, pulses

# Each pin's level, vector, pending register and bit.
PINS = {
    "P23": (0, 0x08, "A", 5), "P33": (0, 0x0A, "A", 7), "P21": (1, 0x18, "A", 1),
    "P31": (1, 0x1A, "A", 3), "P26": (2, 0x0C, "B", 4), "P27": (2, 0x0C, "B", 5),
    "P32": (3, 0x04, "A", 6), "P22": (3, 0x06, "A", 4), "P24": (4, 0x1C, "B", 0),
    "P25": (4, 0x1C, "B", 1), "P36": (5, 0x0E, "B", 6), "P37": (5, 0x0E, "B", 7),
    "P30": (6, 0x14, "A", 2), "P20": (6, 0x16, "A", 0), "P34": (7, 0x1E, "B", 2),
    "P35": (7, 0x1E, "B", 3),
}
VECTORS = {at: f"vector{at}" for at in range(0, 32, 2)}
ALL_PINS_INTERRUPT = loads(P2AM=0x55, P2BM=0x55, P2CM=0x55, P2DM=0x55)
BIT = 64 * T


def received(bits: str) -> list[tuple[int, str]]:
    return [(30 * US + i * BIT, f"P30={bit}") for i, bit in enumerate(bits + "1")]


class Sources(Super8Test):
    def taken(self, setup: str, steps: list[tuple[int, str]], mask: int = 0xFF) -> list[int]:
        """The vector that was taken, then IRQ, P2AIP and P2BIP as its handler saw them."""
        handlers = "".join(f"{label}: ld 10h,#{at}\n jr look\n" for at, label in VECTORS.items())
        run = self.simulate(f"{setup}{loads(IMR=mask)} ei\n jr end\n{handlers}"
                            "look: ld 11h,IRQ\n ld 12h,P2AIP\n ld 13h,P2BIP", 200 * US,
                            steps=steps, vectors=VECTORS, status=None)
        return run.registers[0x10:0x14]

    def test_each_pin(self) -> None:
        for pin, (level, vector, register, bit) in PINS.items():
            with self.subTest(pin):
                pending = [1 << bit if register == name else 0 for name in "AB"]
                self.assertEqual(self.taken(pin_mode(pin, 1), pulses(pin, [20 * US], 1000, 0)),
                                 [vector, 1 << level, *pending])

    def test_only_a_falling_edge_on_an_enabled_pin_of_an_enabled_level(self) -> None:
        fall = [(20 * US, "P22=0")]
        self.assertEqual(self.taken(pin_mode("P22", 1), [(0, "P22=0"), (20 * US, "P22=1")])[0], 0)
        self.assertEqual(self.taken(pin_mode("P22", 0), fall)[0], 0)
        self.assertEqual(self.taken(pin_mode("P22", 1), fall, mask=0xF7)[0], 0)

    def test_each_counter(self) -> None:
        self.assertEqual(self.taken(bank1(C0M=4, c0tch=99) + loads(C0CT=0x25), [])[:2], [0x0C, 4])
        self.assertEqual(self.taken(bank1(C1M=4, c1tch=99) + loads(C1CT=0x25), [])[:2], [0x0E, 32])
        self.assertEqual(self.taken(bank1(C1M=4, c1tch=99) + loads(C1CT=0x21), [])[:2], [0, 0])

    def test_each_uart_event(self) -> None:
        uart = bank1(wumch=0xFFFF, UMA=0x7C, ubgh=0, UMB=0x1E) + loads(UTC=8, URC=2)
        letter = "01000001001"
        for name, enable, bits, vector, level in (
                ("receive", 0x01, letter, 0x14, 6), ("transmit", 0x04, "", 0x1A, 1),
                ("zero count", 0x08, "", 0x18, 1), ("overrun", 0x10, letter * 2, 0x10, 6),
                ("parity", 0x10, "01000001011", 0x10, 6), ("framing", 0x10, "01000001000", 0x10, 6),
                ("break", 0x20, "0" * 12, 0x12, 6), ("control", 0x40, "01100000001", 0x12, 6),
                ("wake-up", 0x80, "01111111101", 0x12, 6)):
            with self.subTest(name):
                self.assertEqual(self.taken(uart + loads(UIE=enable), received(bits))[:2],
                                 [vector, 1 << level])
        self.assertEqual(self.taken(uart + loads(UIE=0xF0), received(letter))[:2], [0, 0])


class Priority(Super8Test):
    def order(self, priority: int) -> list[int]:
        """The vectors in the order taken, with all sixteen pins pending."""
        handlers = "".join(
            f"{label}: ld @r2,#{at}\n inc r2\n" +
            "".join(f" ld P2{register}IP,#{1 << bit}\n"
                    for _, vector, register, bit in PINS.values() if vector == at) + " iret\n"
            for at, label in VECTORS.items())
        run = self.simulate(ALL_PINS_INTERRUPT + loads(R2=0x20, IMR=0xFF, IPR=priority) +
                            f" ei\n jp end\n{handlers}", 150 * US, vectors=VECTORS,
                            steps=[(20 * US, "P2=0 P3=0")])
        return run.registers[0x20:run.registers[0xC2]]

    def test_every_order_of_groups_and_within_them(self) -> None:
        groups = {0x02: "BCA", 0x10: "ABC", 0x12: "BAC", 0x80: "CAB", 0x82: "CBA", 0x90: "ACB",
                  0x00: "ABC", 0x92: "ABC"}
        within = {"A": [(0x00, "01"), (0x01, "10")] * 2,
                  "B": [(0x00, "234"), (0x08, "243"), (0x04, "342"), (0x0C, "432")],
                  "C": [(0x60, "765"), (0x00, "567"), (0x40, "576"), (0x20, "675")]}
        for number, (bits, names) in enumerate(groups.items()):
            with self.subTest(names):
                chosen = [within[name][number % 4] for name in names]
                wanted = [vector for _, levels in chosen for level in levels
                          for vector in sorted({pin[1] for pin in PINS.values()
                                                if pin[0] == int(level)})]
                self.assertEqual(self.order(bits | sum(more for more, _ in chosen)), wanted)


class Entry(Super8Test):
    """The transmitter asks at once, and goes on asking."""

    ASKING = loads(SPL=0x80, UIE=4, IMR=2)

    def test_normal_entry_takes_22_clocks_and_stacks_pc_and_flags(self) -> None:
        run = self.simulate(self.ASKING + " ld FLAGS,#0A5h\n ei\n nop", 1000 * T, "--until-pc",
                            "end", vectors={0x1A: "end"})
        self.assertEqual(run.result.report["clocks"], 4 * 10 + 6 + 22)
        self.assertEqual(run.registers[0x7D:0x80], [0xA5, 0x00, 0x2D])
        self.assertEqual((run.registers[0xD9], run.registers[0xDE]), (0x7D, 0))

    def test_a_request_stands_until_its_source_is_served(self) -> None:
        run = self.simulate(self.ASKING + " ei\n ld 11h,10h\n jr end\n"
                            "again: inc 10h\n cp 10h,#5\n jr ne,back\n clr UIE\nback: iret",
                            vectors={0x1A: "again"})
        self.assertEqual(run.registers[0x10:0x12], [5, 5])

    def test_the_vector_is_read_before_the_pushes(self) -> None:
        run = self.simulate(loads(EMT=2, sph=0x1000, UIE=4, IMR=2, FLAGS=0x80) + " ei\n nop\n nop",
                            1000 * T, "--until-pc", "end", chip="z8800", vectors={0x1A: "end"},
                            signals="bus")
        self.assertEqual(run.transfers()[-7:], [
            ("r", 0x31, 0xFF), ("r", 0x31, 0xFF), ("r", 0x1A, 0x00), ("r", 0x1B, 0x33),
            ("w", 0xFFF, 0x31), ("w", 0xFFE, 0x00), ("w", 0xFFD, 0x80)])

    def test_fast_entry_takes_6_clocks_and_no_stack(self) -> None:
        source = self.ASKING + " ldw IPH,#end\n ld SYM,#7\n nop"
        run = self.simulate(source, 1000 * T, "--until-pc", "end")
        self.assertEqual(run.result.report["clocks"], 3 * 10 + 12 + 10 + 6)
        self.assertEqual((run.word(0xDA), run.registers[0xD5] & 2, run.registers[0xD9]),
                         (0x30, 2, 0x80))

    def test_a_fast_handler_is_not_interrupted_and_restores_the_flags(self) -> None:
        source = (self.ASKING + " ldw IPH,#fast\n ld FLAGS,#80h\n ld SYM,#7\n ld 11h,FLAGS\n"
                  " jr end\nback: iret\nfast: inc 10h\n cp 10h,#3\n jr ne,back\n clr UIE\n sb1\n"
                  " jr back")
        self.assertEqual(self.simulate(source).registers[0x10:0x12], [3, 0x80])

    def test_another_level_is_not_fast(self) -> None:
        run = self.simulate(self.ASKING + " ld SYM,#0Bh", vectors={0x1A: "end"})
        self.assertEqual(run.registers[0xD9], 0x7D)

    def test_wfi_idles_in_passes_of_6_clocks_and_returns_past_itself(self) -> None:
        source = (pin_mode("P22", 1) + loads(P4D=0, IMR=8) + " ei\n wfi\n inc P4\n jr end\n"
                  "woken: ld P2AIP,#10h\n iret")
        waiting = FIRST_INSTRUCTION + (3 * 10 + 6) * T
        for edge, passes in ((600 * T, 100), (600 * T + 1, 101)):
            run = self.simulate(source, vectors={0x06: "woken"}, steps=[(waiting + edge, "P22=0")])
            self.assertEqual(run["P4"].changes[-1],
                             (waiting + (6 * passes + 22 + 10 + 16 + 6) * T, "00000001"))
