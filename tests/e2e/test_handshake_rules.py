"""Each rule of the handshake in a live run: kept exactly at its limit, and broken."""

from itertools import product

from tests.support.handshake import GRADES, P2, PORTS, HandshakeTest, Port, reader, writer

SHORT = ("--for", "400us")


class RuleTest(HandshakeTest):
    def judge(self, firmware: str, script: str, port: Port, rule: str, holds: bool,
              *options: str) -> float | None:
        """The rule's margin. If it is broken, nothing else may be."""
        script = script.format(data=port.name, pin=port.pin_in, chip=port.pin_out)
        result = self.with_script(firmware, f"0 {port.pin_in}=1\n{script}", *SHORT, *options,
                                  status=0 if holds else 1)
        row = result.check(port.name, rule)
        self.assertEqual(result.violations(), set() if holds else {(port.name, rule)})
        self.assertGreater(row["count"], 0)
        margin: float | None = row["margin_ns"]
        return margin


class Input(RuleTest):
    def test_setup_hold_and_width(self) -> None:
        for port, grade, margin in product(PORTS, GRADES, (0, -1)):
            scripts = {
                "TsDI(DAV)": f"50us {{pin}}=0\n+{-margin}ns {{data}}=0x5A\n+1us {{pin}}=1",
                "ThDI(DAV)": f"50us {{pin}}=0 {{data}}=0x5A\n+{grade.hold + margin}ns {{data}}=0\n"
                             "+1us {pin}=1",
                "TwDAV": f"50us {{pin}}=0 {{data}}=0x5A\n+{grade.width + margin}ns {{pin}}=1",
            }
            for rule, script in scripts.items():
                with self.subTest(port=port.name, grade=grade.number, rule=rule, margin=margin):
                    self.assertEqual(self.judge(reader(port), script, port, rule, margin == 0,
                                                *grade.options), margin)

    def test_the_chips_own_delays_are_measured(self) -> None:
        for port, grade in product(PORTS, GRADES):
            with self.subTest(port=port.name, grade=grade.number):
                script = f"50us {port.pin_in}=0 {port.name}=1\n+30us {port.pin_in}=1"
                result = self.with_script(reader(port), script, *SHORT, *grade.options)
                for symbol in "TdDAVIf(RDY)", "TdDAVIr(RDY)":
                    row = result.check(port.name, symbol)
                    self.assertEqual((row["limit_ns"], row["margin_ns"]), (grade.rdy_delay, 0))

    def test_dav_while_busy(self) -> None:
        # The port has been read by the time DAV rises, so RDY rises 175 ns later.
        for port, gap in product(PORTS, (176, 174)):
            with self.subTest(port=port.name, gap=gap):
                script = ("50us {pin}=0 {data}=1\n+30us {pin}=1\n"
                          f"+{gap}ns {{pin}}=0\n+1us {{pin}}=1")
                self.judge(reader(port), script, port, "dav-while-busy", gap > 175)

    def test_undefined_data(self) -> None:
        for port, level in product(PORTS, ("0", "z", "x")):
            with self.subTest(port=port.name, level=level):
                script = f"40us {{data}}=0 {{data}}3={level}\n50us {{pin}}=0\n+2us {{pin}}=1"
                self.judge(reader(port), script, port, "data-undefined", level == "0")

    def test_dav_left_low(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                self.judge(reader(port), "50us {pin}=0 {data}=1", port, "hanging", False)


class Output(RuleTest):
    def test_rdy_may_fall_with_dav(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                script = "wait {chip}=0\n{pin}=0\n+1us {pin}=1"
                self.assertEqual(
                    self.judge(writer(port, b"a"), script, port, "TdDAVOf(RDY)", True), 0)

    def test_rdy_must_not_rise_before_dav(self) -> None:
        for port, grade, margin in product(PORTS, GRADES, (0, -1)):
            with self.subTest(port=port.name, grade=grade.number, margin=margin):
                script = f"wait {{chip}}=0\n+1us {{pin}}=0\n+{grade.dav_delay + margin}ns {{pin}}=1"
                self.assertEqual(self.judge(writer(port, b"a"), script, port, "TdDAVOr(RDY)",
                                            margin == 0, *grade.options), margin)

    def test_the_chips_own_delays_are_measured(self) -> None:
        for port, grade in product(PORTS, GRADES):
            with self.subTest(port=port.name, grade=grade.number):
                self.write_device(port, "sink")
                result = self.with_device(writer(port, b"a"), *SHORT, *grade.options)
                for symbol, limit in ("TdDO(DAV)", grade.data_out), ("TdRDY(DAV)", grade.dav_delay):
                    row = result.check(port.name, symbol)
                    self.assertEqual((row["limit_ns"], row["margin_ns"]), (limit, 0))

    def test_rdy_out_of_turn(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                script = "wait {chip}=0\n" + "+1us {pin}=0\n+1us {pin}=1\n" * 2
                self.judge(writer(port, b"a"), script, port, "rdy-out-of-turn", False)

    def test_a_byte_never_taken_or_a_device_that_stays_busy(self) -> None:
        for port, script in product(PORTS, ("", "wait {chip}=0\n+1us {pin}=0")):
            with self.subTest(port=port.name, script=script):
                self.judge(writer(port, b"a"), script, port, "hanging", False)


class Finding(HandshakeTest):
    def test_it_gives_the_side_the_time_the_pc_and_what_was_expected(self) -> None:
        result = self.with_script(reader(P2), "50us P31=0 P2=1\n+100ns P31=1", *SHORT, status=1)
        row = result.check("P2", "TwDAV")
        self.assertEqual((row["limit_ns"], row["worst_ns"], row["first_ns"]), (175, 100, 50_100))
        self.assertIn(row["first_pc"], (0x16, 0x19))  # the two instructions of the polling loop
        self.assertRegex(result.stderr, r"(?s)TwDAV.*device")
        self.assertIn("DAV must stay low", result.stderr)
