"""Runs the program under test, in a folder of each test's own."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tests.support.vcd import Vcd

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("Z8WAVE", ROOT / "build/z8wave")).resolve()
TIMEOUT_S = 120

Json = dict[str, Any]


@dataclass
class Result:
    status: int
    output: bytes  # standard output, untouched
    stderr: str
    report: Json = field(default_factory=dict)  # from run_json

    @property
    def stdout(self) -> str:
        return self.output.decode(errors="replace")

    def check(self, device: str, symbol: str) -> Json:
        """The report's one row for this device and symbol."""
        rows = self.report["checks"]
        found = [row for row in rows if (row["device"], row["symbol"]) == (device, symbol)]
        if len(found) != 1:
            names = [f"{row['device']} {row['symbol']}" for row in rows]
            raise AssertionError(f"{len(found)} rows for {device} {symbol} among {names}")
        return found[0]

    def violations(self) -> set[tuple[str, str]]:
        """The (device, symbol) of each row that failed."""
        rows = self.report["checks"]
        return {(row["device"], row["symbol"]) for row in rows if row["violations"]}


class ProgramTest(unittest.TestCase):
    """Commands run in `self.folder`, so tests name their files by relative paths."""

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="z8wave-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def vcd(self, name: str) -> Vcd:
        return Vcd(self.read(name))

    def z8wave(self, *arguments: object, status: int | None = 0, stdin: str | bytes = b"",
               **options: Any) -> Result:
        """Runs it and asserts its exit status, unless None. `options` go to subprocess.run."""
        options = {"cwd": self.folder, "timeout": TIMEOUT_S, "stdout": subprocess.PIPE, **options}
        done = subprocess.run([PROGRAM, *map(str, arguments)], stderr=subprocess.PIPE, check=False,
                              input=stdin.encode() if isinstance(stdin, str) else stdin, **options)
        result = Result(done.returncode, done.stdout or b"", done.stderr.decode(errors="replace"))
        self.assertIn(result.status, (0, 1, 2) if status is None else (status,),
                      f"z8wave {' '.join(map(str, arguments))}\n"
                      f"{result.stdout[-2000:]}{result.stderr[-4000:]}")
        return result

    def run_json(self, *arguments: object, **options: Any) -> Result:
        """As z8wave, with the JSON report in the result."""
        path = self.folder / "report.json"
        path.unlink(missing_ok=True)
        result = self.z8wave(*arguments, "--json", path, **options)
        self.assertTrue(path.exists(), f"no report was written: {result.stderr}")
        result.report = json.loads(path.read_bytes())
        return result

    def refused(self, *arguments: object, saying: str | list[str], **options: Any) -> Result:
        """Asserts exit status 2 and one line on standard error that holds each given text."""
        result = self.z8wave(*arguments, status=2, **options)
        self.assertRegex(result.stderr, r"\Az8wave: [^\n]+\n\Z")
        for text in [saying] if isinstance(saying, str) else saying:
            self.assertIn(text, result.stderr)
        return result

    def firmware(self, relative: str) -> Path:
        """A file or folder of the public firmware; skips the test if it is not there."""
        if not os.environ.get("Z8WAVE_FIRMWARE"):
            self.skipTest("Z8WAVE_FIRMWARE is not set")
        path = Path(os.environ["Z8WAVE_FIRMWARE"]).resolve() / relative
        if not path.exists():
            self.skipTest(f"{relative} is not in Z8WAVE_FIRMWARE")
        return path

    def tool(self, name: str, *arguments: object, **options: Any) -> str:
        """The standard output of another program; skips the test if it is not installed."""
        if shutil.which(name) is None:
            self.skipTest(f"{name} is not installed")
        done = subprocess.run([name, *map(str, arguments)], capture_output=True, check=False,
                              **{"cwd": self.folder, "timeout": TIMEOUT_S, **options})
        self.assertEqual(done.returncode, 0, done.stderr.decode(errors="replace"))
        return done.stdout.decode(errors="replace")
