"""Conversations with BASIC/Debug through the UART's pins."""

from tests.support.program import ProgramTest, Result

Dialogue = list[tuple[str, str]]  # each line typed, and what follows its echo


def board(*ram_ranges: str, switch: int = 2, more: str = "") -> str:
    rams = (f"[memory ram{n}]\ntype = ram\nrange = {span}\n" for n, span in enumerate(ram_ranges))
    return (f"[cpu]\nchip = z8671\n{''.join(rams)}"
            f"[memory switch]\ntype = rom\nrange = FFFD-FFFD\nfill = {switch}\n{more}")


USUAL_BOARD = board("0800-17FF")


def error(number: int, line: int | None = None) -> str:
    return f"\r\n{number}!\a{'' if line is None else f' AT {line}'}\r\n:"


def stored(*lines: str) -> Dialogue:
    return [(line, ":") for line in lines]


def keys_of(lines: list[str]) -> str:
    return "".join(line + "\r" for line in lines)


class BasicTest(ProgramTest):
    maxDiff = None

    def type(self, keys: str | bytes, *arguments: object, on: str = USUAL_BOARD) -> Result:
        """Runs until everything has been typed and answered."""
        self.write("board.ini", on)
        self.write("keys.txt", keys)
        return self.run_json("run", "--board", "board.ini", "--serial-in", "keys.txt", *arguments)

    def converse(self, dialogue: Dialogue, *arguments: object, on: str = USUAL_BOARD,
                 first: str = ":") -> Result:
        result = self.type(keys_of([line for line, _ in dialogue]), *arguments, on=on)
        self.assertEqual(result.stdout,
                         first + "".join(f"{line}\r\r\n{reply}" for line, reply in dialogue))
        return result

    def prints(self, lines: dict[str, object]) -> None:
        """Each line prints its value, on a line of its own."""
        self.converse([(line, f"{value}\r\n:") for line, value in lines.items()])
