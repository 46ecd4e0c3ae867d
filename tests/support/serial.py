"""Firmware for the tests of the Z8's UART and the terminal."""

from typing import Any

from tests.support.program import ProgramTest, Result
from tests.support.vcd import US, Signal

BIT = 16 * US  # 62500 baud: 8 MHz / 128
BAUD = 62500

GET = """
get:    tm IRQ,#%08
        jr z,get
        ld r0,SIO
        and IRQ,#%F7
        ret
"""
PUT = """
put:    ld SIO,r0
going:  tm IRQ,#%10
        jr z,going
        and IRQ,#%EF
        ret
"""
ECHO = """
echo:   call get
        call put
        jr echo
"""
IDLE = "idle:   jr idle\n"


def uart_firmware(body: str, parity: bool = False, count: int = 1, prescale: int = 1) -> str:
    """Turns the UART on within 40 us. The body may call `get` and `put`, which use r0."""
    return f"""
        org %0C
        srp #%10
        ld SPL,#%80
        ld T0,#{count}
        ld PRE0,#{prescale << 2 | 1}
        ld P3M,#{0xC1 if parity else 0x41}
        ld TMR,#3
        clr IMR
        ei
{body}{GET}{PUT}"""


def printing(text: bytes) -> str:
    return "".join(f"        ld r0,#{byte}\n        call put\n" for byte in text)


def frame_bits(byte: int, stop: int = 1) -> list[int]:
    return [0, *(byte >> bit & 1 for bit in range(8)), stop]


def frame_script(byte: int, stop: int = 1, bit_time: int = BIT) -> str:
    """Drives one frame on P30, from now."""
    return "".join(f"P30={bit}\n+{bit_time}ps\n" for bit in frame_bits(byte, stop)) + "P30=1\n"


def frames(line: Signal, bit_time: int = BIT) -> list[tuple[int, int]]:
    """The start and the eight bits of each frame."""
    found: list[tuple[int, int]] = []
    for start in line.falls():
        if not found or start > found[-1][0] + 9.5 * bit_time:
            levels = (line.at(start + bit * bit_time + bit_time // 2) for bit in range(8, 0, -1))
            found.append((start, int("".join(levels), 2)))
    return found


class SerialTest(ProgramTest):
    def run_firmware(self, firmware: str, *options: object, script: str | None = None,
                     typed: bytes | None = None, **keywords: Any) -> Result:
        options = (self.write("firmware.s", firmware).name, *options)
        if script is not None:
            options += ("--stimulus", self.write("test.stim", script).name)
        if typed is not None:
            options += ("--serial-in", self.write("typed.txt", typed).name)
        return self.run_json("run", *options, **keywords)
