"""The Z8's side of the handshake, at its pins."""

from itertools import product

from tests.support import NS, US
from tests.support.handshake import (BUFFER, GRADES, PORTS, HandshakeTest, Port, notes, reader,
                                     start, stored, writer)

TRACE = ("--for", "200us", "-o", "out.vcd")
DELAY = "ld r2,#10\npause:  djnz r2,pause"  # 30 us at 8 MHz


def strobe(port: Port, time: str, byte: int, width: str = "1us") -> str:
    """A byte that is replaced by its complement as DAV rises."""
    return f"""
        {time}  {port.name}={byte} {port.pin_in}=0
        +{width} {port.name}={byte ^ 0xFF} {port.pin_in}=1
    """


class Input(HandshakeTest):
    def test_rdy_follows_dav_by_the_table_at_any_phase_of_the_clock(self) -> None:
        for port, grade in product(PORTS, GRADES):
            with self.subTest(port=port.name, grade=grade.number):
                script = strobe(port, "50.001us", 0x5A, "30us") + strobe(port, "100.077us", 7,
                                                                         "30us")
                result = self.with_script(reader(port), f"0 {port.pin_in}=1\n{script}", *TRACE,
                                          *grade.options)
                dav, rdy = (self.vcd("out.vcd")[name] for name in (port.pin_in, port.pin_out))
                delay = grade.rdy_delay * NS
                self.assertEqual(dav.falls(), [50_001 * NS, 100_077 * NS])
                self.assertEqual(rdy.falls(), [time + delay for time in dav.falls()])
                self.assertEqual(rdy.rises(), [time + delay for time in dav.rises()])
                self.assertEqual(stored(result), b"\x5a\x07")

    def test_the_latch_keeps_the_byte_and_rdy_waits_for_the_read(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                result = self.with_script(reader(port, DELAY), strobe(port, "50us", 0x5A), *TRACE)
                self.assertEqual(stored(result), b"\x5a")
                self.assertGreater(self.vcd("out.vcd")[port.pin_out].rises()[0], 80 * US)
                self.assertIn((port.name, "wait"), notes(result))

    def test_the_latch_is_protected_until_it_is_read(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                script = strobe(port, "50us", 0x11) + strobe(port, "52us", 0x22)
                result = self.with_script(reader(port, DELAY), script, *TRACE, status=1)
                self.assertEqual(stored(result), b"\x11")
                self.assertEqual(result.violations(),
                                 {(port.name, "data-lost"), (port.name, "dav-while-busy")})
                self.assertEqual(result.check(port.name, "data-lost")["first_ns"], 52_000)

    def test_each_port_interrupts_through_its_own_vector(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                vectors = ",".join("take" if irq == port.irq else "idle" for irq in range(6))
                firmware = f"        org 0\n        dw {vectors}" + start(port, False) + f"""
        ld SPL,#%80
        ld IPR,#1
        di
        ld IMR,#{1 << port.irq}
        ei
idle:   jr idle
take:   ld @%11,{port.name}
        inc r1
        iret
"""
                script = strobe(port, "50us", 0x11) + strobe(port, "100us", 0x22)
                self.assertEqual(stored(self.with_script(firmware, script, *TRACE)), b"\x11\x22")

    def test_without_the_handshake_a_read_gives_the_pins(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                firmware = f"        org %0C\nagain:  ld {BUFFER},{port.name}\n        jr again\n"
                result = self.with_script(firmware, strobe(port, "50us", 0x11), *TRACE)
                self.assertEqual(result.report["registers"][BUFFER], 0xEE)
                self.assertEqual(self.vcd("out.vcd")[port.pin_out].falls(), [])


def take(port: Port, busy: str = "1us") -> str:
    return f"""
        wait {port.pin_out}=0 within 50us
        +333ns  {port.pin_in}=0
        +{busy} {port.pin_in}=1
    """


class Output(HandshakeTest):
    def test_dav_follows_the_data_and_rdy_by_the_table(self) -> None:
        for port, grade in product(PORTS, GRADES):
            with self.subTest(port=port.name, grade=grade.number):
                self.with_script(writer(port, b"\x5a\xc3"), f"0 {port.pin_in}=1" + take(port) * 2,
                                 *TRACE, *grade.options)
                vcd = self.vcd("out.vcd")
                data, dav, rdy = vcd[port.name], vcd[port.pin_out], vcd[port.pin_in]
                self.assertEqual([data.number_at(time) for time in dav.falls()], [0x5A, 0xC3])
                self.assertEqual([data.number_at(time - grade.data_out * NS)
                                  for time in dav.falls()], [0x5A, 0xC3])
                self.assertEqual(dav.rises(), [time + grade.dav_delay * NS for time in rdy.falls()])

    def test_a_byte_written_while_rdy_is_low_waits_for_it(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                self.with_script(writer(port, b"\x5a\xc3"),
                                 f"0 {port.pin_in}=1" + take(port, "60us") + take(port), *TRACE)
                vcd = self.vcd("out.vcd")
                ready = vcd[port.pin_in].rises()[0]
                self.assertEqual(vcd[port.name].number_at(ready - US), 0xC3)
                self.assertIn(vcd[port.pin_out].falls()[1] - ready, range(250 * NS + 1))

    def test_a_write_under_a_low_dav_replaces_the_byte(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                firmware = start(port, True) + f"""
        ld {port.name},#%11
        ld {port.name},#%22
done:   jr done
"""
                script = f"0 {port.pin_in}=1\n80us {port.pin_in}=0\n+1us {port.pin_in}=1"
                result = self.with_script(firmware, script, *TRACE, status=1)
                vcd = self.vcd("out.vcd")
                self.assertEqual(len(vcd[port.pin_out].falls()), 1)
                self.assertEqual(vcd[port.name].number_at(80 * US), 0x22)
                self.assertEqual(result.violations(),
                                 {(port.name, "data-lost"), (port.name, "data-changed")})
                self.assertIn("11h", result.stderr)

    def test_a_write_to_port_3_cannot_move_a_handshake_line(self) -> None:
        for port in PORTS:
            with self.subTest(port=port.name):
                firmware = start(port, True) + "        clr P3\ndone:   jr done\n"
                self.with_script(firmware, f"0 {port.pin_in}=1", *TRACE)
                vcd = self.vcd("out.vcd")
                self.assertEqual((vcd[port.pin_out].at(100 * US), vcd["P37"].at(100 * US)),
                                 ("1", "0"))
