"""A VCD parser that shares nothing with the program's. Times are in picoseconds."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile

NS, US, MS = 10**3, 10**6, 10**9
UNITS = {"ps": 1, "ns": NS, "us": US, "ms": MS, "s": 10**12}


@dataclass
class Signal:
    """Values are strings: one of 0, 1, x or z for each bit, highest first, or a string's text."""

    width: int
    changes: list[tuple[int, str]] = field(default_factory=list)

    def at(self, time: int) -> str:
        """The value after every change up to and including `time`."""
        index = bisect_right(self.changes, time, key=lambda change: change[0])
        return self.changes[index - 1][1] if index else "x" * self.width

    def number_at(self, time: int) -> int | None:
        """None if any bit is x or z."""
        value = self.at(time)
        return int(value, 2) if set(value) <= {"0", "1"} else None

    def values(self) -> list[str]:
        return [value for _, value in self.changes]

    def edges(self, before: str, after: str) -> list[int]:
        pairs = zip(self.changes, self.changes[1:])
        return [time for (_, old), (time, new) in pairs if (old, new) == (before, after)]

    def rises(self) -> list[int]:
        return self.edges("0", "1")

    def falls(self) -> list[int]:
        return self.edges("1", "0")

    def record(self, time: int, value: str) -> None:
        """Keeps only the last value of an instant, and only if it is a change."""
        if self.changes and self.changes[-1][0] == time:
            self.changes.pop()
        if not self.changes or self.changes[-1][1] != value:
            self.changes.append((time, value))


class Vcd:
    """`vcd["P1"]` is the signal with that leaf name, less its range."""

    def __init__(self, text: str) -> None:
        self.signals: dict[str, Signal] = {}
        self.timescale = 1
        self.end = 0  # the last timestamp
        self._by_code: dict[str, Signal] = {}
        words = iter(text.split())
        for word in words:
            if word[0] == "$":
                self._read_command(word, words)
            elif word[0] == "#":
                time = int(word[1:]) * self.timescale
                assert time >= self.end, f"time runs backwards at {word}"
                self.end = time
            elif word[0] in "bB":
                self._record_bits(next(words), word[1:])
            elif word[0] in "sSrR":
                self._by_code[next(words)].record(self.end, _unescape(word[1:]))
            else:
                self._record_bits(word[1:], word[0])

    def __getitem__(self, name: str) -> Signal:
        return self.signals[name]

    def __contains__(self, name: str) -> bool:
        return name in self.signals

    def _read_command(self, command: str, words: Iterator[str]) -> None:
        if command == "$end" or command.startswith("$dump"):
            return
        body = list(takewhile(lambda word: word != "$end", words))
        if command == "$timescale":
            number, unit = re.findall(r"\d+|[a-z]+", "".join(body))
            self.timescale = int(number) * UNITS[unit]
        elif command == "$var":
            name = re.sub(r"\[\d+:\d+\]$", "", body[3])
            assert name not in self.signals, f"two signals are named {name}"
            self.signals[name] = self._by_code.setdefault(body[2], Signal(int(body[1])))

    def _record_bits(self, code: str, bits: str) -> None:
        signal = self._by_code[code]
        bits = bits.lower()
        signal.record(self.end, bits.rjust(signal.width, "0" if bits[0] == "1" else bits[0]))


def _unescape(text: str) -> str:
    return text.encode().decode("unicode_escape").encode("latin-1").decode(errors="replace")
