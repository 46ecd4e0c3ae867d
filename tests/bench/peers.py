"""The other simulators, made ready to be timed."""

import shutil
from collections.abc import Callable

from tests.bench.measure import PROGRAMS, Bench
from tests.support import PROGRAM

MAME_OPTIONS = """-noreadconfig -video none -sound none -nothrottle -noplugins -skip_gameinfo
    -nohttp -output none -keyboardprovider none -mouseprovider none -joystickprovider none
    -lightgunprovider none -uifontprovider none -frameskip 10 -samplerate 1000""".split()

# With these MAME needs no display and opens no socket.
MAME_ENVIRONMENT = {
    "SDL_VIDEODRIVER": "offscreen", "SDL_AUDIODRIVER": "dummy",
    "SDL_VIDEO_EGL_DRIVER": "none", "SDL_VIDEO_GL_DRIVER": "none",
    "SDL_RENDER_DRIVER": "software", "SDL_FRAMEBUFFER_ACCELERATION": "0",
    "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
}


def mame_timer(bench: Bench, seconds: int) -> Callable[[], float]:
    """busy.hex on the jtc driver: an 8 MHz Z8 with 2K of ROM on the chip, and RAM at E000h."""
    roms = bench.folder / "roms/jtc"
    roms.mkdir(parents=True, exist_ok=True)
    (roms / "os2k_0800.bin").write_bytes(b"\xff" * 2048)
    bench.run([PROGRAM, "run", PROGRAMS / "busy.hex", "--dump", f"0-7FF={roms}/u883rom.bin"])
    command = [shutil.which("mame") or "/usr/games/mame", "jtc", "-rompath", "roms",
               "-seconds_to_run", seconds, *MAME_OPTIONS]
    return bench.timer(command, env={**MAME_ENVIRONMENT, "HOME": str(bench.folder)})


def simavr_timer(bench: Bench) -> Callable[[], float]:
    """It writes toggle.vcd."""
    bench.run(["avr-gcc", "-mmcu=atmega328", "-Os", "-I/usr/include/simavr/avr",
               PROGRAMS / "toggle.avr.c", "-o", "toggle.elf",
               "-Wl,--undefined=_mmcu,--section-start=.mmcu=0x910000"])
    return bench.timer(["simavr", "toggle.elf"])


def libfst_timer(bench: Bench, waveform: str) -> Callable[[], float]:
    command = [PROGRAM.parent / "tests/bench/libfst_alone", waveform, "alone.fst"]
    return lambda: float(bench.run(command))
