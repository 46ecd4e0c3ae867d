#!/usr/bin/env python3
"""Runs the cmocka programs and the end-to-end modules, several at a time."""

import argparse
import os
import re
import signal
import subprocess
import sys
import time
import unittest
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIMEOUT_S = 600

# A sanitizer's finding must not pass for exit status 1, a violation.
SANITIZER_OPTIONS = {
    "ASAN_OPTIONS": "exitcode=99",
    "UBSAN_OPTIONS": "exitcode=99:halt_on_error=1:print_stacktrace=1",
    "TSAN_OPTIONS": "exitcode=99:halt_on_error=1",
}


@dataclass
class Outcome:
    name: str
    passed: int
    failed: int
    skipped: int
    seconds: float
    output: str


def summary(passed: int, failed: int, skipped: int) -> str:
    return f"{passed} passed, {failed} failed, {skipped} skipped"


def run_module(path: str) -> int:
    """Runs in a process of its own, and ends with a summary for the parent to read."""
    sys.path[0] = str(ROOT)
    module = ".".join(Path(path).with_suffix("").parts)
    result = unittest.TextTestRunner().run(unittest.defaultTestLoader.loadTestsFromName(module))

    def count(entries: list[tuple[unittest.TestCase, str]]) -> int:
        return len({getattr(test, "test_case", test).id() for test, _ in entries})

    failed, skipped = count(result.failures + result.errors), count(result.skipped)
    print(summary(max(result.testsRun - failed - skipped, 0), failed, skipped))
    return 0 if result.wasSuccessful() else 1


def count_results(source: Path, output: str) -> list[int]:
    if source.suffix == ".py":
        lines = re.findall(r"^(\d+) passed, (\d+) failed, (\d+) skipped$", output, re.MULTILINE)
        return [int(number) for number in lines[-1]] if lines else [0, 0, 0]
    started, passed = output.count("[ RUN      ]"), output.count("[       OK ]")
    skipped = sum(map(int, re.findall(r"\[  SKIPPED \] (?:\w+: )?(\d+) test", output)))
    return [passed, started - passed - skipped, skipped]


def execute(command: list[str], environment: dict[str, str]) -> tuple[int, str]:
    try:
        with subprocess.Popen(command, cwd=ROOT, env=environment, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              errors="replace") as process:
            try:
                output = process.communicate(timeout=TIMEOUT_S)[0]
            except subprocess.TimeoutExpired:
                process.send_signal(signal.SIGKILL)
                return 1, f"still running after {TIMEOUT_S} s\n"
            return process.returncode, output
    except OSError as error:
        return 1, f"{error}; 'make test' builds it\n"


def run_suite(source: Path, build: Path) -> Outcome:
    if source.suffix == ".py":
        command = [sys.executable, "-B", __file__, "--module", str(source)]
    else:
        command = [str(build / source.with_suffix(""))]
    start = time.monotonic()
    status, output = execute(
        command, {**SANITIZER_OPTIONS, "Z8WAVE": str(build / "z8wave"), **os.environ})
    passed, failed, skipped = count_results(source, output)
    if status != 0 or passed + skipped == 0:
        failed = max(failed, 1)
    return Outcome(str(source), passed, failed, skipped, time.monotonic() - start, output)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only files whose path holds one of these")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--module", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.module:
        return run_module(arguments.module)

    # Under nohup, or in the background, these are ignored, and every test would inherit that.
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)

    # The end-to-end modules take longest, so they start first.
    found = sorted(ROOT.glob("tests/**/test_*.py")) + sorted(ROOT.glob("tests/**/test_*.c"))
    sources = [path.relative_to(ROOT) for path in found]
    for name in arguments.names:
        if not any(name in str(source) for source in sources):
            parser.error(f"no test file has '{name}' in its path")
    if arguments.names:
        sources = [s for s in sources if any(name in str(s) for name in arguments.names)]

    outcomes = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        build = arguments.build.resolve()
        for future in as_completed([pool.submit(run_suite, source, build) for source in sources]):
            outcome = future.result()
            outcomes.append(outcome)
            skipped = f", {outcome.skipped} skipped" if outcome.skipped else ""
            print(f"{outcome.output if outcome.failed else ''}{'FAIL' if outcome.failed else 'ok':4} "
                  f"{outcome.name} ({outcome.passed}{skipped}, {outcome.seconds:.1f} s)", flush=True)
    failed = sum(outcome.failed for outcome in outcomes)
    print(summary(sum(o.passed for o in outcomes), failed, sum(o.skipped for o in outcomes)))
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
