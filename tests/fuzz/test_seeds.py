"""Replays each fuzz target's seeds, among which are its earlier findings."""

from tests.support import PROGRAM, ROOT, ProgramTest


class Seeds(ProgramTest):
    def test_every_target_survives_its_seeds(self) -> None:
        for source in sorted(ROOT.glob("tests/fuzz/fuzz_*.c")):
            with self.subTest(source.stem):
                seeds = sorted((source.parent / "seeds" / source.stem.removeprefix("fuzz_")).glob("*"))
                target = PROGRAM.parent / "tests/fuzz" / source.stem
                self.assertTrue(seeds, "the target has no seeds")
                self.assertTrue(target.exists(), "'make test' builds the target")
                self.tool(str(target), *seeds)
