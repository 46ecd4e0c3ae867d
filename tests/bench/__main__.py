"""Measures z8wave beside its peers, and prints a Markdown table. See docs/performance.md."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.bench.measure import Bench, BenchError
from tests.bench.rows import ROWS
from tests.support import PROGRAM, ROOT

COLUMNS = {"Work": 40, "z8wave": 18, "Beside": 28, "Figure": 8, "Target": 9, "Verdict": 7}


def print_cells(*cells: str) -> None:
    print("|", " | ".join(map(str.ljust, cells, COLUMNS.values())), "|", flush=True)


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    return (f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores, "
            f"load average {os.getloadavg()[0]:.1f}")


def main() -> int:
    by_name = {row.__name__: row for row in ROWS}
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"of {', '.join(by_name)}; all by default")
    parser.add_argument("--quick", action="store_true", help="a tenth of the work, and only once")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(by_name):
        parser.error(f"no row is named {min(unknown)}; the rows are {', '.join(by_name)}")
    rows = [by_name[name] for name in arguments.rows or by_name]
    groups = [group for row in rows for group in ROWS[row]]
    if subprocess.run([ROOT / ".ci/deps", *groups], check=False).returncode != 0:
        return 2

    print(f"{describe_machine()}{'; quick, so rough' if arguments.quick else ''}\n")
    print_cells(*COLUMNS)
    print_cells(*("-" * width for width in COLUMNS.values()))
    verdicts, errors = [], 0
    for row in rows:
        with tempfile.TemporaryDirectory(prefix="bench-", dir=PROGRAM.parent) as folder:
            try:
                for figure in row(Bench(Path(folder), arguments.quick)):
                    verdicts.append(figure.met)
                    print_cells(figure.work, figure.ours, figure.beside,
                                f"{figure.value:.2f}{figure.unit}", figure.target,
                                "met" if figure.met else "MISSED")
            except BenchError as error:
                print(f"{row.__name__}: {error}", file=sys.stderr)
                errors += 1
    print(f"\n{sum(verdicts)} of {len(verdicts)} targets met"
          f"{f'; {errors} rows could not be measured' if errors else ''}")
    return 2 if errors else 0


if __name__ == "__main__":
    sys.exit(main())
