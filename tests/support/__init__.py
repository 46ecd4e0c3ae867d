"""What the end-to-end tests share: `from tests.support import ProgramTest, Vcd`."""

from tests.support.program import PROGRAM, ROOT, ProgramTest, Result
from tests.support.vcd import MS, NS, US, Signal, Vcd

__all__ = ["MS", "NS", "PROGRAM", "ROOT", "US", "ProgramTest", "Result", "Signal", "Vcd"]
