"""Past each limit of docs/limits.md the refusal is clear, within a cap on memory and time."""

import re
import resource

from tests.support import PROGRAM, ProgramTest

# A sanitizer reserves terabytes of addresses, and is many times slower.
SANITIZED = re.search(rb"__[at]san_init", PROGRAM.read_bytes()) is not None
MEMORY_CAP = resource.RLIM_INFINITY if SANITIZED else 400 << 20
CPU_CAP_S = 60 if SANITIZED else 5

ASSEMBLE = "asm {} -o out.hex"


def apply_caps() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP_S, CPU_CAP_S))


def numbered(line: str, count: int) -> str:
    return "".join(line.format(n) for n in range(count))


class Limits(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("idle.s", "\torg 0Ch\nhere:\tjr here\n")

    def assert_refusals(self, command: str, name: str, cases: dict[str, str]) -> None:
        """Each case is what the refusal must say, and the file."""
        for saying, content in cases.items():
            with self.subTest(saying):
                self.write(name, content)
                self.refused(*command.format(name).split(), saying=[name, saying],
                             preexec_fn=apply_caps)

    def test_an_endless_file_of_any_kind(self) -> None:
        for name, command in {
            "a.hex": "run {}", "a.bin": "run {}", "a.s": ASSEMBLE, "a.bas": "run --chip z8671 {}",
            "board.ini": "timing --board {}", "parts.ini": "list parts --parts {}",
            "a.txt": "run idle.s --stimulus {}", "typed.txt": "run idle.s --serial-in {}",
            "a.vcd": "check {}", "a.csv": "check {}",
        }.items():
            with self.subTest(name):
                (self.folder / name).symlink_to("/dev/zero")
                self.refused(*command.format(name).split(), saying=name, preexec_fn=apply_caps)

    def test_source(self) -> None:
        doubling = "".join(f"m{n + 1} macro\n m{n}\n m{n}\n endm\n" for n in range(40))
        self.assert_refusals(ASSEMBLE, "deep.s", {
            "1048576 bytes": ";" * (2 << 20),
            "256": " db " + "(" * 100000 + "1" + ")" * 100000,
            "64": " if 1\n" * 1000,
            "include": ' include "deep.s"\n',
            "127": "a" * 128 + ": nop",
            "lines": f"m0 macro\n endm\n{doubling} m40\n",
        })

    def test_board(self) -> None:
        self.assert_refusals("timing --board {}", "board.ini", {
            "32": numbered("[memory m{0}]\ntype = ram\nrange = {0}00-{0}FF\n", 33),
            "64": "[pins]\n" + "wire = P20 P21\n" * 65,
            "63": f"[memory {'m' * 64}]\ntype = ram\nrange = 0-FF\n",
            "256": "[pins]\n" + "pull_up = P20\n" * 257,
        })
        self.assert_refusals("list parts --parts {}", "parts.ini", {
            "4096": numbered("[part P{}X]\ntype = rom\n", 4097),
        })

    def test_stimulus(self) -> None:
        self.assert_refusals("run idle.s --stimulus {}", "steps.txt", {
            "1000000 s": "1000001s P20=1\n",
            "4096": f'expect "{"a" * 4097}"\n',
        })

    def test_recording(self) -> None:
        self.assert_refusals("check {}", "wide.vcd", {
            "256": "$scope module a $end\n" * 300,
            "1024": f"$var wire 1 ! {'a' * 1025} $end\n",
            "1048576": "$var wire 4000000000 ! AS_n $end\n",
        })
        self.assert_refusals("check {}", "wide.csv", {
            "4096": f"Time [s]{numbered(',c{}', 5000)}\n0{',0' * 5000}\n",
        })
