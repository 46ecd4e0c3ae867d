"""One function a row of the benchmark."""

import json
from collections.abc import Callable, Iterator

from tests.bench.measure import PROGRAMS, Bench, BenchError, Figure, count_changes, simulate
from tests.bench.peers import libfst_timer, mame_timer, simavr_timer
from tests.support import PROGRAM
from tests.support.sample_files import SAMPLES

Figures = Iterator[Figure]

# The first keeps mostly to on-chip ROM; every cycle of the second is a bus transfer.
TRACED_PROGRAMS = ("busy.hex", "external.s")
PINS_ONLY = ("--signals", "bus,ports")
FLAT = 1.25


def speed(simulated: float, taken: float) -> str:
    return f"{simulated / taken:.4g} x real time"


def untraced(bench: Bench) -> Figures:
    seconds = int(bench.scaled(600))
    ours, start_up, whole = bench.best(bench.timer(simulate("busy.hex", seconds)),
                                       mame_timer(bench, 1), mame_timer(bench, seconds + 1))
    if whole <= start_up:
        raise BenchError("MAME's run cannot be told from its start-up; is the machine busy?")
    yield Figure("busy.hex, untraced", speed(seconds, ours),
                 f"MAME {speed(seconds, whole - start_up)}", (whole - start_up) / ours, " x", 2)


def external(bench: Bench) -> Figures:
    seconds = bench.scaled(200)
    ours, busy = bench.best_times(simulate("external.s", seconds), simulate("busy.hex", seconds))
    yield Figure("external.s, untraced", speed(seconds, ours), f"busy.hex {speed(seconds, busy)}",
                 busy / ours, " x", 0.5)


def checks(bench: Bench) -> Figures:
    seconds = bench.scaled(200)
    ideal_board = simulate("external.s", seconds)
    real, ideal = bench.best_times([*ideal_board, "--board", PROGRAMS / "real-parts.ini"],
                                   ideal_board)
    yield Figure("external.s, real parts checked", f"{real:.3f} s", f"ideal parts {ideal:.3f} s",
                 real / ideal, " x", at_most=1.1)


def handshake(bench: Bench) -> Figures:
    seconds = bench.scaled(20)
    [taken] = bench.best_times(simulate("handshake.s", seconds, "--board",
                                        PROGRAMS / "handshake.ini", "--json", "out.json"))
    report = json.loads((bench.folder / "out.json").read_bytes())
    moved = max((row["count"] for row in report["checks"] if row["symbol"] == "TdDO(DAV)"), default=0)
    if moved < 10000 * seconds:
        raise BenchError(f"the handshake was not busy: it moved {moved} bytes")
    yield Figure(f"Handshake at {moved / seconds / 1000:.0f} kB/s, untraced", speed(seconds, taken),
                 "the real chip", seconds / taken, " x", 20)


def super8(bench: Bench) -> Figures:
    seconds = bench.scaled(60)
    [taken] = bench.best_times(simulate("super8.s", seconds, "--chip", "z8800", "--clock", "20MHz"))
    yield Figure("Super8 at 20 MHz, untraced", speed(seconds, taken), "the real chip",
                 seconds / taken, " x", 40)


def vcd(bench: Bench) -> Figures:
    [taken] = bench.best(simavr_timer(bench))
    simavr = count_changes(bench.folder / "toggle.vcd") / taken / 1e6
    for program in TRACED_PROGRAMS:
        [taken] = bench.best_times(simulate(program, bench.scaled(2), *PINS_ONLY, "-o", "out.vcd"))
        ours = count_changes(bench.folder / "out.vcd") / taken / 1e6
        yield Figure(f"{program} to VCD, bus,ports", f"{ours:.1f} M changes/s",
                     f"simavr {simavr:.2f} M changes/s", ours / simavr, " x", 10)


def fst(bench: Bench) -> Figures:
    for program in TRACED_PROGRAMS:
        command = simulate(program, bench.scaled(1), "-o")
        bench.run([*command, "changes.fst"])
        ours, alone = bench.best(bench.timer([*command, "out.fst"]),
                                 libfst_timer(bench, "changes.fst"))
        yield Figure(f"{program} to FST, default signals", f"{ours:.3f} s",
                     f"libfst alone {alone:.3f} s", ours / alone, " x", at_most=1.15)


def realtime(bench: Bench) -> Figures:
    seconds = bench.scaled(2)
    for program in TRACED_PROGRAMS:
        [taken] = bench.best_times(simulate(program, seconds, *PINS_ONLY, "-o", "out.fst"))
        yield Figure(f"{program} to FST, bus,ports", speed(seconds, taken), "the real chip",
                     seconds / taken, " x", 1)


def late(bench: Bench) -> Figures:
    traced, plain = bench.best_times(simulate("busy.hex", 0.001, "--from", "60s", "-o", "out.fst"),
                                     simulate("busy.hex", 60))
    yield Figure("1 ms of trace, --from 60s", f"{traced:.3f} s", f"untraced {plain:.3f} s",
                 traced / plain, " x", at_most=1.1)


def memory(bench: Bench) -> Figures:
    (bench.folder / "discarded.vcd").symlink_to("/dev/null")
    for kind, output in (("FST", "out.fst"), ("VCD", "discarded.vcd")):
        short, long = (bench.peak_megabytes(simulate("busy.hex", bench.scaled(n), "-o", output))
                       for n in (1, 10))
        work = f"Peak memory, {bench.scaled(10):g} s of {kind}"
        yield Figure(work, f"{long:.1f} MB", "", long, " MB", at_most=100)
        yield Figure(work, f"{long:.1f} MB", f"a tenth as long {short:.1f} MB", long / short, " x",
                     at_most=FLAT)


def check(bench: Bench) -> Figures:
    def record(seconds: float) -> float:
        bench.run(simulate("external.s", seconds, *PINS_ONLY, "-o", "capture.vcd"))
        return (bench.folder / "capture.vcd").stat().st_size / 1e6

    command: list[object] = [PROGRAM, "check", "capture.vcd", "--clock", "8MHz"]
    seconds = bench.scaled(100) / record(0.05) * 0.05
    size = record(seconds)
    ours, converter = bench.best_times(command, ["vcd2fst", "capture.vcd", "out.fst"])
    yield Figure(f"check, {size:.0f} MB of VCD", f"{size / ours:.0f} MB/s",
                 f"vcd2fst {size / converter:.0f} MB/s", converter / ours, " x", 1)
    small = bench.peak_megabytes(command)
    size = record(10 * seconds)
    large = bench.peak_megabytes(command)
    yield Figure(f"check, peak memory at {size:.0f} MB", f"{large:.1f} MB",
                 f"a tenth the size {small:.1f} MB", large / small, " x", at_most=FLAT)


def readers(bench: Bench) -> Figures:
    for sample in SAMPLES:
        commands: list[list[object]] = []
        for name, count in (("usual", sample.usual_count), ("large", 10 * sample.usual_count)):
            path = bench.folder / (name + sample.extension)
            path.write_text(sample.text(count), encoding="utf-8")
            commands.append([PROGRAM, *sample.arguments(path.name)])
        usual, large = bench.best_times(*commands)
        yield Figure(f"Reading {sample.name}, {10 * sample.usual_count} items", f"{large:.3f} s",
                     f"a tenth as many {usual:.3f} s", large / usual, " x", at_most=15)


# Each row, with the groups of .ci/deps that it needs.
ROWS: dict[Callable[[Bench], Figures], list[str]] = {
    untraced: ["mame"], external: [], checks: [], handshake: [], super8: [], vcd: ["simavr"],
    fst: [], realtime: [], late: [], memory: ["bench"], check: ["bench", "view"], readers: [],
}
