"""A valid file of any length in each text format, and the command that reads it."""

from collections.abc import Callable
from dataclasses import dataclass

# At 000C: jr $
IDLE_LOOP = {0x0C: 0x8B, 0x0D: 0xFE}


def _image_bytes(count: int) -> list[tuple[int, int]]:
    return [(address, IDLE_LOOP.get(address, address % 251)) for address in range(count)]


def intel_hex(count: int) -> str:
    records = [bytes([1, at >> 8, at & 255, 0, value]) for at, value in _image_bytes(count)]
    return "".join(f":{r.hex()}{-sum(r) % 256:02x}\n" for r in records).upper() + ":00000001FF\n"


def s_records(count: int) -> str:
    records = [bytes([4, at >> 8, at & 255, value]) for at, value in _image_bytes(count)]
    return "".join(f"S1{r.hex()}{~sum(r) % 256:02x}\n" for r in records).upper() + "S9030000FC\n"


def source(count: int) -> str:
    lines = (f"at{n}:\tjr at{n + 1} ; 1,5 µs\n" for n in range(count))
    return f"\torg 0Ch\n{''.join(lines)}at{count}:\tjr at{count}\n"


def board(count: int) -> str:
    return ("[cpu]\nclock = 7,3728 MHz\n[memory ram]\ntype = 'ram'\nrange = 8000-FFFF\n"
            "tACC = 0.15 µs\n[pins]\n" + "pull_up = P20 ; côté clavier\n" * count)


def parts(count: int) -> str:
    return "".join(f"[part MINE{n}X]\ntype = rom\ntACC = 0.1 µs\n" for n in range(count))


def stimulus(count: int) -> str:
    return "".join(f"+2µs P20={n % 2} # étape\n" for n in range(count)) + "stop\n"


def _strobe_edges(count: int) -> list[tuple[int, int]]:
    """AS of an idle Z8 at 8 MHz: (nanoseconds, level)."""
    return [(0, 1)] + [(750 * n + 125 * (level + 1), level) for n in range(count) for level in (0, 1)]


def vcd(count: int) -> str:
    return ("$comment relevé $end\n$timescale 1 ns $end\n$var wire 1 ! AS_n $end\n"
            "$enddefinitions $end\n" + "".join(f"#{at}\n{to}!\n" for at, to in _strobe_edges(count)))


def csv(count: int) -> str:
    return "Time [s],AS_n\n" + "".join(f"{at / 1e9:.9f},{to}\n" for at, to in _strobe_edges(count))


def basic(count: int) -> str:
    return "".join(f"{n + 1} PRINT {n}\n" for n in range(count))


@dataclass
class Sample:
    name: str
    extension: str
    text: Callable[[int], str]
    usual_count: int
    command: str

    def arguments(self, path: str) -> list[str]:
        return [word.format(path) for word in self.command.split()]


CHECK = "check {} --clock 8MHz --resolution 1ns"
SAMPLES = [
    Sample("Intel HEX", ".hex", intel_hex, 6500, "run {} --for 20us --dump 0-F=-"),
    Sample("S-records", ".s19", s_records, 6500, "run {} --for 20us --dump 0-F=-"),
    Sample("source", ".s", source, 3000, "run {} --for 20us --dump 0-F=-"),
    Sample("a board", ".ini", board, 25, "timing --board {}"),
    Sample("parts", ".ini", parts, 200, "list parts --parts {}"),
    Sample("a stimulus", ".txt", stimulus, 20000, "run --chip z8671 --stimulus {}"),
    Sample("VCD", ".vcd", vcd, 100000, CHECK),
    Sample("CSV", ".csv", csv, 100000, CHECK),
    Sample("BASIC", ".bas", basic, 20, "run --chip z8671 {} --for 100s"),
]
