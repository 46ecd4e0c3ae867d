"""The Z8's registers, ports, timers and interrupts, by the rules of Zilog's manual."""

import itertools

from tests.support import NS, US
from tests.support.firmware import CLOCK, FirmwareTest, start_of


def pulses(pin, start_us, count, period_us=10):
    return " / ".join(f"{start_us + n * period_us}us {pin}=0 / +2us {pin}=1" for n in range(count))


class Registers(FirmwareTest):
    def test_write_only_and_absent_registers_read_ff(self):
        code = "ld r0,PRE0 / ld r1,PRE1 / ld r2,P2M / ld r3,P3M / ld r4,P01M / ld r5,IPR / clr %90 / ld r6,%90"
        self.assertEqual(self.registers(code)[:7], [0xFF] * 7)

    def test_the_low_nibble_of_rp_is_ignored(self):
        report = self.simulate("srp #%13 / ld r2,#7 / ld %20,RP").report
        self.assertEqual([report["registers"][n] for n in (0x12, 0x20, 0x80, 0xEF)], [7, 0x10, None, None])

    def test_a_pointer_is_a_plain_address(self):
        self.assertEqual(self.registers("ld r1,#9 / ld r2,#%E1 / ld r0,@r2")[0], 0xFF)

    def test_a_stored_result_wins_over_the_flags(self):
        self.assertEqual(self.simulate("ld FLAGS,#%FF / and FLAGS,#0").report["registers"][252], 0)


class Ports(FirmwareTest):
    def test_a_result_reaches_the_pins_five_clocks_into_the_next_instruction(self):
        _, wave = self.trace("ld P3M,#1 / ld P2M,#0 / ld P2,#%5A / scf")
        self.assertEqual(wave["P2"].changes[-1], (start_of(wave, "SCF") + 5 * CLOCK, "01011010"))

    def test_ports_0_and_1_by_nibble_and_byte(self):
        for p01m, p0, p1 in (0x04, "10100101", "00111100"), (0x0D, "1010zzzz", "z" * 8), \
                            (0x44, "zzzz0101", "00111100"):
            _, wave = self.trace(f"ld P0,#%A5 / ld P1,#%3C / ld P01M,#{p01m}")
            self.assertEqual((wave["P0"].values()[-1], wave["P1"].values()[-1]), (p0, p1))

    def test_inputs_and_undriven_pins(self):
        registers = self.registers("ld r0,P0 / ld r1,P1 / ld r2,P2 / ld P3,#%50 / ld r3,P3",
                                   stimulus="0 P0=0x12 P21=0 P30=0 P33=0",
                                   board="[pins] / pull_down = P1")
        self.assertEqual(registers[:4], [0x12, 0x00, 0xFD, 0x56])

    def test_port_2_is_open_drain_after_reset(self):
        result, wave = self.trace("ld P2,#%0F / ld P2M,#%80 / ld r0,P2", stimulus="0 P20=0",
                                  board="[pins] / pull_up = P21")
        self.assertEqual(wave["P2"].values()[-1], "z000zz10")
        self.assertEqual(result.report["registers"][16], 0x8E)


class Timers(FirmwareTest):
    def tout(self, code, *arguments, **options):
        """The clocks at which P36 changes, counted from the landing of the last instruction."""
        _, wave = self.trace(f"{code} / rcf", *arguments, **options)
        landed = start_of(wave, "RCF") + 5 * CLOCK
        return [(time - landed) / CLOCK for time, _ in wave["P36"].changes if time > landed]

    def test_modulo_n_has_a_period_of_4pv_clocks(self):
        for timer, tmr, pre in (0, 0x43, 1), (1, 0x8C, 3):
            for p, v in (1, 1), (3, 7), (64, 2), (1, 256):
                edges = self.tout(f"ld PRE{timer},#{p % 64 * 4 + pre} / ld T{timer},#{v % 256} / ld TMR,#{tmr}",
                                  "--for", f"{4 * p * v + 30}us")
                self.assertEqual(edges[:3], [4 * p * v * n for n in (1, 2, 3)])

    def test_a_single_pass_rests_at_zero_and_clears_its_enable_bit(self):
        code = "ei / ld PRE0,#8 / ld T0,#5 / ld TMR,#%43"
        self.assertEqual(self.tout(code, "--for", "100us"), [40])
        registers = self.simulate(code, "--for", "100us").report["registers"]
        self.assertEqual([registers[n] for n in (0xF4, 0xF1, 0xFA)], [0, 0x40, 0x10])

    def test_reading_freezing_and_resuming(self):
        # Each read lands 6 clocks after the one before, and the count steps every 4.
        registers = self.registers("ld PRE0,#5 / ld T0,#100 / ld TMR,#3 / ld r0,T0 / ld r1,T0 / "
                                   "ld TMR,#0 / ld r2,T0 / ld r3,T0 / ld TMR,#2 / ld r4,T0")
        self.assertEqual(registers[:5], [99, 97, 95, 95, 94])

    def test_a_new_initial_value_waits_for_the_reload(self):
        edges = self.tout("ld PRE0,#5 / ld T0,#20 / ld TMR,#%43 / ld T0,#5", "--for", "60us")
        self.assertEqual(edges[:3], [70, 90, 110])

    def test_tout_as_the_internal_clock(self):
        self.assertEqual(self.tout("ld TMR,#%C0", "--for", "12us")[:4], [0.5, 1, 1.5, 2])

    def tin(self, mode, pre, count, stimulus):
        """When P36 changes, in microseconds."""
        _, wave = self.trace(f"ld PRE1,#{pre} / ld T1,#{count} / ld TMR,#{0x8C | mode << 4}",
                             "--for", "200us", stimulus=stimulus)
        return [time / US for time, _ in wave["P36"].changes[1:]]

    # In these an edge takes 0.5 us through the synchroniser, and a step of the prescaler 1 us.
    def test_tin_as_a_clock(self):
        self.assertEqual(self.tin(0, 2 * 4 + 1, 3, pulses("P31", 20, 13)), [70.5, 130.5])

    def test_tin_as_a_gate(self):
        edges = self.tin(1, 4, 30, "0 P31=0 / 20us P31=1 / 40us P31=0 / 100us P31=1")
        self.assertEqual(len(edges), 1)
        self.assertAlmostEqual(edges[0], 110.5, delta=1)

    def test_tin_as_a_trigger_ignores_edges_while_it_runs(self):
        self.assertEqual(self.tin(2, 4, 30, pulses("P31", 20, 2)), [50.5])

    def test_tin_as_a_retrigger_starts_again(self):
        self.assertEqual(self.tin(3, 4, 30, pulses("P31", 20, 2)), [60.5])

    def test_cascading_through_a_wire(self):
        result = self.simulate("ld PRE0,#5 / ld T0,#5 / ld PRE1,#5 / ld T1,#100 / ld TMR,#%4F",
                               "--for", "120us", board="[pins] / wire = P36 P31")
        # TOUT first falls at 23.75 us, and then every 10.
        self.assertEqual(result.report["registers"][0xF2], 90)


HANDLERS = "org 0 / dw h0,h1,h2,h3,h4,h5 / org %100 / " + " / ".join(
    f"h{n}: ld @r15,#{n} / inc r15 / iret" for n in range(6))
PREPARE = "ld SPL,#%80 / ld r15,#%10"


class Interrupts(FirmwareTest):
    def served(self, code, *arguments, **options):
        registers = self.registers(f"{PREPARE} / {code}", *arguments, elsewhere=HANDLERS, **options)
        return registers[:registers[15] - 0x10]

    def test_every_order_of_priority(self):
        orders = {1: "CAB", 2: "ABC", 3: "ACB", 4: "BCA", 5: "CBA", 6: "BAC"}
        for (code, order), (a, b, c) in zip(itertools.cycle(orders.items()),
                                            itertools.product((0, 1), repeat=3)):
            groups = {"A": [3, 5] if a else [5, 3], "B": [0, 2] if b else [2, 0], "C": [4, 1] if c else [1, 4]}
            ipr = a << 5 | (code & 6) << 2 | b << 2 | c << 1 | code & 1
            self.assertEqual(self.served(f"ld IPR,#{ipr} / ei / ld IRQ,#%3F / ld IMR,#%BF"),
                             [irq for group in order for irq in groups[group]])

    def test_each_source_has_its_vector(self):
        stimulus = " / ".join(pulses(pin, 40 + 30 * n, 1) for n, pin in enumerate(["P32", "P33", "P31", "P30"]))
        code = "ld PRE0,#4 / ld T0,#140 / ld PRE1,#6 / ld T1,#170 / ld IMR,#%3F / ei / ld TMR,#%0F"
        self.assertEqual(self.served(code, "--for", "250us", stimulus=stimulus), [0, 1, 2, 3, 4, 5])

    def test_irq_is_held_clear_until_the_first_ei(self):
        registers = self.registers("ld IMR,#%80 / ld IRQ,#1 / ld r0,IRQ / ei / di / ld r1,IRQ / ld IRQ,#2 / ld r2,IRQ",
                                   stimulus=pulses("P33", 5, 1))
        self.assertEqual(registers[:3], [0, 0, 2])

    def test_a_masked_request_can_be_polled(self):
        result = self.simulate("ei / di / poll: tm IRQ,#2 / jr z,poll", stimulus=pulses("P33", 50, 1))
        self.assertEqual(result.report["registers"][0xFA], 2)
        self.assertTrue(50_000 < result.report["time_ns"] < 50_000 + 45 * 250)

    def test_nothing_is_taken_after_di_and_ei_acts_at_once(self):
        self.assertEqual(self.served("ld IMR,#1 / ei / di / ld IRQ,#1 / nop"), [])
        self.assertEqual(self.served("ld IMR,#1 / ei / di / ld IRQ,#1 / ei / di"), [0])

    def test_a_pin_must_fall_two_clocks_before_the_fetch(self):
        code = f"{PREPARE} / ld IMR,#1 / ei / rcf / scf / ccf / nop"
        boundary = start_of(self.trace(code, elsewhere=HANDLERS)[1], "SCF")
        for early, taken in (2 * CLOCK, boundary), (2 * CLOCK - NS, boundary + 6 * CLOCK):
            _, wave = self.trace(code, elsewhere=HANDLERS, stimulus=f"{boundary - early}ps P32=0")
            self.assertEqual(start_of(wave, "interrupt"), taken)
