"""Firmware and datasheet figures for the tests of the Z8's handshakes."""

from dataclasses import dataclass
from typing import Any

from tests.support.program import ProgramTest, Result

BUFFER = 0x20  # the register where the reading firmware puts its first byte


@dataclass(frozen=True)
class Port:
    name: str
    pin_in: str  # DAV when the port is an input, RDY when it is an output
    pin_out: str
    irq: int
    enable: int  # its bits in P3M
    make_output: str


PORTS = (
    Port("P0", "P32", "P35", 0, 0x04, "ld P01M,#%0C"),
    Port("P1", "P33", "P34", 1, 0x18, "ld P01M,#%45"),
    Port("P2", "P31", "P36", 2, 0x20, "ld P2M,#0"),
)
P2 = PORTS[2]


@dataclass(frozen=True)
class Grade:
    """The Z8611 datasheet's handshake table, in ns."""

    number: int
    hold: int
    width: int
    rdy_delay: int
    data_out: int
    dav_delay: int

    @property
    def options(self) -> tuple[str, ...]:
        return ("--grade", str(self.number), "--clock", f"{self.number}MHz")


GRADES = (Grade(8, 230, 175, 175, 50, 200), Grade(12, 160, 120, 120, 30, 140))


def start(port: Port, output: bool) -> str:
    """Enables the handshake within 30 us, with its interrupt masked and r1 at the buffer."""
    return f"""
        org %0C
        srp #%10
        ld r1,#{BUFFER}
        {port.make_output if output else ""}
        clr IMR
        ei
        ld P3M,#{port.enable | 1}
"""


def await_request(port: Port, label: str) -> str:
    return f"""
{label}: tm IRQ,#{1 << port.irq}
        jr z,{label}
        and IRQ,#{0xFF ^ 1 << port.irq}
"""


def reader(port: Port, before_read: str = "") -> str:
    """Polls for each byte and stores it."""
    return start(port, False) + await_request(port, "next") + f"""
        {before_read}
        ld r0,{port.name}
        ld @r1,r0
        inc r1
        jr next
"""


def writer(port: Port, data: bytes) -> str:
    """Writes each byte once the device has taken the one before."""
    steps = (f"        ld {port.name},#{byte}" + await_request(port, f"taken{i}")
             for i, byte in enumerate(data))
    return start(port, True) + "".join(steps) + "done:   jr done\n"


class HandshakeTest(ProgramTest):
    def with_script(self, firmware: str, script: str, *options: object, **keywords: Any) -> Result:
        self.write("firmware.s", firmware)
        self.write("test.stim", script)
        return self.run_json("run", "firmware.s", "--stimulus", "test.stim", *options, **keywords)

    def write_device(self, port: Port, role: str, **keys: object) -> None:
        """board.ini, whose device's file is device.bin."""
        lines = ["[handshake device]", f"port = {port.name}", f"role = {role}", "file = device.bin"]
        self.write("board.ini", "\n".join(lines + [f"{k} = {v}" for k, v in keys.items()]) + "\n")

    def with_device(self, firmware: str, *options: object, **keywords: Any) -> Result:
        self.write("firmware.s", firmware)
        return self.run_json("run", "firmware.s", "--board", "board.ini", *options, **keywords)

    def taken(self) -> bytes:
        return (self.folder / "device.bin").read_bytes()


def stored(result: Result) -> bytes:
    """What the reading firmware has put in its buffer."""
    registers = result.report["registers"]
    return bytes(registers[BUFFER:registers[0x11]])


def notes(result: Result) -> set[tuple[str, str]]:
    return {(note["device"], note["symbol"]) for note in result.report["notes"]}
