"""Board files for tests of memory timing."""

from tests.support.program import ProgramTest, Result

Section = dict[str, object]
Board = dict[str, Section]


def board_text(board: Board) -> str:
    """A number for a time, or for the glue's delay, is in nanoseconds."""
    timed = ("decode", "gate", "buffer", "wait")
    lines = []
    for heading, keys in board.items():
        lines.append(f"[{heading}]")
        for key, value in keys.items():
            is_time = not isinstance(value, str) and (key in timed or key.startswith("t"))
            lines.append(f"{key} = {value}{'ns' if is_time else ''}")
    return "\n".join(lines) + "\n"


class BoardTest(ProgramTest):
    def timing(self, board: Board, *options: object, status: int | None = None) -> Result:
        self.write("board.ini", board_text(board))
        result = self.run_json("timing", "--board", "board.ini", *options, status=status)
        self.assertEqual(result.report["ok"], not result.violations())
        return result
