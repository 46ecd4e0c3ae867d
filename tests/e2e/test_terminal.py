"""The terminal and the console: what is shown, and that patient typing loses nothing."""

from tests.support import MS, US
from tests.support.handshake import notes
from tests.support.serial import (BAUD, BIT, ECHO, IDLE, SerialTest, frames, printing,
                                  uart_firmware)

TEXT = b"one\rtwo\r\x00\x1b\xff."
NO_UART = "        org %0C\n        srp #%10\n"
TRACE = ("-o", "out.vcd", "--signals", "ports")


def pause(milliseconds: int, label: str, each_turn: str = "") -> str:
    """About that long at 8 MHz, with `each_turn` run every 250 us."""
    return f"""
        ld r4,#{milliseconds * 4 >> 8}
        ld r5,#{milliseconds * 4 & 0xFF}
{label}: ld r2,#80
{label}_in: djnz r2,{label}_in
        {each_turn}
        decw rr4
        jr nz,{label}
"""


DISCARD = "ld r3,SIO\n        and IRQ,#%F7"
# Like a BASIC: it drops input as it sends, and after a CR it runs, eating what is typed.
INTERPRETER = f"""
line:   call get
        call put
        {DISCARD}
        cp r0,#13
        jr ne,line
{pause(300, "run", DISCARD)}
        jr line
"""
CHATTER = """
again:  ld r0,#'-'
        tm IRQ,#%08
        jr z,none
        call get
none:   call put
        jr again
"""


class Line(SerialTest):
    def test_frames_follow_the_chip(self) -> None:
        for parity, count, on_the_line in (False, 1, b"AC\xff"), (True, 3, b"\xc1C\x7f"):
            with self.subTest(parity=parity):
                self.run_firmware(uart_firmware(ECHO, parity, count), *TRACE, "--for", "20ms",
                                  typed=b"AC\xff")
                typed = frames(self.vcd("out.vcd")["P30"], count * BIT)
                self.assertEqual(bytes(byte for _, byte in typed), on_the_line)

    def test_the_receive_line_floats_when_there_is_nothing_to_type(self) -> None:
        self.run_firmware(uart_firmware(ECHO), *TRACE)
        self.assertEqual(self.vcd("out.vcd")["P30"].values(), ["z"])

    def test_it_does_not_fight_a_wire(self) -> None:
        self.write("board.ini", "[pins]\nwire = P37 P30\n")
        firmware = uart_firmware(printing(b"Z") + "        clr r0\n        call get\n" + IDLE)
        result = self.run_firmware(firmware, "--board", "board.ini")
        self.assertEqual((result.output, result.report["registers"][16]), (b"Z", ord("Z")))

    def test_port_3_is_not_decoded_while_the_uart_is_off(self) -> None:
        firmware = f"{NO_UART}again:  com P3\n{pause(1, 'low')}        jr again\n"
        self.assertEqual(self.run_firmware(firmware, "--baud", 9600).output, b"")

    def test_the_last_character_is_shown_once_its_data_bits_have_gone(self) -> None:
        firmware = uart_firmware(printing(b"A") + IDLE)
        self.run_firmware(firmware, *TRACE)
        start = self.vcd("out.vcd")["P37"].falls()[0]
        for bits, shown in (7, b""), (9, b"A"):
            script = f"{start + bits * BIT}ps stop"
            self.assertEqual(self.run_firmware(firmware, script=script).output, shown)

    def test_sigrok_decodes_both_directions(self) -> None:
        self.run_firmware(uart_firmware(ECHO), "-o", "out.vcd", "--signals", "P30,P37", "--corner",
                          "nominal", "--timescale", "100ns", "--for", "5ms", typed=b"Z8")
        for line in "P30", "P37":
            decoded = self.tool("sigrok-cli", "-i", "out.vcd", "-I", "vcd", "-A", "uart=rx-data",
                                "-P", f"uart:rx={line}:baudrate={BAUD}")
            self.assertEqual(decoded.split()[1::2], ["5A", "38"])


class Patient(SerialTest):
    def assert_echoes(self, body: str) -> None:
        self.assertEqual(self.run_firmware(uart_firmware(body), typed=TEXT).output, TEXT)

    def test_a_tight_loop(self) -> None:
        self.assert_echoes(ECHO)

    def test_an_interpreter_that_eats_input_while_it_runs(self) -> None:
        self.assert_echoes(INTERPRETER)

    def test_a_self_test_before_the_first_read(self) -> None:
        self.assert_echoes(f"        tm IRQ,#8\n{pause(500, 'test')}        {DISCARD}\n{ECHO}")

    def test_a_slow_main_loop(self) -> None:
        self.assert_echoes(f"""
main:   {pause(5, "work")}
        tm IRQ,#%08
        jr z,main
        call get
        call put
        jr main
""")

    def test_an_interrupt_handler(self) -> None:
        firmware = uart_firmware("""
        di
        ld IPR,#1
        ld IMR,#%08
        ei
idle:   jr idle
take:   ld SIO,SIO
        iret
""") + "        org 6\n        dw take\n"
        self.assertEqual(self.run_firmware(firmware, typed=TEXT).output, TEXT)

    def test_firmware_that_never_polls(self) -> None:
        body = f"blind:  {pause(150, 'work')}        ld SIO,SIO\n        jr blind\n"
        self.assertEqual(self.run_firmware(uart_firmware(body), "--for", "500ms",
                                           typed=b"abc").output,
                         b"abc")

    def test_firmware_that_prints_without_pause(self) -> None:
        for first in "", "        call get\n        call put\n":
            with self.subTest(waits_first=bool(first)):
                result = self.run_firmware(uart_firmware(first + CHATTER), "--for", "2s",
                                           typed=b"abc")
                self.assertEqual(result.output.replace(b"-", b""), b"abc")

    def test_a_waveform_does_not_change_the_pace(self) -> None:
        plain, traced = (self.run_firmware(uart_firmware(ECHO), *options, typed=TEXT).report
                         for options in ((), ("-o", "out.fst")))
        for key in "time_ns", "pc", "clocks", "registers":
            self.assertEqual(plain[key], traced[key])

    def test_input_that_is_never_typed_is_noted(self) -> None:
        for firmware, cause in ((uart_firmware(IDLE), "has not read"),
                                ("        org %0C\n" + IDLE, "receiver is off")):
            result = self.run_firmware(firmware, "--for", "300ms", typed=b"abc")
            self.assertIn(("terminal", "not-typed"), notes(result))
            self.assertIn(cause, result.stderr)


class Steady(SerialTest):
    def test_a_character_takes_two_to_three_frames(self) -> None:
        for body in ECHO, "silent: call get\n        jr silent\n":
            self.run_firmware(uart_firmware(body), *TRACE,
                              script='1ms send "abcd"\nP31=0\n+1ms stop')
            vcd = self.vcd("out.vcd")
            starts = [start for start, _ in frames(vcd["P30"])]
            self.assertEqual(starts[0], 1 * MS)
            self.assertTrue(all(20 * BIT <= b - a <= 30 * BIT for a, b in zip(starts, starts[1:])))
            self.assertEqual(vcd["P31"].changes[-1], (starts[3] + 10 * BIT, "0"))

    def test_it_waits_for_a_line_to_be_dealt_with(self) -> None:
        result = self.run_firmware(uart_firmware(INTERPRETER),
                                   script='send "ab\\rcd\\ref"\nexpect "ef" within 1ms')
        self.assertEqual(result.output, b"ab\rcd\ref")

    def test_it_lets_a_long_answer_finish(self) -> None:
        answer = b"-" * 100 + b"done" + b"." * 9
        body = f"again:  call get\n{printing(answer)}        {DISCARD}\n        jp again\n"
        result = self.run_firmware(uart_firmware(body), script='send "a"\nexpect "done"\nsend "b"')
        self.assertEqual(result.output, answer * 2)

    def test_escape_breaks_into_a_running_program(self) -> None:
        self.run_firmware(uart_firmware(INTERPRETER), *TRACE,
                          script='send "a\\r"\n150ms send "\\e"')
        start, byte = frames(self.vcd("out.vcd")["P30"])[-1]
        self.assertEqual(byte, 0x1B)
        self.assertAlmostEqual(start, 150 * MS, delta=500 * US)

    def test_it_gets_through_endless_printing(self) -> None:
        result = self.run_firmware(uart_firmware(CHATTER), "--for", "20ms", script='1ms send "abc"')
        self.assertEqual(result.output.replace(b"-", b""), b"abc")


CONSOLE_BOARD = "[console]\ndata = FF00\nstatus = FF01\nrx_ready = 0x02\ntx_ready = 0x05\n"
CONSOLE_ECHO = """
        ld P01M,#%96
        ld r6,#%FF
next:   ld r7,#1
poll:   lde r1,@rr6
        cp r1,#%07
        jr ne,poll
        clr r7
        lde r0,@rr6
        lde @rr6,r0
        jr next
"""


class Console(SerialTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("board.ini", CONSOLE_BOARD)

    def test_typing_goes_to_the_console_that_the_firmware_polls(self) -> None:
        for firmware in NO_UART + CONSOLE_ECHO, uart_firmware(CONSOLE_ECHO):
            self.assertEqual(self.run_firmware(firmware, "--board", "board.ini", typed=TEXT).output,
                             TEXT)
            self.run_firmware(firmware, "--board", "board.ini",
                              script='100us send "a\\rb"\nexpect "a\\rb" within 1ms')

    def test_typing_goes_to_the_uart_if_the_console_is_never_polled(self) -> None:
        result = self.run_firmware(uart_firmware(ECHO), "--board", "board.ini", typed=TEXT)
        self.assertEqual(result.output, TEXT)
