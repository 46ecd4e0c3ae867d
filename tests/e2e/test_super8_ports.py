"""The Super8's register file and its five ports."""

from tests.support import US
from tests.support.super8 import FIRST_INSTRUCTION, T, Super8Test, bank1, loads, pin_mode

CONTROL_PINS = [f"P{port}{bit}" for port in (2, 3) for bit in range(8)]


class RegisterFile(Super8Test):
    def test_there_are_325_registers(self) -> None:
        report = self.simulate("").result.report
        present = [sum(value is not None for value in report[name])
                   for name in ("registers", "set2", "bank1")]
        self.assertEqual(present, [192 + 16 + 39, 64, 14])

    def test_one_address_names_three_registers(self) -> None:
        run = self.simulate(loads(C0CH=1) + bank1(C0TCH=2) + " ld 10h,#0E2h\n ld @10h,#3")
        report = run.result.report
        self.assertEqual([report[name][0xE2 - 256] for name in ("registers", "bank1", "set2")],
                         [1, 2, 3])

    def test_pointers_reach_set_1_and_the_banked_controls(self) -> None:
        run = self.simulate(" ld r3,#7\n srp0 #40h\n ld 0C3h,#8\n"
                            " srp1 #0F8h\n sb1\n ld r14,#9\n sb0\n ld 11h,r14")
        self.assertEqual([run.registers[at] for at in (0xC3, 0x43, 0x11)], [7, 8, 0x7C])
        self.assertEqual(run.result.report["bank1"][0xFE - 256], 9)

    def test_reset_values(self) -> None:
        names = {"RP0": 0xC0, "RP1": 0xC8, "SYM": 0, "IRQ": 0, "UTC": 2, "URC": 0, "P0M": 0,
                 "P4D": 0xFF, "EMT": 0x7C}
        run = self.simulate("".join(f" ld {16 + i},{name}\n" for i, name in enumerate(names)))
        self.assertEqual(run.registers[16:16 + len(names)], list(names.values()))

    def test_write_only_and_missing_registers_read_ff(self) -> None:
        run = self.simulate(" clr H0C\n ld 10h,H0C\n clr 0DFh\n ld 11h,0DFh\n sb1\n ld 12h,0EBh")
        self.assertEqual(run.registers[0x10:0x13], [0xFF] * 3)

    def test_reset_restarts_and_keeps_general_registers(self) -> None:
        run = self.simulate(" inc 10h\n" + loads(P4=0x55, P4D=0), 40 * US,
                            steps=[(20 * US, "RESET=0"), (25 * US, "RESET=1")])
        self.assertEqual(run.registers[0x10], 2)
        self.assertEqual([run["P4"].at(at * US) for at in (19, 24, 39)],
                         ["01010101", "z" * 8, "01010101"])


class Ports(Super8Test):
    def test_all_are_inputs_after_reset(self) -> None:
        run = self.simulate("".join(f" ld {16 + port},P{port}\n" for port in range(5)),
                            steps=[(0, "P0=0x12 P1=0x34 P2=0x56 P3=0x79 P4=0x9A")])
        self.assertEqual(run.registers[16:21], [0x12, 0x34, 0x56, 0x79, 0x9A])

    def test_a_write_reaches_the_pins_as_its_instruction_ends(self) -> None:
        run = self.simulate(loads(P4D=0, P4=0xA5))
        self.assertEqual(run["P4"].changes[1:], [(FIRST_INSTRUCTION + 10 * T, "00000000"),
                                                 (FIRST_INSTRUCTION + 20 * T, "10100101")])

    def test_ports_0_and_1_follow_pm(self) -> None:
        for mode, port0, port1 in ((0x00, "11001010", "11001010"), (0x06, "zz00z0z0", "zz00z0z0"),
                                   (0x01, "z" * 8, "11001010"), (0x12, "zz00z0z0", "z" * 8)):
            with self.subTest(mode=mode):
                run = self.simulate(loads(P0=0xCA, P1=0xCA, PM=mode))
                self.assertEqual([run[port].values()[-1] for port in ("P0", "P1")], [port0, port1])

    def test_port_4_is_set_bit_by_bit(self) -> None:
        run = self.simulate(loads(P4=0xAA, P4OD=0xCC, P4D=0xF0))
        self.assertEqual(run["P4"].values()[-1], "zzzzz010")

    def test_each_pin_of_ports_2_and_3_has_its_own_mode(self) -> None:
        for pin in CONTROL_PINS:
            with self.subTest(pin):
                run = self.simulate(pin_mode(pin, 2) + loads(P2=0, P3=0) + pin_mode(pin, 3) +
                                    loads(P2=255, P3=255))
                self.assertEqual({other: run[other].values() for other in CONTROL_PINS},
                                 {other: list("z10z" if other == pin else "z")
                                  for other in CONTROL_PINS})

    def test_a_read_gives_the_pins_not_the_latch(self) -> None:
        run = self.simulate(loads(P4=0xFF, P4OD=0xFF, P4D=0) + " ld 10h,P4", steps=[(0, "P42=0")])
        self.assertEqual(run.registers[0x10], 0xFB)

    def test_bus_pins_read_as_the_address_and_ff(self) -> None:
        run = self.simulate(" jp far\n org 1500h\nfar: ld P1,#0\n ld 10h,P0\n ld 11h,P1",
                            chip="z8800")
        self.assertEqual(run.registers[0x10:0x12], [0x15, 0xFF])
