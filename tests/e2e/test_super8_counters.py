"""Both counters, in every mode, at their pins. They count XTAL/4, which is two clocks."""

from tests.support import US
from tests.support.super8 import (Run, Steps, Super8Test, T, bank1, flips, gaps, loads, pin_mode,
                                  pulses)

TICK = 2 * T
CONTINUOUS, UP, LOAD, TRIGGER, CAPTURE, INTERRUPT, ENDED, ENABLE = (128 >> bit for bit in range(8))
START = CONTINUOUS | LOAD | ENABLE
PROGRAMMED, RETRIGGER = 4, 8
LOOK_AT = 80 * US


class Counter0(Super8Test):
    counter, line_in, line_io = "C0", "P26", "P27"

    def start(self, mode: int, constant: int, control: int = START) -> str:
        return (bank1(**{f"{self.counter}M": mode, f"{self.counter.lower()}tch": constant}) +
                (pin_mode(self.line_io, 2) if mode >= 0x80 else "") +
                loads(**{f"{self.counter}CT": control}))

    def captured(self, run: Run) -> int:
        return run.word(0xE2 if self.counter == "C0" else 0xE4)

    def count_after(self, mode: int, steps: Steps) -> int:
        """Starts down from 1000, and captures once the steps are over."""
        source = self.start(mode, 1000) + (f"look: tm P4,#1\n jr nz,look\n"
                                           f" or {self.counter}CT,#{CAPTURE}")
        return self.captured(self.simulate(source, steps=[*steps, (LOOK_AT, "P40=0")]))

    def test_the_output_toggles_at_each_zero(self) -> None:
        for constant, control, counts in ((25, START, 25), (1, START, 1), (0xFFF0, START | UP, 16),
                                          (0, START, 65536)):
            with self.subTest(constant=constant):
                run = self.simulate(self.start(0x84, constant, control), (5 * counts + 50) * TICK)
                self.assertEqual(set(gaps(run[self.line_io].rises())), {2 * counts * TICK})

    def test_the_output_needs_its_pin_to_be_one(self) -> None:
        run = self.simulate(self.start(0x84, 5) + pin_mode(self.line_io, 0))
        self.assertLess(run[self.line_io].changes[-1][0], 10 * US)

    def test_a_single_count_stops_at_zero(self) -> None:
        run = self.simulate(self.start(0x84, 50, LOAD | ENABLE))
        [(made_output, _), (zero, level)] = run[self.line_io].changes[1:]
        self.assertEqual(level, "1")
        self.assertAlmostEqual(zero - made_output, 10 * T + 50 * TICK, delta=T)

    def test_software_captures_a_count_that_nothing_watches(self) -> None:
        capture = loads(**{f"{self.counter}CT": CONTINUOUS | ENABLE | CAPTURE})
        run = self.simulate(self.start(PROGRAMMED, 7) + " ld r0,#200\nspin: djnz r0,spin\n" +
                            capture, 300 * US)
        ticks = (6 + 200 * 12 - 2 + 10) // 2
        self.assertEqual(self.captured(run), 7 - ticks % 7)

    def test_the_end_of_count_bit_is_cleared_by_a_1(self) -> None:
        control = f"{self.counter}CT"
        run = self.simulate(self.start(PROGRAMMED, 20, LOAD | ENABLE) +
                            f" ld 10h,{control}\n mult rr0,#1\n mult rr0,#1\n ld {control},#1\n"
                            f" ld 11h,{control}\n ld {control},#3\n ld 12h,{control}")
        self.assertEqual(run.registers[0x10:0x13], [ENABLE, ENABLE | ENDED, ENABLE])

    def test_bi_value_alternates_two_periods(self) -> None:
        run = self.simulate(loads(**{f"{self.counter.lower()}ch": 10}) + self.start(0x86, 30))
        self.assertEqual(gaps(flips(run[self.line_io]))[:4], [10 * TICK, 30 * TICK] * 2)

    def test_a_gate_counts_while_low(self) -> None:
        for role, pin in ((0x20, self.line_io), (0xA0, self.line_in)):
            with self.subTest(role=role):
                steps = pulses(pin, (20 * US, 40 * US), 17 * TICK, level=0)
                self.assertEqual(self.count_after(role | PROGRAMMED, steps), 1000 - 34)

    def test_a_gate_waits_for_its_trigger(self) -> None:
        gate = pulses(self.line_io, (20 * US, 40 * US), 17 * TICK, level=0)
        trigger = [(0, f"{self.line_in}=0"), *pulses(self.line_in, [30 * US], US)]
        self.assertEqual(self.count_after(0x34, gate + trigger), 1000 - 17)
        one_pin = pulses(self.line_in, (20 * US, 40 * US), 17 * TICK, level=0)
        self.assertEqual(self.count_after(0xB4, one_pin), 1000 - 17)

    def test_a_pin_is_the_clock(self) -> None:
        clock = pulses(self.line_in, range(20 * US, 60 * US, US), 7000, level=0)
        low = pulses(self.line_io, [30 * US + T], 10 * US, level=0)
        twice = pulses(self.line_io, (22 * US + T, 40 * US + T), 3 * US, level=0)
        for role, steps, counts in ((0x40, [], 40), (0xC0, [], 40), (0x50, low, 19),
                                    (0x60, low, 10), (0x70, twice, 3)):
            with self.subTest(role=role):
                self.assertEqual(self.count_after(role | PROGRAMMED, clock + steps), 1000 - counts)

    def test_a_pin_chooses_the_direction(self) -> None:
        clock = pulses(self.line_in, range(20 * US, 60 * US, US), T, level=0)
        self.assertEqual(self.count_after(0x40, [*clock, (49 * US + 5 * T, f"{self.line_io}=0")]),
                         1000 + 30 - 10)

    def test_a_trigger_starts_a_one_shot(self) -> None:
        steps = [(0, f"{self.line_in}=0"), *pulses(self.line_in, (20 * US, 25 * US, 50 * US), T)]
        for mode, zeros in ((0x94, [30, 60]), (0x94 | RETRIGGER, [35, 60])):
            with self.subTest(mode=mode):
                run = self.simulate(self.start(mode, 50, ENABLE), steps=steps)
                self.assertEqual(flips(run[self.line_io]), [at * US for at in zeros])

    def test_software_triggers_too(self) -> None:
        idle = self.start(0x14, 1000)
        capture = f" or {self.counter}CT,#{CAPTURE}"
        self.assertEqual(self.captured(self.simulate(idle + capture)), 1000)
        run = self.simulate(f"{idle} or {self.counter}CT,#{TRIGGER}\n{capture}")
        self.assertEqual(self.captured(run), 1000 - 5)

    def test_edges_capture(self) -> None:
        trigger = [(0, f"{self.line_in}=0 {self.line_io}=0"), (20 * US, f"{self.line_in}=1")]
        pulse = pulses(self.line_io, [30 * US], 6 * US)
        for capture, ticks in ((1, 50), (3, 80)):
            with self.subTest(capture=capture):
                run = self.simulate(self.start(0x14 | capture, 1000), steps=trigger + pulse)
                self.assertEqual(self.captured(run), 1000 - ticks)


class Counter1(Counter0):
    counter, line_in, line_io = "C1", "P36", "P37"


class Cascade(Super8Test):
    def test_32_bits_count_under_counter_1(self) -> None:
        run = self.simulate(bank1(C0M=0xF0, C1M=0x84, c0tch=3, c1tch=2) + pin_mode("P37", 2) +
                            loads(C1CT=START) + f" or C1CT,#{CAPTURE}", 60_000 * US)
        self.assertEqual(gaps(flips(run["P37"])), [0x20003 * TICK])
        self.assertEqual((run.word(0xE4), run.word(0xE2)), divmod(0x20003 - 5, 0x10000))
