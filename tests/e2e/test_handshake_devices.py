"""[handshake] devices: sources and sinks, sound and faulty."""

import random
from itertools import product

from tests.support import NS, US
from tests.support.handshake import (GRADES, P2, PORTS, HandshakeTest, notes, reader, start, stored,
                                     writer)

DATA = bytes([0x00, 0xFF, 0xFF, 0x0A, 0x0D, 0x1A, 0x80])
TRACE = ("--for", "2ms", "-o", "out.vcd", "--signals", "ports")


def gaps(times: list[int]) -> set[int]:
    return {later - earlier for earlier, later in zip(times, times[1:])}


def delays(causes: list[int], effects: list[int]) -> set[int]:
    return {effect - cause for cause, effect in zip(causes, effects, strict=True)}


class Source(HandshakeTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("device.bin", DATA)

    def test_the_defaults_comply(self) -> None:
        for port, grade, mode in product(PORTS, GRADES, ("interlocked", "strobe")):
            with self.subTest(port=port.name, grade=grade.number, mode=mode):
                self.write_device(port, "source", mode=mode)
                self.assertEqual(stored(self.with_device(reader(port), *grade.options)), DATA)

    def test_it_keeps_the_times_that_it_is_given(self) -> None:
        self.write_device(P2, "source", respond="700ns", setup="33ns", hold="410ns")
        self.with_device(reader(P2), *TRACE)
        vcd = self.vcd("out.vcd")
        dav, rdy, changes = vcd["P31"], vcd["P36"], vcd["P2"].changes[1:]
        self.assertEqual(delays(rdy.falls(), dav.rises()), {700 * NS})
        self.assertEqual(delays(rdy.rises()[:-1], dav.falls()[1:]), {733 * NS})
        self.assertEqual(delays([time for time, _ in changes[::2]], dav.falls()), {33 * NS})
        self.assertEqual(delays(dav.falls(), [time for time, _ in changes[1::2]]), {410 * NS})

    def test_start_period_and_width(self) -> None:
        for mode in "interlocked", "strobe":
            with self.subTest(mode=mode):
                self.write_device(P2, "source", mode=mode, start="300us", setup="0ns",
                                  period="55us", width="2us")
                self.with_device(reader(P2), *TRACE)
                dav = self.vcd("out.vcd")["P31"]
                self.assertEqual(dav.falls(), [(300 + 55 * i) * US for i in range(len(DATA))])
                self.assertEqual(delays(dav.falls(), dav.rises()), {2 * US})

    def test_times_that_do_not_comply_are_obeyed(self) -> None:
        cases = [("hold", 230, "ThDI(DAV)"), ("width", 175, "TwDAV")]
        for port, (key, limit, symbol), margin in product(PORTS, cases, (0, -1)):
            with self.subTest(port=port.name, key=key, margin=margin):
                self.write_device(port, "source", **{key: f"{limit + margin}ns"})
                result = self.with_device(reader(port), status=-margin)
                row = result.check(port.name, symbol)
                self.assertEqual((row["margin_ns"], row["violations"]),
                                 (margin, -margin * len(DATA)))
                self.assertEqual(stored(result), DATA)

    def test_a_strobe_that_outruns_the_firmware_loses_bytes(self) -> None:
        self.write_device(P2, "source", mode="strobe", period="3us")
        result = self.with_device(reader(P2), status=1)
        self.assertEqual(result.violations(), {("P2", "dav-while-busy"), ("P2", "data-lost")})

    def test_bytes_left_over_are_noted(self) -> None:
        self.write_device(P2, "source", period="1ms")
        result = self.with_device(reader(P2), "--for", "2.5ms")
        self.assertEqual(stored(result), DATA[:3])
        self.assertIn(("device", "not-sent"), notes(result))

    def test_port_0_shakes_hands_on_its_upper_half_beside_address_lines(self) -> None:
        self.write_device(PORTS[0], "source")
        firmware = reader(PORTS[0]).replace("clr IMR", "ld P01M,#%56\n        clr IMR")
        self.assertEqual([byte >> 4 for byte in stored(self.with_device(firmware))],
                         [byte >> 4 for byte in DATA])


class Sink(HandshakeTest):
    def test_the_defaults_comply(self) -> None:
        for port, grade in product(PORTS, GRADES):
            with self.subTest(port=port.name, grade=grade.number):
                self.write_device(port, "sink")
                self.with_device(writer(port, DATA), *grade.options)
                self.assertEqual(self.taken(), DATA)

    def test_it_answers_each_edge_after_its_response_time(self) -> None:
        self.write_device(P2, "sink", respond="321ns")
        self.with_device(writer(P2, DATA), *TRACE)
        dav, rdy = (self.vcd("out.vcd")[name] for name in ("P36", "P31"))
        self.assertEqual(delays(dav.falls() + dav.rises(), rdy.falls() + rdy.rises()), {321 * NS})

    def test_it_is_busy_until_its_start_and_for_its_period(self) -> None:
        self.write_device(P2, "sink", start="300us", period="100us")
        self.with_device(writer(P2, DATA), *TRACE)
        rdy = self.vcd("out.vcd")["P31"]
        self.assertEqual(rdy.rises()[0], 300 * US)
        self.assertTrue(all(100 * US <= gap < 101 * US for gap in gaps(rdy.falls())))
        self.assertEqual(self.taken(), DATA)

    def test_a_strobe_only_sink_needs_rdy_wired_to_dav(self) -> None:
        self.write_device(P2, "sink", mode="strobe")
        result = self.with_device(writer(P2, DATA), status=1)
        self.assertEqual((result.violations(), self.taken()), ({("P2", "hanging")}, DATA[:1]))
        self.write("board.ini", self.read("board.ini") + "[pins]\nwire = P36 P31\n")
        self.with_device(writer(P2, DATA))
        self.assertEqual(self.taken(), DATA)


class AnyCompliantDevice(HandshakeTest):
    def test_moves_every_byte_in_order_with_no_finding(self) -> None:
        for seed in range(48):
            pick = random.Random(seed)
            port, grade, data = PORTS[seed % 3], pick.choice(GRADES), pick.randbytes(24)

            def time(least_ns: int, pick: random.Random = pick) -> str:
                extra_ps = pick.choice((0, pick.randrange(300_000), pick.randrange(20_000_000)))
                return f"{least_ns * 1000 + extra_ps}ps"

            clock = pick.randrange(4_000_000, grade.number * 1_000_000 + 1)
            options = ("--grade", grade.number, "--clock", clock, "--for", "6ms")
            keys = {"respond": time(0), "start": time(80_000), "period": time(0)}
            with self.subTest(seed=seed):
                if seed % 2:
                    self.write_device(port, "sink", **keys)
                    self.with_device(writer(port, data), *options)
                    self.assertEqual(self.taken(), data)
                    continue
                optional = {"setup": time(0), "hold": time(grade.hold), "width": time(grade.width)}
                keys |= {key: value for key, value in optional.items() if pick.random() < 0.7}
                if pick.random() < 0.3:
                    keys |= {"mode": "strobe", "period": time(70_000)}
                self.write("device.bin", data)
                self.write_device(port, "source", **keys)
                self.assertEqual(stored(self.with_device(reader(port), *options)), data)


class BadBoard(HandshakeTest):
    def test_a_device_on_the_bus(self) -> None:
        self.write("device.bin", b"earlier")
        self.write("firmware.s", "        org %0C\n        ld P01M,#%96\ndone:   jr done\n")
        for port, role in product(PORTS[:2], ("source", "sink")):
            with self.subTest(port=port.name, role=role):
                self.write_device(port, role)
                self.refused("run", "firmware.s", "--board", "board.ini",
                             saying=["board.ini:1:", port.name, "bus"])
                self.assertEqual(self.taken(), b"earlier")

    def test_a_device_that_faces_the_wrong_way(self) -> None:
        self.write("device.bin", DATA)
        for role, output in ("source", True), ("sink", False):
            with self.subTest(role=role):
                self.write_device(P2, role)
                result = self.with_device(start(P2, output) + "done:   jr done\n", status=1)
                self.assertEqual(result.violations(), {("device", "direction")})

    def test_a_handshake_that_is_never_enabled(self) -> None:
        self.write_device(P2, "sink")
        result = self.with_device("        org %0C\ndone:   jr done\n")
        self.assertIn(("device", "never-enabled"), notes(result))

    def test_a_sink_has_no_data_to_time(self) -> None:
        self.write("firmware.s", reader(P2))
        for key in "setup", "hold":
            with self.subTest(key=key):
                self.write_device(P2, "sink", **{key: "50ns"})
                self.refused("run", "firmware.s", "--board", "board.ini",
                             saying=["board.ini:5:", key, "only a source"])

    def test_a_source_with_no_file(self) -> None:
        self.write_device(P2, "source")
        self.write("firmware.s", reader(P2))
        self.refused("run", "firmware.s", "--board", "board.ini",
                     saying=["board.ini:1:", "device.bin"])
