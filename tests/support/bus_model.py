"""Recordings of a bus, drawn from the datasheets' printed tables alone. Times are in picoseconds."""

import random
from dataclasses import dataclass, field

from tests.support.vcd import NS

Change = tuple[int, str, str]  # time, signal, bits
WIDTHS = {"AS_n": 1, "DS_n": 1, "RW": 1, "P0": 8, "P1": 8}


@dataclass(frozen=True)
class Limit:
    symbol: str
    start: str  # an edge of the cycle or, after "+", of the next
    end: str
    ns: tuple[float, ...]  # by column
    only: str = ""  # "read" or "write"
    maximum: bool = False
    stretches: bool = False  # by a clock for each wait state


# Columns: normal and extended timing at 8 MHz; then grade 12's equations at 12.5 MHz.
Z8_LIMITS = [
    Limit("TdA(AS)", "address", "as_rise", (50, 50, 30, 30)),
    Limit("TdAS(A)", "as_rise", "float", (70, 70, 40, 40)),
    Limit("TdAS(DR)", "as_rise", "data", (360, 610, 210, 370), "read", True),
    Limit("TwAS", "as_fall", "as_rise", (80, 80, 50, 50)),
    Limit("TdAz(DS)", "float", "ds_fall", (0, 0, 0, 0), "read"),
    Limit("TwDSR", "ds_fall", "ds_rise", (250, 500, 175, 335), "read"),
    Limit("TwDSW", "ds_fall", "ds_rise", (160, 410, 105, 265), "write"),
    Limit("TdDSR(DR)", "ds_fall", "data", (200, 450, 120, 280), "read", True),
    Limit("ThDR(DS)", "ds_rise", "data_end", (0, 0, 0, 0), "read"),
    Limit("TdDS(A)", "ds_rise", "+address", (70, 70, 40, 40), "read"),
    Limit("TdDS(AS)", "ds_rise", "+as_fall", (70, 70, 50, 50)),
    Limit("TdR/W(AS)", "rw", "as_rise", (50, 50, 25, 25)),
    Limit("TdDS(R/W)", "ds_rise", "+rw", (60, 60, 30, 30)),
    Limit("TdDW(DSW)", "data", "ds_fall", (50, 50, 30, 30), "write"),
    Limit("TdDS(DW)", "ds_rise", "data_end", (70, 70, 40, 40), "write"),
    Limit("TdA(DR)", "address", "data", (410, 660, 240, 400), "read", True),
    Limit("TdAS(DS)", "as_rise", "ds_fall", (80, 80, 50, 50), "read"),
]

# Columns: normal and slow timing at 12 MHz; then at 20 MHz.
SUPER8_LIMITS = [
    Limit("TdA(AS)", "address", "as_rise", (35, 115, 10, 50)),
    Limit("TdAS(A)", "as_rise", "float", (65, 150, 35, 85)),
    Limit("TdAS(DR)", "as_rise", "data", (270, 600, 140, 335), "read", True, True),
    Limit("TwAS", "as_fall", "as_rise", (65, 150, 35, 85)),
    Limit("TdA(DS)", "float", "ds_fall", (20, 20, 0, 0), "read"),
    Limit("TwDS(Read)", "ds_fall", "ds_rise", (225, 470, 125, 275), "read", False, True),
    Limit("TwDS(Write)", "ds_fall", "ds_rise", (130, 295, 65, 165), "write", False, True),
    Limit("TdDS(DR)", "ds_fall", "data", (180, 420, 80, 225), "read", True, True),
    Limit("ThDS(DR)", "ds_rise", "data_end", (0, 0, 0, 0), "read"),
    Limit("TdDS(A)", "ds_rise", "+address", (50, 135, 20, 70), "read"),
    Limit("TdDS(AS)", "ds_rise", "+as_fall", (60, 145, 30, 80)),
    Limit("TdDO(DS)", "data", "ds_fall", (35, 115, 10, 50), "write"),
    Limit("TdRW(AS)", "rw", "as_rise", (50, 135, 20, 70)),
    Limit("TdDS(DW)", "ds_rise", "data_end", (50, 135, 20, 70), "write"),
]


@dataclass
class Cycle:
    write: bool
    address: int
    data: int
    edges: dict[str, int]


@dataclass
class Bus:
    """Every edge lies a little inside its limits, near the clock's grid."""

    chip: str = "z8611"
    hz: int = 8_000_000
    time: float = 1000 * NS
    cycles: list[Cycle] = field(default_factory=list)

    @property
    def super8(self) -> bool:
        return self.chip.startswith("z88")

    @property
    def limits(self) -> list[Limit]:
        return SUPER8_LIMITS if self.super8 else Z8_LIMITS

    @property
    def tpc(self) -> float:
        return 1e12 / self.hz

    def limit_ps(self, limit: Limit, extended: bool, waits: int) -> int:
        column = 2 * (self.hz in (12_500_000, 20_000_000)) + extended
        return round(limit.ns[column] * NS + limit.stretches * waits * 2 * self.tpc)

    def add(self, write: bool, address: int, data: int, extended: bool = False, waits: int = 0,
            idle: int = 0) -> Cycle:
        step = self.tpc * (2 if extended and self.super8 else 1)
        stretch = 2 * self.tpc * (waits if self.super8 else extended)
        early = min(8 * NS, self.tpc / 10)
        at = {"address": 0, "rw": 0, "as_fall": 0, "as_rise": step, "float": 2 * step - early,
              "ds_fall": 3 * step if write else 2 * step + (16 * NS if self.super8 and
                                                            self.hz < 20e6 else 0),
              "data": 2 * step if write else 2.6 * step + stretch, "ds_rise": 5 * step + stretch,
              "data_end": stretch + (6 * step - early if write else 5 * step + 2 * early)}
        edges = {name: round(self.time + offset) for name, offset in at.items()}
        self.time += 6 * step + stretch + 2 * self.tpc * idle
        self.cycles.append(Cycle(write, address, data, edges))
        return self.cycles[-1]

    def fill(self, rng: random.Random, count: int, extended: bool = False, waits: int = 0) -> "Bus":
        """Reads and writes by turns, so that every line moves in every cycle."""
        for index in range(count):
            high = rng.randrange(1, 127) * 2 + index % 2
            self.add(index % 2 == 1, high << 8 | rng.randrange(1, 128), rng.randrange(128, 255),
                     extended, waits, idle=1 if index % 8 == 7 else 0)
        return self

    def changes(self, floats: bool = True) -> list[Change]:
        found = [(0, "AS_n", "1"), (0, "DS_n", "1"), (0, "RW", "0"), (0, "P0", "0" * 8),
                 (0, "P1", ("z" if floats else "0") * 8)]
        for cycle in self.cycles:
            at = cycle.edges
            found += [(at["as_fall"], "AS_n", "0"), (at["as_rise"], "AS_n", "1"),
                      (at["ds_fall"], "DS_n", "0"), (at["ds_rise"], "DS_n", "1"),
                      (at["rw"], "RW", "0" if cycle.write else "1"),
                      (at["address"], "P0", f"{cycle.address >> 8:08b}"),
                      (at["address"], "P1", f"{cycle.address & 255:08b}"),
                      (at["data"], "P1", f"{cycle.data:08b}")]
            if floats:
                found += [(at["float"], "P1", "z" * 8), (at["data_end"], "P1", "z" * 8)]
        return sorted(found, key=lambda change: change[0])

    def transfers(self) -> list[tuple[str, str, str]]:
        return [("write" if cycle.write else "read", f"{cycle.address:04X}", f"{cycle.data:02X}")
                for cycle in self.cycles]


def sampled(changes: list[Change], period: int) -> list[Change]:
    """An analyser sees each change at its next sample."""
    return [(-(-time // period) * period, name, bits) for time, name, bits in changes]


def as_vcd(changes: list[Change], end: int = 0, leave_out: tuple[str, ...] = ()) -> str:
    kept = sorted((change for change in changes if change[1] not in leave_out), key=lambda c: c[0])
    widths = {name: len(bits) for _, name, bits in kept}
    lines = ["$timescale 1ps $end"]
    lines += [f"$var wire {width} <{name} {name} $end" for name, width in widths.items()]
    lines.append("$enddefinitions $end")
    for time, name, bits in kept:
        lines += [f"#{time}", f"b{bits} <{name}"]
    return "\n".join(lines) + f"\n#{max(end, kept[-1][0])}\n"


def as_samples(changes: list[Change], period: int) -> tuple[list[str], list[list[int]]]:
    """The names of single wires, and a row of their levels for each sample."""
    names = ["nAS", "nDS", "RW"] + [f"A{n}" for n in range(15, 7, -1)]
    names += [f"AD{n}" for n in range(7, -1, -1)]
    state, rows, pending = {}, [], list(reversed(changes))
    for time in range(0, changes[-1][0] + 2 * period, period):
        while pending and pending[-1][0] <= time:
            _, name, bits = pending.pop()
            state[name] = bits
        rows.append([int(bit) for name in WIDTHS for bit in state[name]])
    return names, rows


def logged_transfers(log: str) -> list[tuple[str, str, str]]:
    rows = (line.split() for line in log.splitlines())
    return [(row[2], row[3], row[4]) for row in rows if row[2:3] in (["read"], ["write"])]
