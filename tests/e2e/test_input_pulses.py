"""Pulse widths on TIN, the interrupt inputs and RESET, at their limits and 1 ns beyond."""

from itertools import product

from tests.support.handshake import HandshakeTest

COUNTER = """
        org %0C
        ld T1,#100
        ld PRE1,#%05
        ld TMR,#%0C
idle:   jr idle
"""
INTERRUPTS = """
        org 0
        dw count,count,count,count,count,count
        ld SPL,#%80
        clr %20
        ld IPR,#1
        ld IMR,#%0F
        ei
idle:   jr idle
count:  inc %20
        iret
"""
TPC = 125
LOW_BY_GRADE = ((8, 100), (12, 70))


class Pulses(HandshakeTest):
    def judge(self, firmware: str, pin: str, symbol: str, times: tuple[int, int], margin: int,
              grade: int = 8) -> list[int]:
        """Drives two falls, with these low and high times between them. Returns the registers."""
        script = (f"0 {pin}=1\n50us {pin}=0\n+{times[0]}ns {pin}=1\n"
                  f"+{times[1]}ns {pin}=0\n+9us {pin}=1")
        result = self.with_script(firmware, script, "--for", "200us", "--grade", grade,
                                  status=-margin)
        self.assertEqual(result.check("cpu", symbol)["margin_ns"], margin)
        self.assertEqual(result.violations(), {("cpu", symbol)} if margin else set())
        registers: list[int] = result.report["registers"]
        return registers

    def test_tin(self) -> None:
        for (grade, low), margin in product(LOW_BY_GRADE, (0, -1)):
            cases = {"TwTinL": (low + margin, 2000), "TwTinH": (2000, 3 * TPC + margin),
                     "TpTin": (4 * TPC, 4 * TPC + margin)}
            for symbol, times in cases.items():
                with self.subTest(symbol=symbol, grade=grade, margin=margin):
                    registers = self.judge(COUNTER, "P31", symbol, times, margin, grade)
                    self.assertTrue(margin or registers[0xF2] == 98)

    def test_interrupt_inputs(self) -> None:
        for pin, (grade, low), margin in product(("P30", "P31", "P32", "P33"), LOW_BY_GRADE,
                                                 (0, -1)):
            with self.subTest(pin=pin, grade=grade, margin=margin):
                least = 3 * TPC if pin == "P30" else low
                registers = self.judge(INTERRUPTS, pin, "TwIL", (least + margin, 50_000), margin,
                                       grade)
                self.assertTrue(margin or registers[0x20] == 2)
                self.judge(INTERRUPTS, pin, "TwIH", (2000, 3 * TPC + margin), margin, grade)

    def test_reset(self) -> None:
        firmware = "        org %0C\n        inc %20\nidle:   jr idle\n"
        for margin in 0, -1:
            with self.subTest(margin=margin):
                registers = self.judge(firmware, "RESET", "TwRESET", (18 * TPC + margin, 20_000),
                                       margin)
                self.assertEqual(registers[0x20], 3)
