"""Runs short programs on a Super8 at 20 MHz, where one clock is 100 ns."""

from collections.abc import Iterable
from dataclasses import dataclass

from tests.support.program import ProgramTest, Result
from tests.support.vcd import NS, Signal, Vcd

T = 100 * NS
FIRST_INSTRUCTION = 21 * T

Steps = Iterable[tuple[int, str]]


def gaps(times: list[int]) -> list[int]:
    return [later - earlier for earlier, later in zip(times, times[1:])]


def flips(wire: Signal) -> list[int]:
    return sorted(wire.rises() + wire.falls())


def pulses(pin: str, starts: Iterable[int], width: int, level: int = 1) -> list[tuple[int, str]]:
    return [step for start in starts
            for step in ((start, f"{pin}={level}"), (start + width, f"{pin}={1 - level}"))]


def loads(**registers: int) -> str:
    """Source that loads the registers in order; a name in lower case takes a word."""
    return "".join(f" {'ldw' if name.islower() else 'ld'} {name},#{value}\n"
                   for name, value in registers.items())


def bank1(**registers: int) -> str:
    return f" sb1\n{loads(**registers)} sb0\n"


def pin_mode(pin: str, mode: int) -> str:
    """Source that gives a pin of port 2 or 3 a mode, and makes its three neighbours inputs."""
    port, bit = int(pin[1]), int(pin[2])
    return f" ld P2{'ABCD'[bit // 2]}M,#{mode << 2 * (bit % 2 + 2 * (port - 2))}\n"


@dataclass
class Run:
    result: Result
    waves: Vcd

    def __getitem__(self, name: str) -> Signal:
        return self.waves[name]

    @property
    def registers(self) -> list[int]:
        return self.result.report["registers"]

    def word(self, address: int) -> int:
        return self.registers[address] << 8 | self.registers[address + 1]

    def notes(self) -> set[str]:
        return {note["symbol"] for note in self.result.report["notes"]}

    def strobes(self, name: str = "DS_n") -> list[tuple[int, int]]:
        """The fall and rise of each pulse since the reset."""
        falls = [time for time in self[name].falls() if time > self["RESET_n"].rises()[0]]
        return list(zip(falls, [time for time in self[name].rises() if falls and time > falls[0]]))

    def transfers(self) -> list[tuple[str, int | None, int | None]]:
        """Each pulse of DS in the nominal corner, from the pins: r or w, address and data."""
        latched = self["AS_n"].rises()
        found = []
        for _, end in self.strobes():
            at = max(time for time in latched if time < end)
            high, low = (self[port].at(at).replace("z", "0") for port in ("P0", "P1"))
            found.append(("wr"[int(self["RW"].at(end - 1))], int(high + low, 2),
                          self["P1"].number_at(end - 1)))
        return found


class Super8Test(ProgramTest):
    def simulate(self, body: str, time: int = 1000 * T, *options: object, chip: str = "z8820",
                 steps: Steps = (), board: str = "", vectors: dict[int, str] | None = None,
                 signals: str = "ports", status: int | None = 0) -> Run:
        """`body` starts at 0020h and is followed by the label `end`, where it loops."""
        table = "".join(f" org {at}\n dw {label}\n" for at, label in (vectors or {}).items())
        self.write("test.s", f"{table} org 20h\n{body}\nend: jr end\n")
        script = "".join(f"{at}ps {step}\n" for at, step in sorted(steps, key=lambda s: s[0]))
        if script:
            options = ("--stimulus", self.write("test.stim", script), *options)
        if board:
            options = ("--board", self.write("test.ini", board), *options)
        result = self.run_json("run", "test.s", "--chip", chip, "--clock", "20MHz", "--for",
                               f"{time}ps", "--corner", "nominal", "--signals", signals,
                               "-o", "test.vcd", *options, status=status)
        return Run(result, self.vcd("test.vcd"))
