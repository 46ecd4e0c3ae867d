"""The Super8's UART at its pins, and its DMA."""

from itertools import product

from tests.support import US, Signal
from tests.support.super8 import Run, Super8Test, T, bank1, flips, gaps, loads, pulses

FROM_GENERATOR = 0x1E
EIGHT_BITS_X16 = 0x70
BIT = 8 * 16 * T // 2  # 8 (UBG + 1) N crystal periods
BEGIN = 30 * US
WAKE_UP, CONTROL, BREAK, FRAMING, OVERRUN, PARITY, ENABLED, AVAILABLE = (128 >> n for n in range(8))


def set_up(uma: int = EIGHT_BITS_X16, umb: int = FROM_GENERATOR, ubg: int = 0, utc: int = 0x88,
           pins: int = 0x80) -> str:
    """Only FFh wakes it up."""
    return (bank1(wumch=0xFFFF, UMA=uma, ubgh=ubg, UMB=umb) +
            loads(P2AM=pins, UTC=utc, URC=ENABLED))


def send(*characters: int) -> str:
    return "".join(f"wait{i}: tm UTC,#2\n jr z,wait{i}\n ld UIO,#{character}\n"
                   for i, character in enumerate(characters))


def frame(character: int, length: int = 8, extra: str = "", stops: str = "1") -> str:
    return "0" + f"{character:08b}"[::-1][:length] + extra + stops


def parity_bit(character: int, length: int, even: bool) -> str:
    return str((bin(character % 2**length).count("1") + (not even)) % 2)


def line(bits: str, bit_time: int = BIT) -> list[tuple[int, str]]:
    return [(BEGIN + i * bit_time, f"P30={bit}") for i, bit in enumerate(bits + "1")]


def sampled(wire: Signal, count: int, bit_time: int = BIT) -> str:
    start = wire.falls()[0]
    assert all((edge - start) % bit_time == 0 for edge in flips(wire)), "an edge is off the grid"
    return "".join(wire.at(start + i * bit_time + bit_time // 2) for i in range(count))


class Transmitter(Super8Test):
    def test_every_frame_format(self) -> None:
        for length, parity, wake_up in product((5, 6, 7, 8), (0, 8, 12), (0, 1)):
            stops = 1 + (length // 2 + wake_up) % 2
            with self.subTest(length=length, parity=parity, stops=stops, wake_up=wake_up):
                mark = length % 2
                run = self.simulate(set_up(0x40 | (length - 5) << 4 | parity | mark,
                                           utc=0x88 | (stops - 1) << 5 | wake_up << 4) +
                                    send(0xC5, 0x6A), 250 * US)
                wanted = "".join(
                    frame(character, length, (parity_bit(character, length, parity == 12) if parity
                                              else "") + str(mark) * wake_up, "1" * stops)
                    for character in (0xC5, 0x6A)) + "11"
                self.assertEqual(sampled(run["P31"], len(wanted)), wanted)

    def test_the_rate_follows_the_generator_and_the_divisor(self) -> None:
        for code, (divisor, ubg) in enumerate(((1, 300), (16, 2), (32, 11), (64, 1))):
            with self.subTest(divisor=divisor):
                bit_time = 8 * (ubg + 1) * divisor * T // 2
                run = self.simulate(set_up(code << 6 | 0x30, ubg=ubg) + send(0x55), 14 * bit_time)
                self.assertEqual(gaps(flips(run["P31"])), [bit_time] * 9)
                self.assertEqual(run.result.stdout, "U")

    def test_p21_clocks_it_on_the_falling_edge(self) -> None:
        falls = [BEGIN + i * 1_234_567 for i in range(12)]
        run = self.simulate(set_up(0x30, umb=0) + send(0x55), steps=pulses("P21", falls, T, 0))
        self.assertEqual(flips(run["P31"]), falls[:10])

    def test_the_generator_counts_p20(self) -> None:
        run = self.simulate(set_up(0x30, umb=0x1A, ubg=2) + send(0x55),
                            steps=pulses("P20", range(BEGIN, 95 * US, US), T, 0))
        self.assertEqual(gaps(flips(run["P31"])), [6 * US] * 9)

    def test_p21_shows_each_clock(self) -> None:
        for choice, half in ((1, T // 2), (2, 4 * T), (3, 64 * T)):
            with self.subTest(choice=choice):
                run = self.simulate(set_up(umb=choice << 6 | FROM_GENERATOR, ubg=1, pins=0x88) +
                                    send(0x55), 60 * US)
                self.assertEqual(set(gaps(flips(run["P21"]))), {half})
                if choice > 1:
                    self.assertLessEqual(set(flips(run["P31"])), set(run["P21"].falls()))

    def test_nothing_goes_until_it_is_enabled_and_selected(self) -> None:
        for utc in (0x80, 0x08):
            with self.subTest(utc=utc):
                self.assertEqual(self.simulate(set_up(utc=utc) + send(0))["P31"].falls(), [])

    def test_a_break_lasts_until_it_is_cleared(self) -> None:
        run = self.simulate(set_up() + " or UTC,#40h\n ld r0,#100\nspin: djnz r0,spin\n"
                            " and UTC,#0BFh", 200 * US)
        self.assertEqual(gaps(flips(run["P31"])), [(6 + 100 * 12 - 2 + 10) * T])

    def test_the_zero_count_bit(self) -> None:
        run = self.simulate(set_up(ubg=99) + " ld 10h,UTC\nspin: tm UTC,#4\n jr z,spin\n"
                            " ld UTC,#88h\n ld 11h,UTC\n ld UTC,#8Ch\n ld 12h,UTC")
        self.assertEqual(run.registers[0x10:0x13], [0x8A, 0x8E, 0x8A])

    def test_overwriting_the_buffer_is_noted(self) -> None:
        run = self.simulate(set_up() + send(0x41, 0x42) + " ld UIO,#43h", 200 * US)
        self.assertEqual(run.result.stdout, "AC")
        self.assertIn("overwritten", run.notes())


class Receiver(Super8Test):
    def receive(self, bits: str, setup: str = set_up(), status: int = 0) -> Run:
        return self.simulate(setup, BEGIN + (len(bits) + 3) * BIT, steps=line(bits), status=status)

    def assert_received(self, run: Run, character: int, flags: int = 0) -> None:
        self.assertEqual((run.registers[0xEF], run.registers[0xEC]),
                         (character, flags | ENABLED | AVAILABLE))

    def test_short_characters_keep_their_parity_and_are_padded(self) -> None:
        for length, parity in product((5, 6, 7, 8), (0, 8, 12)):
            with self.subTest(length=length, parity=parity):
                extra = parity_bit(0x6A, length, parity == 12) if parity else ""
                bits = frame(0x6A, length, extra)
                wanted = int(bits[1:-1].ljust(8, "1")[:8][::-1], 2)
                run = self.receive(bits, set_up(0x40 | (length - 5) << 4 | parity))
                self.assert_received(run, wanted, 0 if wanted & 0x60 else CONTROL)

    def test_errors(self) -> None:
        even = set_up(EIGHT_BITS_X16 | 12)
        self.assert_received(self.receive(frame(0x41, 8, "1"), even, 1), 0x41, PARITY)
        self.assert_received(self.receive(frame(0x41, stops="0"), status=1), 0x41, FRAMING)
        run = self.receive(frame(0x41) + frame(0x42), status=1)
        self.assert_received(run, 0x42, OVERRUN)
        self.assertEqual(run.result.violations(), {("serial", "overrun")})

    def test_a_disabled_receiver_hears_and_loses_nothing(self) -> None:
        run = self.receive(frame(0x41) * 2, set_up() + loads(URC=0))
        self.assertEqual(run.registers[0xEC], 0)

    def test_reading_clears_available_and_a_1_clears_a_status_bit(self) -> None:
        run = self.receive(frame(0x0D) + "111", set_up() + "poll: tm URC,#1\n jr z,poll\n"
                           " ld 10h,UIO\n ld URC,#2\n ld 11h,URC\n ld URC,#42h\n ld 12h,URC")
        self.assertEqual(run.registers[0x10:0x13], [0x0D, CONTROL | ENABLED, ENABLED])

    def test_a_start_bit_must_last_over_half_a_bit(self) -> None:
        for sixteenths, flags in ((7, 0), (10, WAKE_UP | AVAILABLE)):
            run = self.simulate(set_up(), 120 * US, status=None,
                                steps=pulses("P30", [BEGIN], sixteenths * BIT // 16, 0))
            self.assertEqual(run.registers[0xEC], ENABLED | flags)

    def test_it_tolerates_a_rate_four_percent_out(self) -> None:
        for percent in (96, 104):
            run = self.simulate(set_up(), 120 * US, steps=line(frame(0x55), BIT * percent // 100),
                                status=None)
            self.assert_received(run, 0x55)

    def test_a_break_is_flagged_at_both_ends(self) -> None:
        run = self.receive("0" * 20, set_up() + "poll: tm URC,#20h\n jr z,poll\n ld 10h,URC\n"
                           " ld URC,#22h")
        self.assertEqual(run.registers[0x10], BREAK | ENABLED)
        self.assert_received(run, 0, BREAK)

    def test_wake_up_compares_the_pattern_and_the_extra_bit(self) -> None:
        setup = set_up(EIGHT_BITS_X16 | 2, utc=0x98) + bank1(WUMCH=0x45, WUMSK=0xF0)
        for character, extra, flags in ((0x4A, "1", WAKE_UP), (0x4A, "0", 0), (0x5A, "1", 0)):
            with self.subTest(character=character, extra=extra):
                self.assert_received(self.receive(frame(character, 8, extra), setup), character,
                                     flags)

    def test_p20_clocks_it_on_the_rising_edge(self) -> None:
        clock = pulses("P20", range(BEGIN + 9 * T, 50 * US, US), T // 2, 0)
        run = self.simulate(set_up(0x30, umb=0), steps=line(frame(0x69), US) + clock)
        self.assert_received(run, 0x69)

    def test_the_terminal_takes_its_rate_from_baud_when_pins_are_the_clocks(self) -> None:
        clock = range(20 * US, 700 * US, US)
        echo = "poll: tm URC,#1\n jr z,poll\n ld UIO,UIO\n jr poll"
        run = self.simulate(set_up(umb=0) + echo, 700 * US, "--baud", 62500, "--serial-in",
                            self.write("typed.txt", "k"), board="[pins]\nwire = P20 P21",
                            steps=pulses("P20", clock, 5 * T, 0))
        self.assertEqual(run.result.stdout, "k")

    def test_auto_echo_repeats_rxd_and_drops_the_transmitter(self) -> None:
        run = self.receive(frame(0x69), set_up(umb=FROM_GENERATOR | 0x20) + send(0))
        self.assert_received(run, 0x69)
        self.assertEqual((run["P31"].falls()[0], sampled(run["P31"], 10)), (BEGIN, frame(0x69)))
        self.assertEqual(run.result.stdout, "i")
        self.assertIn("auto-echo", run.notes())

    def test_loopback_feeds_the_receiver_in_place_of_rxd(self) -> None:
        for uma in (0x30, EIGHT_BITS_X16):
            run = self.receive(frame(0x55), set_up(uma, FROM_GENERATOR | 1) + send(0x69))
            self.assert_received(run, 0x69)
            self.assertEqual(run.result.stdout, "i")


class Dma(Super8Test):
    def test_receives_into_set_2_and_interrupts_at_the_end(self) -> None:
        source = (set_up() + bank1(dch=2) + loads(R1=0xBF, UIE=3, IMR=0x40, SPL=0x80) +
                  " ei\n wfi\n jr end\ndone: inc 10h\n ld 11h,r1\n ld 12h,UIO\n iret")
        run = self.simulate(source, 300 * US, vectors={0x14: "done"},
                            steps=line(frame(0x41) + frame(0x42) + frame(0x43)))
        self.assertEqual([run.registers[0xBF], *run.result.report["set2"][-64:-62]], list(b"ABC"))
        self.assertEqual(run.registers[0x10:0x12], [1, 0xC2])
        self.assertEqual(run.result.report["bank1"][0xF0 - 256:0xF2 - 256], [0xFF, 0xFF])

    def test_transmits_from_data_memory_and_interrupts_at_the_end(self) -> None:
        source = (loads(EMT=1, SPL=0x80, IMR=2, UIE=4) + " ldw rr0,#text\n ld 12h,r1\n" +
                  bank1(dch=4) + set_up(utc=0x89) + " ei\n wfi\n jr end\n"
                  "done: inc 10h\n ld 11h,r1\n clr UIE\n iret\ntext: db 'Hello!'")
        run = self.simulate(source, 450 * US, chip="z8800", vectors={0x1A: "done"})
        self.assertEqual(run.result.stdout, "Hello")
        self.assertEqual(run.registers[0x10:0x12], [1, run.registers[0x12] + 5])
