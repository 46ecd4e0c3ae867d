"""The commands that a Markdown page shows in its ```console blocks."""

import re
import textwrap
from dataclasses import dataclass

BLOCK = re.compile(r"^ *```console\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
OMISSION = "..."


@dataclass
class ShownCommand:
    command: str
    output: str  # a line of "..." stands for any lines

    @property
    def status(self) -> int:
        stated = re.search(r"# exits (\d+)$", self.command)
        return int(stated[1]) if stated else 0

    def shows(self, real_output: str) -> bool:
        shown, real = (text.replace("\r", "").rstrip().splitlines()
                       for text in (self.output, real_output))
        pattern = "".join(r"(?:.*\n)*?" if line.strip() == OMISSION
                          else re.escape(line.rstrip()) + r"\n" for line in shown)
        return re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in real)) is not None


def shown_commands(page: str) -> list[ShownCommand]:
    commands = []
    for block in BLOCK.findall(page):
        before, *parts = COMMAND.split(textwrap.dedent(block))
        if before.strip():
            raise ValueError(f"a console block must begin with '$ ', not {before!r}")
        commands += map(ShownCommand, parts[::2], parts[1::2])
    return commands
