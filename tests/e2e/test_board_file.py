"""Board and part files that are wrong, and what `list` shows."""

from tests.support.boards import BoardTest

RAM = "[memory ram]\ntype = ram\nrange = 1000-1FFF\n"
SINK = "[handshake a]\nport = P2\nrole = sink\n"

# The file, the line at fault, and what the message must say.
BAD_BOARDS = [
    ("[memroy rom]\n", 1, "did you mean [memory]?"),
    ("[cpu]\nclok = 8MHz\n", 2, "did you mean clock?"),
    ("[memory m]\ntype = ram\nrnage = 0-1\n", 3, "did you mean range?"),
    ("[terminal]\ncolour = green\n", 2, "its keys are baud"),
    ("[cpu]\n[latch]\n[CPU]\n", 3, "already on line 1"),
    ("[cpu]\nclock = 8MHz\nCLOCK = 4MHz\n", 3, "already given on line 2"),
    ("[cpu]\nclock =\n", 2, "has no value"),
    ("[cpu]\nclock = 8 furlongs\n", 2, "unknown unit"),
    ("[cpu]\nchip = z8061\n", 2, "did you mean z8601?"),
    ("[cpu]\ngrade = 20\n", 2, "z8800"),
    ("[cpu]\nchip = z8601\nromless = yes\n", 3, "z8611"),
    ("[cpu]\nload = a.bin@10000\n", 2, "past FFFF"),
    ("[cpu main]\n", 1, "takes no name"),
    (RAM + "tACC = -5ns\n", 4, "negative"),
    (RAM + "tACC = 150\n", 4, "no unit"),
    (RAM + "gate = 15\n", 4, "no unit"),
    (RAM + "gate = 74LS33\n", 4, "did you mean 74LS32?"),
    (RAM + "decode = 74LS373\n", 4, "is a latch"),
    (RAM + "part = 27C265-150\n", 4, "did you mean 27C256-150?"),
    (RAM + "part = 62256\n", 4, "needs its speed grade"),
    (RAM + "space = code\n", 4, "program, data, both, socket"),
    (RAM + "fill = 256\n", 4, "too large"),
    (RAM + "size = 0\n", 4, "not a size"),
    (RAM + "page = 64\n", 4, "type = eeprom"),
    (RAM + "wait = 100ns\n", 4, "z8800"),
    ("[memory m]\ntype = eeprom\nrange = 0-FF\npage = 48\n", 4, "power of two"),
    ("[memory m]\ntype = ram\nrange = 2FFF-1000\n", 3, "backwards"),
    ("[memory m]\ntype = ram\n", 1, "needs a range"),
    ("[memory m]\nrange = 0-FF\n", 1, "needs a part"),
    (RAM + "[memory rom]\ntype = rom\nspace = data\nrange = 1FFF-2FFF\n", 7,
     "overlaps 'ram' (line 1) at 1FFF-1FFF in data space"),
    (RAM + "[handshake RAM]\n", 4, "line 1 has the name"),
    ("[memory Latch]\n", 1, "choose another"),
    ("[handshake p2]\n", 1, "choose another"),
    (f"[memory {'x' * 64}]\n", 1, "at most 63"),
    ("".join(f"[memory m{i}]\ntype=rom\nrange={i}-{i}\n" for i in range(33)), 97, "at most 32"),
    ("[cpu]\nchip = z08617\n" + RAM, 3, "no bus"),
    ("[cpu]\nchip = z08617\n[terminal]\nbaud = 9600\n", 4, "no UART"),
    ("[cpu]\nchip = z08617\n" + SINK, 3, "no handshake"),
    ("[memory m]\nspace = socket\n", 2, "z8603, z8612, z8613, z8822"),
    ("[cpu]\nchip = z8603\n[memory m]\nspace = socket\npart = 2732\n", 5, "z8612, z8613"),
    ("[cpu]\nchip = z8603\n[memory m]\nspace = socket\nrange = 0-FFF\n", 5, "ends at 07FF"),
    ("[console]\nstatus = FF01\n", 1, "needs an address"),
    ("[console]\ndata = FF00\nstatus = FF00\n", 3, "its own address"),
    ("[pins]\npull_up = P2 P38\n", 2, "unknown pin 'P38'"),
    ("[pins]\npull_up = P40\n", 2, "z8800"),
    ("[pins]\npull_up = P2\npull_down = P23\n", 3, "P23 is pulled both"),
    ("[pins]\nwire = P36\n", 2, "two pins"),
    ("[pins]\nwire = P36 P2\n", 2, "not one of each"),
    ("[handshake a]\nport = P3\nrole = sink\n", 2, "no handshake on P3"),
    ("[handshake a]\nport = P2\n", 1, "needs role"),
    ("[handshake a]\nport = P2\nrole = source\n", 1, "needs a file"),
    (SINK + SINK.replace(" a", " b"), 5, "already has the handshake"),
]

BAD_PARTS = [
    ("[cpu]\n", 1, "only [part NAME]"),
    ("[part]\n", 1, "needs a name"),
    ("[part a]\n[part A]\n", 2, "already defined"),
    ("[part a]\ntype = latch\ntACC = 1ns\n", 3, "unknown key 'tACC'"),
    ("[part a]\ndelay = 1ns\ngate = 2ns\n", 3, "one delay"),
]


class Files(BoardTest):
    def test_bad_boards(self) -> None:
        for text, line, cause in BAD_BOARDS:
            with self.subTest(text=text[:200]):
                self.write("b.ini", text)
                self.refused("timing", "--board", "b.ini", saying=[f"b.ini:{line}: ", cause])

    def test_bad_part_files(self) -> None:
        for text, line, cause in BAD_PARTS:
            with self.subTest(text=text):
                self.write("p.ini", text)
                self.refused("list", "parts", "--parts", "p.ini", saying=[f"p.ini:{line}: ", cause])

    def test_a_users_parts(self) -> None:
        self.write("p.ini", "[part My ROM]\ntACC = 300ns\ntCE = 300ns\ntOE = 100ns\n"
                            "[part 74LS373]\ntDQ = 21ns\ntLEQ = 30ns\n"
                            "[part GAL16V8]\ndelay = 25ns\n"
                            "[part hot]\npart = 6116-150\ntDF = 65ns\nsource = my bench\n")
        result = self.timing({"latch": {"part": "74ls373"},
                              "memory a": {"part": "my rom", "range": "1000-1FFF",
                                           "decode": "gal16v8"},
                              "memory b": {"part": "HOT", "range": "2000-2FFF"}},
                             "--parts", "p.ini", status=0)
        self.assertEqual(result.check("a", "tACC")["margin_ns"], 410 - 21 - 300)
        self.assertEqual(result.check("a", "tCE")["margin_ns"], 410 - 25 - 300)
        self.assertIsNone(result.check("a", "tDF")["margin_ns"])
        self.assertIsNone(result.check("latch", "tH")["margin_ns"])
        self.assertEqual([result.check("b", key)["limit_ns"] for key in ("tDF", "tWP")], [65, 90])
        self.assertRegex(self.z8wave("list", "parts", "--parts", "p.ini").stdout, "hot .* my bench")


class Lists(BoardTest):
    def test_chips(self) -> None:
        listed = self.z8wave("list", "chips").stdout
        self.assertEqual(len(listed.splitlines()), 1 + 12)
        self.assertRegex(listed, r"z8601 +2K mask ROM +40 +8: 1 MHz to 8 MHz; 12: 1 MHz to 12.5 MHz")

    def test_parts(self) -> None:
        listed = self.z8wave("list", "parts", "27c256").stdout
        self.assertRegex(listed, r"TMS27C256-15 +32K +150 +150 +75 +60 +0 +TI SMLS256G")
        self.assertRegex(listed, r"27C256-150 .* generic")
        self.assertNotIn("6116", listed)
        self.refused("list", "parts", "74LS374", saying="did you mean 74LS373?")

    def test_signals(self) -> None:
        self.assertNotIn("IACK", self.z8wave("list", "signals").stdout)
        self.assertRegex(self.z8wave("list", "signals", "--chip", "z8612").stdout, r"bus: .*IACK")
        self.write("b.ini", RAM.replace("ram]", "video]"))
        self.assertIn("video_WE_n", self.z8wave("list", "signals", "--board", "b.ini").stdout)

    def test_an_unknown_list(self) -> None:
        self.refused("list", "prats", saying="did you mean parts?")
