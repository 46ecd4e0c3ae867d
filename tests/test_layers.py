"""Includes name their file from the root, and point only downward."""

import re
import unittest

from tests.support import ROOT

MAY_INCLUDE = {
    "pins": {"pins"},
    "timing": {"pins", "timing"},
    "waveforms": {"pins", "waveforms"},
    "sim": {"pins", "timing", "waveforms", "sim"},
}


class Layers(unittest.TestCase):
    def test_includes_point_only_downward(self) -> None:
        wrong = []
        for layer, allowed in MAY_INCLUDE.items():
            sources = [p for p in (ROOT / layer).rglob("*") if p.suffix in (".c", ".h", ".def")]
            self.assertTrue(sources)
            for source in sources:
                text = source.read_text(encoding="utf-8")
                wrong += [f"{source.relative_to(ROOT)} includes {name}"
                          for name in re.findall(r'^\s*#\s*include\s*"(.+)"', text, re.MULTILINE)
                          if name.split("/")[0] not in allowed or ".." in name]
        self.assertEqual(wrong, [])
