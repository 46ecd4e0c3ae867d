"""Every text format gives the same result however it was saved, wherever, and in any locale."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from tests.support import ProgramTest
from tests.support.sample_files import SAMPLES, Sample

WAYS_TO_SAVE: dict[str, Callable[[str], bytes]] = {
    "Notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "old Macintosh": lambda text: text.replace("\n", "\r").encode("mac-roman"),
    "DOS editor": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "no last newline": lambda text: text.rstrip().encode(),
    "padded": lambda text: text.encode() + bytes(200),
    "indented and spaced": lambda text: ("\n  " + text.replace("\n", " \n\n\t")).encode(),
    "upper case": lambda text: text.upper().encode(),
}
ODD_PATH = "d'été $HOME/-a;b \"c\" %s"


class SavedFiles(ProgramTest):
    def result(self, sample: Sample, content: bytes, stem: str = "plain", **options: object) -> str:
        name = stem + sample.extension
        self.write(name, content)
        result = self.z8wave(*sample.arguments(name), **options)
        return re.sub(rf"{re.escape(name)}(:\d+)?", "FILE", result.stdout + result.stderr)

    def test_however_it_was_saved(self) -> None:
        for sample in SAMPLES:
            text = sample.text(20)
            expected = self.result(sample, text.encode())
            for way, save in WAYS_TO_SAVE.items():
                with self.subTest(sample.name, way=way):
                    self.assertEqual(self.result(sample, save(text)).lower(), expected.lower())

    def test_wherever_and_in_any_locale(self) -> None:
        """Turkish has both a decimal comma and its own idea of a capital i."""
        if not Path("/usr/share/i18n/locales/tr_TR").exists():
            self.skipTest("the locales package is not installed")
        self.tool("localedef", "-i", "tr_TR", "-f", "ISO-8859-9", self.folder / "tr_TR")
        turkish = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": "tr_TR"}
        self.assertEqual(self.tool("locale", "decimal_point", env=turkish), ",\n")
        for sample in SAMPLES:
            with self.subTest(sample.name):
                content = sample.text(20).upper().encode()
                self.assertEqual(self.result(sample, content, ODD_PATH, env=turkish),
                                 self.result(sample, content))

    def test_outputs_take_odd_paths(self) -> None:
        self.write(ODD_PATH + ".s", "\torg 0Ch\nhere:\tjr here\n")
        self.z8wave("run", ODD_PATH + ".s", "--for", "20us", "-o", ODD_PATH + ".fst",
                    "--json", ODD_PATH + ".json", "--log", ODD_PATH + ".log")
        written = {path.suffix for path in (self.folder / ODD_PATH).parent.iterdir()}
        self.assertEqual(written, {".s", ".fst", ".gtkw", ".json", ".log"})
        self.assertIn("AS_n", self.tool("fst2vcd", ODD_PATH + ".fst"))
