"""Runs a few lines of source, and reads the bus back from the pins as a logic analyser would."""

from dataclasses import dataclass
from typing import Any

from tests.support.program import ProgramTest, Result
from tests.support.vcd import NS, Vcd

CLOCK = 250 * NS  # one internal clock at 8 MHz
FIRST_FETCH = (9 + 5) * CLOCK  # 18 TpC of reset, then five clocks


@dataclass(frozen=True)
class Cycle:
    """One pulse of AS, and the pulse of DS that follows it, if any."""

    as_fall: int
    as_rise: int
    address: int | None
    ds_fall: int | None = None
    ds_rise: int | None = None
    write: bool = False
    data: int | None = None


def bus_cycles(wave: Vcd) -> list[Cycle]:
    """The cycles after reset."""
    released = wave["RESET_n"].rises()
    start = released[-1] if released else -1
    falls = [time for time in wave["AS_n"].falls() if time > start]
    rises = [time for time in wave["AS_n"].rises() if falls and time > falls[0]]
    ds_falls = [time for time in wave["DS_n"].falls() if time > start]
    strobes = list(zip(ds_falls, [t for t in wave["DS_n"].rises() if ds_falls and t > ds_falls[0]]))
    cycles, strobe = [], 0
    for as_fall, as_rise, following in zip(falls, rises, falls[1:] + [2**63]):
        high, low = wave["P0"].number_at(as_rise), wave["P1"].number_at(as_rise)
        address = None if high is None or low is None else high << 8 | low
        if strobe < len(strobes) and strobes[strobe][0] < following:
            ds_fall, ds_rise = strobes[strobe]
            strobe += 1
            cycles.append(Cycle(as_fall, as_rise, address, ds_fall, ds_rise,
                                wave["RW"].at(ds_fall) == "0", wave["P1"].number_at(ds_rise - 1)))
        else:
            cycles.append(Cycle(as_fall, as_rise, address))
    return cycles


def transfers(wave: Vcd) -> list[Cycle]:
    return [cycle for cycle in bus_cycles(wave) if cycle.ds_fall is not None]


class FirmwareTest(ProgramTest):
    def simulate(self, code: str, *arguments: object, board: str | None = None,
                 stimulus: str | None = None, elsewhere: str = "", **options: Any) -> Result:
        """Runs `code`, in which " / " also ends a line, from 000Ch with r0 at 10h, and after it
        `done: jr done`. The run ends there unless it is given --for."""
        lines = f"srp #%10 / {code} / done: jr done / {elsewhere}".replace(" / ", "\n")
        self.write("test.s", " org %0C\n" + "".join(f" {line}\n" for line in lines.splitlines()))
        for option, name, text in ("--board", "board.ini", board), ("--stimulus", "in.txt", stimulus):
            if text is not None:
                self.write(name, text.replace(" / ", "\n") + "\n")
                arguments += (option, name)
        if "--for" not in arguments:
            arguments += ("--until-pc", "done")
        return self.run_json("run", "test.s", *arguments, **options)

    def trace(self, code: str, *arguments: object, **options: Any) -> tuple[Result, Vcd]:
        result = self.simulate(code, "-o", "test.vcd", *arguments, **options)
        return result, self.vcd("test.vcd")

    def registers(self, code: str, *arguments: object, **options: Any) -> list[int]:
        """r0 to r15 at the end."""
        return list(self.simulate(code, *arguments, **options).report["registers"][16:32])


def start_of(wave: Vcd, text: str, occurrence: int = 0) -> int:
    """When an instruction begins, by the start of its disassembly."""
    times = [time for time, value in wave["insn"].changes if value.upper().startswith(text.upper())]
    return times[occurrence]
