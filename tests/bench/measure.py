"""Timing commands, and judging a figure against its target."""

import os
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tests.support import PROGRAM

PROGRAMS = Path(__file__).parent / "programs"

Command = list[object]


class BenchError(Exception):
    pass


@dataclass
class Figure:
    work: str
    ours: str
    beside: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or self.value)

    @property
    def target(self) -> str:
        bound = f">= {self.at_least:g}" if self.at_least else f"<= {self.at_most:g}"
        return bound + self.unit


@dataclass
class Bench:
    folder: Path
    quick: bool

    def scaled(self, full_size: float) -> float:
        return full_size / 10 if self.quick else full_size

    def run(self, command: Command, **options: Any) -> str:
        """Returns its standard output."""
        words = list(map(str, command))
        done = subprocess.run(words, cwd=self.folder, stdin=subprocess.DEVNULL, check=False,
                              capture_output=True, errors="replace", **options)
        if done.returncode != 0:
            raise BenchError(f"{' '.join(words)} exited with {done.returncode}:\n"
                             f"{done.stdout[-1000:]}{done.stderr[-2000:]}")
        return done.stdout

    def timer(self, command: Command, **options: Any) -> Callable[[], float]:
        def wall_time() -> float:
            # Freeing the earlier output's blocks is not part of anyone's work.
            for earlier in self.folder.glob("out.*"):
                earlier.unlink()
            start = time.perf_counter()
            self.run(command, **options)
            return time.perf_counter() - start

        return wall_time

    def best(self, *timers: Callable[[], float]) -> list[float]:
        """Each one's shortest time. They take turns, so that a busy spell falls on all alike."""
        rounds = [[from_core(turn, timer) for timer in timers]
                  for turn in range(1 if self.quick else 6)]
        return [min(times) for times in zip(*rounds)]

    def best_times(self, *commands: Command) -> list[float]:
        return self.best(*map(self.timer, commands))

    def peak_megabytes(self, command: Command) -> float:
        """GNU time measures it, since a child of this process would inherit Python's own peak."""
        self.run(["/usr/bin/time", "--format=%M", "--output=peak", *command])
        return int((self.folder / "peak").read_text(encoding="ascii")) * 1024 / 1e6


def from_core(turn: int, timer: Callable[[], float]) -> float:
    """Virtual cores differ in speed, and two commands that alternate would each keep to one."""
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, [cores[turn % len(cores)]])
    os.sched_setaffinity(0, cores)
    return timer()


def simulate(program: str, seconds: float, *options: object) -> Command:
    return [PROGRAM, "run", PROGRAMS / program, "--for", f"{seconds:.6f}s", *options]


def count_changes(vcd: Path) -> int:
    """Both writers put one value on a line, and begin no other line with these characters."""
    return int(subprocess.check_output(["grep", "-c", "^[01xzbs]", vcd], env={"LC_ALL": "C"}))
