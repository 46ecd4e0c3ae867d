"""The loaders, seen through `disasm`, whose comments give each address and byte."""

import random

from tests.support import ProgramTest
from tests.support.images import HEX_END, hex_record, s_record

DATA = hex_record(0x100, b"\1\2")
S_DATA = s_record(1, 0x100, b"\1\2")
LOADED = {0x100: 1, 0x101: 2}


class Loaders(ProgramTest):
    def loaded(self, name: str, content: str | bytes, place: str = "") -> dict[int, int]:
        self.write(name, content)
        contents = {}
        for line in self.z8wave("disasm", name + place).stdout.splitlines():
            if "; " in line:
                address, code = line.split("; ")[1].split("  ")[:2]
                contents.update(enumerate(bytes.fromhex(code), int(address, 16)))
        return contents

    def check_refusals(self, name: str, cases: list[tuple[str, int, str]]) -> None:
        for text, line, cause in cases:
            with self.subTest(text):
                self.write(name, text)
                self.refused("disasm", name, saying=[f"{name}:{line}: ", cause])

    def test_hex_records_of_every_length_in_any_order(self) -> None:
        generator = random.Random(1)
        blocks = [(256 * size, generator.randbytes(size)) for size in range(1, 256)]
        generator.shuffle(blocks)
        text = "".join(hex_record(*block) for block in blocks) + HEX_END
        self.assertTrue(self.loaded("a.hex", text) ==
                        {at: byte for start, data in blocks for at, byte in enumerate(data, start)})

    def test_hex_address_and_start_records(self) -> None:
        text = (hex_record(0, b"\x01\x00", 2) + hex_record(5, b"\7") + hex_record(0, b"\0\0", 4) + DATA +
                DATA + hex_record(0, bytes(4), 3) + hex_record(0, bytes(4), 5) + HEX_END)
        self.assertEqual(self.loaded("a.hex", text), {0x1005: 7, **LOADED})

    def test_the_old_hex_ending(self) -> None:
        self.assertEqual(self.loaded("a.hex", DATA + ":0000000000\n"), LOADED)

    def test_bad_hex(self) -> None:
        self.check_refusals("a.hex", [
            (DATA + ":0100000001FF\n" + HEX_END, 2, "bad checksum: the record has FF, but its bytes give FE"),
            (DATA + DATA[:9], 2, "cut short"), (DATA + DATA, 2, "no end record"),
            (DATA[:-1] + "00\n", 1, "too long"), (":02010000O102FA\n", 1, "hexadecimal digit"),
            (DATA + hex_record(0x101, b"\3"), 2, "conflicting data at 0101: 03 here, but 02 from line 1"),
            (hex_record(0xFFFF, b"\1\2"), 1, "past FFFF"), (hex_record(0, b"\0\1", 4) + DATA, 2, "past FFFF"),
            (DATA + HEX_END + DATA, 3, "after the end"), (DATA + ":0000000000\n" + DATA, 3, "after the end"),
            (hex_record(0, b"", 6), 1, "type 06"), (hex_record(0, b"\1", 2), 1, "holds 2 bytes"),
            (DATA + S_DATA, 2, "not an Intel HEX record"),
        ])

    def test_s_records_mixed_with_every_ending(self) -> None:
        body = s_record(0, 0, b"name") + S_DATA + s_record(2, 0x200, b"\3") + s_record(3, 0xFFFF, b"\4")
        for end in [s_record(7, 0), s_record(8, 0), s_record(9, 12), s_record(5, 3), s_record(6, 3),
                    s_record(5, 3) + s_record(9, 0)]:
            self.assertEqual(self.loaded("a.s19", body + end), {**LOADED, 0x200: 3, 0xFFFF: 4})

    def test_bad_s_records(self) -> None:
        self.check_refusals("a.s19", [
            (S_DATA[:-2] + "0\n", 1, "bad checksum"), (S_DATA, 1, "no end record"),
            (S_DATA + s_record(5, 2), 2, "counts 2 data records, but the file has 1"),
            (S_DATA + s_record(5, 1) + S_DATA, 3, "after the end"), (s_record(4, 0), 1, "S4"),
            (s_record(2, 0x10000, b"\1"), 1, "past FFFF"), ("S3030000FC\n", 1, "too short"),
        ])

    def test_content_tells_the_format(self) -> None:
        for name in ["a.txt", "a.rom", "a.s19", "a"]:
            self.assertEqual(self.loaded(name, DATA + HEX_END), LOADED)
        self.assertEqual(self.loaded("a.hex", (S_DATA + s_record(9, 0)).lower().encode("utf-16")), LOADED)
        self.check_refusals("a.txt", [("hello\n", 1, ".bin")])

    def test_an_address_places_a_binary_and_moves_the_others(self) -> None:
        self.assertEqual(self.loaded("a.BIN", b":\0", "@FFFE"), {0xFFFE: 0x3A, 0xFFFF: 0})
        self.refused("disasm", "a.BIN@FFFF", saying="past FFFF")
        self.assertEqual(self.loaded("a.hex", DATA + HEX_END, "@1000"), {0x1100: 1, 0x1101: 2})

    def test_an_empty_image_is_an_error(self) -> None:
        for name, text in [("a.hex", HEX_END), ("b.hex", ""), ("a.s19", s_record(9, 0)), ("a.bin", "")]:
            self.write(name, text)
            self.refused("disasm", name, saying=[name, "empty"])
