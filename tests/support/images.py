"""Intel HEX and S-records, written and read independently of the program."""

from tests.support.program import ProgramTest

HEX_END = ":00000001FF\n"


def hex_record(address: int, data: bytes, kind: int = 0) -> str:
    record = bytes([len(data), address >> 8, address & 255, kind]) + data
    return f":{record.hex()}{-sum(record) % 256:02x}\n".upper()


def s_record(kind: int, address: int, data: bytes = b"") -> str:
    width = {2: 3, 6: 3, 8: 3, 3: 4, 7: 4}.get(kind, 2)
    record = bytes([width + len(data) + 1]) + address.to_bytes(width, "big") + data
    return f"S{kind}{record.hex()}{~sum(record) % 256:02x}\n".upper()


def hex_contents(text: str) -> dict[int, int]:
    """The byte at each address."""
    records = [bytes.fromhex(line[1:]) for line in text.split()]
    assert all(sum(record) % 256 == 0 for record in records), "bad checksum"
    return {(record[1] << 8 | record[2]) + i: byte
            for record in records if record[3] == 0 for i, byte in enumerate(record[4:-1])}


class AssemblerTest(ProgramTest):
    def assembled(self, path: object, *options: object) -> dict[int, int]:
        return hex_contents(self.z8wave("asm", path, "-o", "-", *options).stdout)

    def assert_code(self, source: str, code: str, *options: object) -> None:
        """`code` is the bytes in hexadecimal, in the order of their addresses."""
        contents = self.assembled(self.write("a.s", source), *options)
        self.assertEqual(bytes(contents.values()).hex(" "), bytes.fromhex(code).hex(" "))

    def assert_error(self, source: str, line: int, saying: str, *options: object) -> None:
        self.write("a.s", source)
        self.refused("asm", "a.s", "-o", "a.hex", *options, saying=[f"a.s:{line}: ", saying])
