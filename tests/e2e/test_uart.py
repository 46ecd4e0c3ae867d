"""The Z8's UART, bit by bit, and the checks on its line."""

from tests.support import US
from tests.support.serial import (BAUD, BIT, ECHO, IDLE, SerialTest, frame_bits, frame_script,
                                  frames, printing, uart_firmware)

TRACE = ("--for", "2ms", "-o", "out.vcd", "--signals", "ports,IRQ")
RECEIVE = "        call get\n" + IDLE  # into R16
IRQ3, IRQ4 = 0x08, 0x10


class UartTest(SerialTest):
    def requested_at(self, bit: int) -> list[int]:
        changes = self.vcd("out.vcd")["IRQ"].changes
        return [time for time, value in changes if "x" not in value and int(value, 2) & bit]


class Transmitter(UartTest):
    def test_the_bit_time_is_128_crystal_periods_for_each_count(self) -> None:
        for prescale, count in (1, 1), (3, 2), (1, 7):
            with self.subTest(prescale=prescale, count=count):
                firmware = uart_firmware(printing(b"U") + IDLE, count=count, prescale=prescale)
                self.assertEqual(self.run_firmware(firmware, *TRACE).output, b"U")
                line = self.vcd("out.vcd")["P37"]
                edges = sorted(line.falls() + line.rises())
                self.assertEqual([time - edges[0] for time in edges],
                                 [bit * prescale * count * BIT for bit in range(10)])

    def test_bits_go_lowest_first_with_two_stop_bits(self) -> None:
        data = bytes([0x01, 0x80, 0xFF, 0x00, 0xC5])
        self.assertEqual(self.run_firmware(uart_firmware(printing(data) + IDLE), *TRACE).output,
                         data)
        sent = frames(self.vcd("out.vcd")["P37"])
        self.assertEqual(bytes(byte for _, byte in sent), data)
        self.assertGreaterEqual(min(b - a for (a, _), (b, _) in zip(sent, sent[1:])), 11 * BIT)

    def test_odd_parity_replaces_bit_7(self) -> None:
        result = self.run_firmware(uart_firmware(printing(b"AC\xc1\xc3") + IDLE, parity=True),
                                   *TRACE)
        self.assertEqual([byte for _, byte in frames(self.vcd("out.vcd")["P37"])],
                         [0xC1, 0x43, 0xC1, 0x43])
        self.assertEqual(result.output, b"ACAC")

    def test_irq4_comes_after_the_second_stop_bit_and_not_before(self) -> None:
        self.run_firmware(uart_firmware("        ld SIO,#%41\n" + IDLE), *TRACE)
        start = self.vcd("out.vcd")["P37"].falls()[0]
        self.assertAlmostEqual(self.requested_at(IRQ4)[0], start + 11 * BIT + 2 * US, delta=2 * US)

    def test_a_second_write_abandons_the_frame(self) -> None:
        write = "        ld SIO,#%FF\n"
        body = f"{write}        ld r2,#20\npause:  djnz r2,pause\n{write}"
        self.run_firmware(uart_firmware(body + IDLE), *TRACE)
        first, second = self.vcd("out.vcd")["P37"].falls()
        self.assertLess(second - first, 5 * BIT)
        self.assertGreaterEqual(self.requested_at(IRQ4)[0], second + 11 * BIT)


class Receiver(UartTest):
    def receive(self, script: str, status: int = 0, parity: bool = False) -> tuple[int, set[str]]:
        result = self.run_firmware(uart_firmware(RECEIVE, parity), *TRACE, status=status,
                                   script=f"0 P30=1\n100.3us\n{script}")
        return result.report["registers"][16], {symbol for _, symbol in result.violations()}

    def test_irq3_comes_in_the_middle_of_the_stop_bit(self) -> None:
        self.run_firmware(uart_firmware(IDLE), *TRACE,
                          script="0 P30=1\n100us\n" + frame_script(0x41))
        self.assertAlmostEqual(self.requested_at(IRQ3)[0], 102.5 * US + 9.5 * BIT, delta=2.5 * US)

    def test_only_the_middle_of_each_bit_counts(self) -> None:
        script = "P30=0\n+16us\n" + "".join(
            f"P30={1 - bit}\n+6us P30={bit}\n+4us P30={1 - bit}\n+6us\n"
            for bit in frame_bits(0xC5)[1:9]) + "P30=1"
        self.assertEqual(self.receive(script, status=1)[0], 0xC5)

    def test_a_pulse_shorter_than_half_a_bit_starts_nothing(self) -> None:
        self.assertEqual(self.receive("P30=0\n+6us P30=1\n+50us\n" + frame_script(0x5A)),
                         (0x5A, set()))

    def test_a_low_stop_bit_is_delivered_and_reported(self) -> None:
        self.assertEqual(self.receive(frame_script(0x5A, stop=0), 1), (0x5A, {"framing"}))

    def test_bit_7_becomes_the_parity_error_flag(self) -> None:
        self.assertEqual(self.receive(frame_script(0xC1), parity=True), (0x41, set()))
        self.assertEqual(self.receive(frame_script(0x41), 1, parity=True), (0xC1, {"parity"}))

    def test_a_new_character_overwrites_an_unread_one(self) -> None:
        result = self.run_firmware(uart_firmware(IDLE), script='send "ab"', status=1)
        self.assertEqual(result.violations(), {("serial", "overrun")})
        self.assertEqual(result.report["registers"][0xF0], ord("b"))

    def test_the_terminals_rate_may_be_a_little_out(self) -> None:
        for percent, status in (2, 0), (-4, 0), (6, 1), (-6, 1):
            with self.subTest(percent=percent):
                result = self.run_firmware(uart_firmware(ECHO), "--baud",
                                           BAUD * (100 + percent) // 100,
                                           typed=b"U", status=status)
                self.assertEqual(("serial", "baud") in result.violations(), bool(status))
                self.assertIn(f"{abs(percent)}.00% {'faster' if percent > 0 else 'slower'}",
                              result.stderr)
                self.assertTrue(status or result.output == b"U")

    def test_a_terminal_that_only_listens_at_the_wrong_rate_is_reported(self) -> None:
        result = self.run_firmware(uart_firmware(printing(b"U") + IDLE), "--baud", BAUD // 2,
                                   status=1)
        self.assertEqual(result.violations(), {("serial", "baud")})
        self.assertIn("50.00% slower", result.stderr)
        self.assertNotEqual(result.output, b"U")
