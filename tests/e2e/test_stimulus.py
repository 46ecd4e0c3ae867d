"""Stimulus scripts and recordings."""

from tests.support import NS, US
from tests.support.handshake import P2, notes, reader, stored
from tests.support.serial import ECHO, IDLE, SerialTest, printing, uart_firmware

TRACE = ("-o", "out.vcd", "--signals", "ports")
QUIET = "        org %0C\n" + IDLE
MAKE_OUTPUT = "        org %0C\n        ld P3M,#1\n        clr P2\n        clr P2M\n" + IDLE


class Steps(SerialTest):
    def test_times_pins_and_levels(self) -> None:
        result = self.run_firmware(QUIET, *TRACE, script="""
            0        P31=1
            100us    P2=0x5A    # a comment
            +50ns    P31=0
            +1,5 µs  p31 = x  P2=Z
                     P32=0      ; another
            + 1ps
            +1ps     P3=0b0110 P2=17 P27=1
            0.2 ms   stop
            1s       wait P31=0
        """)
        vcd = self.vcd("out.vcd")
        self.assertEqual(vcd["P31"].changes, [(0, "1"), (100_050 * NS, "0"), (101_550 * NS, "x"),
                                              (101_550_002, "1")])
        self.assertEqual(vcd["P2"].values(), ["z" * 8, "01011010", "z" * 8, "10010001"])
        self.assertEqual(vcd["P32"].changes[1], (101_550 * NS, "0"))
        self.assertAlmostEqual(result.report["time_ns"], 202_000, delta=2000)

    def test_a_step_whose_time_has_passed_follows_at_once(self) -> None:
        self.run_firmware(uart_firmware(printing(b"\0") + IDLE), *TRACE,
                          script="wait P37=0\nwait P37=1\n50us P32=0\n+700ns P32=1")
        vcd = self.vcd("out.vcd")
        rise = vcd["P37"].rises()[0]
        self.assertEqual(vcd["P32"].changes[1:], [(rise, "0"), (rise + 700 * NS, "1")])

    def test_a_wait_holds_at_its_limit_and_not_beyond(self) -> None:
        for limit, status in ("175ns", 0), ("174.999ns", 1):
            script = f"50us P2=1 P31=0\nwait P36=0 within {limit}\n+1us P31=1"
            result = self.run_firmware(reader(P2), script=script, status=status)
            self.assertEqual(result.check("stimulus", "wait")["violations"], status)
            self.assertEqual(stored(result), b"\1")
        self.assertIn("line 2", result.stderr)

    def test_a_wait_sees_what_the_script_has_just_driven(self) -> None:
        self.run_firmware(QUIET, script="0 P31=1\n5us P31=0\nwait P31=1 within 1us", status=1)

    def test_waits_that_the_run_cuts_short_are_violations(self) -> None:
        result = self.run_firmware(uart_firmware(IDLE), "--for", "1ms", status=1,
                                   script='wait P36=0\nexpect "never"')
        self.assertEqual(result.violations(), {("stimulus", "wait"), ("stimulus", "expect")})

    def test_other_steps_that_it_cuts_short_are_noted(self) -> None:
        result = self.run_firmware(QUIET, "--for", "1ms", script="2ms P31=0")
        self.assertIn(("stimulus", "not-played"), notes(result))

    def test_a_switch_joins_two_pins(self) -> None:
        self.run_firmware(MAKE_OUTPUT, *TRACE, script="50us close P20 P31\n60us open P31 P20")
        self.assertEqual(self.vcd("out.vcd")["P31"].changes,
                         [(0, "z"), (50 * US, "0"), (60 * US, "z")])


class Text(SerialTest):
    def test_escapes(self) -> None:
        result = self.run_firmware(uart_firmware(ECHO), script=r'''
            send "\a\b\t\n\v\f\r\e\\\"\'\0\101\x42C#;="  # none of which ends the text
            expect '\x00ABC' within 1ms
            +1ms''')
        self.assertEqual(result.output, b"\a\b\t\n\v\f\r\x1b\\\"'\0ABC#;=")

    def test_expect_sees_all_since_the_last_match_and_nothing_twice(self) -> None:
        firmware = uart_firmware(printing(b"aab ok") + IDLE)
        script = '5ms\nexpect "ab" within 0\nexpect "ok" within 0\n'
        self.run_firmware(firmware, script=script)
        result = self.run_firmware(firmware, script=script + 'expect "ok" within 1ms', status=1)
        row = result.check("stimulus", "expect")
        self.assertEqual((row["count"], row["violations"]), (3, 1))
        self.assertIn("line 4", result.stderr)

    def test_a_miss_leaves_the_text_for_the_next_expect(self) -> None:
        result = self.run_firmware(uart_firmware(printing(b"ok") + IDLE), status=1,
                                   script='expect "no" within 2ms\nexpect "ok" within 0')
        self.assertEqual(result.check("stimulus", "expect")["violations"], 1)

    def test_a_match_survives_any_amount_of_later_text(self) -> None:
        firmware = uart_firmware(f"{printing(b'ok')}again:\n{printing(b'-')}        jr again\n")
        result = self.run_firmware(firmware, script='4s expect "ok" within 0\nstop')
        self.assertGreater(len(result.output), 20_000)


class BadScript(SerialTest):
    def assert_refused(self, script: str, saying: list[str], *options: str,
                       firmware: str = QUIET) -> None:
        self.write("firmware.s", firmware)
        self.write("test.stim", script)
        self.refused("run", "firmware.s", "--stimulus", "test.stim", *options, saying=saying)

    def test_each_is_named_with_its_line(self) -> None:
        cases = {
            "P38=1": "unknown pin 'P38'", "P41=1": "z8800", "20 parsecs P31=1": "20",
            "+5xs P31=1": "5xs", "9us P31=1": "backwards", "-1us P31=1": "backwards",
            "P36=0": "P36 is an output", "P3=0x80": "P37 is an output", "P31=2": "0, 1, z or x",
            "P2=256": "255", "P31": "P31=0", "wiat P31=0": "wait", "wait": "expected a pin",
            "wait P31=0 within": "expected a time", "send hello": "quotes",
            'send "a': "closing quote", r'send "\q"': r"\q", r'send "\400"': r"\400",
            'expect ""': "1 to 4096", "close P2 P31": "two different pins", "stop now": "now",
        }
        for step, cause in cases.items():
            with self.subTest(step=step):
                self.assert_refused(f"10us P31=0\n\n{step}\n", ["test.stim:3:", cause])

    def test_a_chip_with_no_uart(self) -> None:
        self.assert_refused('send "a"', ["test.stim:1:", "UART", "z8611"], "--chip", "z08617")

    def test_a_pin_that_is_an_output_or_the_bus_by_then(self) -> None:
        self.write("out.vcd", "earlier")
        self.assert_refused("0 P31=1\n50us P2=1", ["test.stim:2:", "P20", "output"], *TRACE,
                            firmware=MAKE_OUTPUT)
        self.assertEqual(self.read("out.vcd"), "earlier")
        for step in "P1=0", "wait P10=0":
            self.assert_refused(f"50us {step}", ["test.stim:1:", "P10", "bus"],
                                firmware="        org %0C\n        ld P01M,#%96\n" + IDLE)

    def test_firmware_that_later_drives_against_it(self) -> None:
        result = self.run_firmware(MAKE_OUTPUT, script="0 P31=1\n1us P23=1", status=1)
        self.assertEqual(result.violations(), {("stimulus", "contention")})
        self.assertRegex(result.stderr, "line 2.*P23")
        self.run_firmware(MAKE_OUTPUT, script="1us P23=1\n2us P23=z")


RECORDING = """$timescale 1ns $end
$var wire 1 s strobe $end $var wire 8 d bytes $end $var wire 1 r P36 $end
$enddefinitions $end
#0 1s b0 d 0r
#50000 b1011010 d
#50033 0s
#50500 1s
"""
MAPS = ("--map", "P31=strobe", "--map", "P2=bytes")


class Recording(SerialTest):
    def test_mapped_signals_drive_the_inputs_and_outputs_are_left_alone(self) -> None:
        self.write("in.vcd", RECORDING)
        result = self.run_firmware(reader(P2), "--stimulus", "in.vcd", *MAPS, *TRACE)
        self.assertEqual(stored(result), b"\x5a")
        self.assertEqual(self.vcd("out.vcd")["P36"].falls(), [50_208 * NS])

    def test_a_run_played_back_gives_the_same_run(self) -> None:
        firmware = uart_firmware("        ld P01M,#%96\n        clr P2M\n"
                                 "again:  call get\n        ld P2,r0\n"
                                 "        call put\n        jr again\n")
        for name in "in.vcd", "in.fst":
            with self.subTest(name=name):
                self.run_firmware(firmware, "-o", name, "--for", "3ms", typed=b"Z8")
                self.assertEqual(self.run_firmware(firmware, "--stimulus", name).output, b"Z8")

    def test_a_csv_that_begins_before_its_trigger(self) -> None:
        self.write("in.csv", "Time [s],P31\n-0.00002,1\n0,0\n0.000001,1\n")
        self.run_firmware(QUIET, "--stimulus", "in.csv", *TRACE)
        self.assertEqual(self.vcd("out.vcd")["P31"].changes,
                         [(0, "1"), (20 * US, "0"), (21 * US, "1")])

    def test_what_the_run_does_not_reach_is_noted_and_still_read(self) -> None:
        options = ("--stimulus", "in.vcd", *MAPS, "--for", "20us")
        self.write("in.vcd", RECORDING)
        result = self.run_firmware(QUIET, *options)
        self.assertIn("the recording's changes from 50 us on", result.stderr)
        self.write("in.vcd", RECORDING + "#60000 0s\n#70000 1?\n#80000\n")
        self.refused("run", "firmware.s", *options, saying=["in.vcd:9:", "no declared signal"])

    def test_a_recording_that_drives_an_output_is_named(self) -> None:
        self.write("in.vcd", RECORDING)
        result = self.run_firmware(MAKE_OUTPUT, "--stimulus", "in.vcd", *MAPS)
        self.assertIn("the recording moves P21 while the chip drives it", result.stderr)
        result = self.run_firmware(QUIET, "--stimulus", "in.vcd", "--map", "P3=bytes")
        self.assertNotIn("the recording moves", result.stderr)
        self.refused("run", "firmware.s", "--stimulus", "in.vcd", *MAPS, "--map", "P35=P36",
                     saying=["in.vcd", "P35 is an output"])

    def test_bad_recordings(self) -> None:
        self.write("firmware.s", QUIET)
        self.write("in.vcd", RECORDING)
        command = ("run", "firmware.s", "--stimulus", "in.vcd")
        self.refused(*command, saying=["in.vcd", "--map", "strobe"])
        self.refused(*command, "--map", "P31=absent", saying=["absent", "strobe"])
        self.write("in.vcd", RECORDING + "#40000 0s\n#60000\n")
        self.refused(*command, *MAPS, saying=["in.vcd:8:", "backwards"])
