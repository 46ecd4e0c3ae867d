"""Every opcode of both families against the datasheets' opcode maps, in both directions."""

import random

from tests.support.images import AssemblerTest, hex_contents

Table = list[tuple[str, str]]

ALU = {"ADD": 0, "ADC": 1, "SUB": 2, "SBC": 3, "OR": 4, "AND": 5, "TCM": 6, "TM": 7, "CP": 10, "XOR": 11}
UNARY = {"DEC": 0, "RLC": 1, "INC": 2, "DA": 4, "POP": 5, "COM": 6, "PUSH": 7, "DECW": 8, "RL": 9,
         "INCW": 10, "CLR": 11, "RRC": 12, "SRA": 13, "RR": 14, "SWAP": 15}
CONDITIONS = "F, LT, LE, ULE, OV, MI, Z, C, - GE, GT, UGT, NOV, PL, NZ, NC,".split()


def rows(text: str) -> Table:
    pairs = (row.split("=") for row in text.replace("\n", "|").split("|") if row.strip())
    return [(source.strip(), code.strip()) for source, code in pairs]


def shared_rows() -> Table:
    """A jump to $ has an offset of minus its length."""
    table = rows("""JP @24h = 30 24 | SRP #70h = 31 70 | LD 23h,45h = E4 45 23 | LD 23h,@45h = E5 45 23
        LD @23h,45h = F5 45 23 | LD 23h,#45h = E6 23 45 | DI = 8F | EI = 9F | RET = AF | IRET = BF
        RCF = CF | SCF = DF | CCF = EF | NOP = FF""")
    for name, n in ALU.items():
        table += rows(f"""{name} r1,r2 = {n:X}2 12 | {name} r1,@r2 = {n:X}3 12
            {name} 23h,45h = {n:X}4 45 23 | {name} 23h,@45h = {n:X}5 45 23
            {name} 23h,#45h = {n:X}6 23 45""")
    for name, n in UNARY.items():
        table += rows(f"{name} 24h = {n:X}0 24 | {name} @25h = {n:X}1 25")
    for n, condition in enumerate(word.strip("-") for word in CONDITIONS):
        table += rows(f"""LD r{n},45h = {n:X}8 45 | LD 45h,r{n} = {n:X}9 45 | DJNZ r{n},$ = {n:X}A FE
            JR {condition}$ = {n:X}B FE | LD r{n},#45h = {n:X}C 45 | INC r{n} = {n:X}E
            JP {condition}1234h = {n:X}D 12 34""")
    return table


def z8_rows() -> Table:
    table = shared_rows() + [(f"{name} @23h,#45h", f"{n:X}7 23 45") for name, n in ALU.items()]
    return table + rows("""LDE r1,@rr4 = 82 14 | LDEI @r1,@rr4 = 83 14 | LDE @rr4,r1 = 92 14
        LDEI @rr4,@r1 = 93 14 | LDC r1,@rr4 = C2 14 | LDCI @r1,@rr4 = C3 14 | LDC @rr4,r1 = D2 14
        LDCI @rr4,@r1 = D3 14 | LD r1,45h(r2) = C7 12 45 | LD 45h(r2),r1 = D7 12 45
        CALL @rr4 = D4 E4 | CALL 1234h = D6 12 34 | LD r1,@r2 = E3 12 | LD @r1,r2 = F3 12
        LD @23h,#45h = E7 23 45 | LD r1,r2 = 18 E2 | ADD r1,#45h = 06 E1 45 | INCW rr2 = A0 E2""")


def super8_rows() -> Table:
    table = shared_rows() + rows("""LD r1,@r2 = C7 12 | LD @r1,r2 = D7 12 | LD @23h,#45h = D6 23 45
        LD r1,45h(r2) = 87 12 45 | LD 45h(r2),r1 = 97 12 45 | LDW 24h,46h = C4 46 24
        LDW 24h,@45h = C5 45 24 | LDW rr2,#1234h = C6 C2 12 34 | PUSHUD @23h,45h = 82 23 45
        PUSHUI @23h,45h = 83 23 45 | POPUD 23h,@45h = 92 45 23 | POPUI 23h,@45h = 93 45 23
        MULT 24h,45h = 84 45 24 | MULT 24h,@45h = 85 45 24 | MULT 24h,#45h = 86 45 24
        DIV 24h,45h = 94 45 24 | DIV 24h,@45h = 95 45 24 | DIV 24h,#45h = 96 45 24
        BCP r1,45h,#5 = 17 1A 45 | BITC r1,#5 = 57 1A | BITR r1,#5 = 77 1A | BITS r1,#5 = 77 1B
        BTJRF $,r1,#5 = 37 1A FD | BTJRT $,r1,#5 = 37 1B FD | CPIJE r1,@r2,$ = C2 21 FD
        CPIJNE r1,@r2,$ = D2 21 FD | CALL 1234h = F6 12 34 | CALL @rr4 = F4 C4 | CALL #46h = D4 46
        NEXT = 0F | ENTER = 1F | EXIT = 2F | WFI = 3F | SB0 = 4F | SB1 = 5F | SRP0 #58h = 31 5A
        SRP1 #58h = 31 59 | LD r1,r2 = 18 C2""")
    for name, code in {"BOR": "07", "BXOR": "27", "LDB": "47", "BAND": "67"}.items():
        table += rows(f"{name} r1,45h,#5 = {code} 1A 45 | {name} 45h,#5,r1 = {code} 1B 45")
    for name, e in {"LDC": 0, "LDE": 1}.items():
        p = f"1{4 + e}"
        table += rows(f"""{name} r1,@rr4 = C3 {p} | {name} @rr4,r1 = D3 {p}
            {name} r1,-128(rr4) = E7 {p} 80 | {name} 127(rr4),r1 = F7 {p} 7F
            {name} r1,0080h(rr4) = A7 {p} 80 00 | {name} 1234h(rr4),r1 = B7 {p} 34 12
            {name} r1,1234h = A7 1{e} 34 12 | {name} 1234h,r1 = B7 1{e} 34 12
            {name}D r1,@rr4 = E2 {p} | {name}I r1,@rr4 = E3 {p}
            {name}PD @rr4,r1 = F2 {p} | {name}PI @rr4,r1 = F3 {p}""")
    return table


class Encodings(AssemblerTest):
    def check_map(self, chip: str, table: Table, opcodes: int) -> None:
        self.assertEqual(len({code[:2] for _, code in table}), opcodes)
        source = "".join(f" {text}\n" for text, _ in table)
        code = " ".join(code for _, code in table)
        self.assert_code(source, code, "--chip", chip)

        self.write("a.bin", bytes.fromhex(code))
        lines = self.z8wave("disasm", "a.bin@8000", "--chip", chip).stdout.splitlines()[3:]
        address, expected = 0x8000, []
        for text, its_code in table:
            expected.append(text.replace("$", f"L{address:04X}"))
            address += len(its_code.split())
        self.assertEqual([" ".join(line[8:].split(";")[0].split()) for line in lines], expected)

    def test_z8(self) -> None:
        self.check_map("z8611", z8_rows(), 231)

    def test_super8(self) -> None:
        self.check_map("z8800", super8_rows(), 253)

    def test_other_names_of_conditions(self) -> None:
        self.assert_code(" jr eq,$\n jr ne,$\n jr ult,$\n jr uge,$\n jr t,$\n", "6BFE EBFE 7BFE FBFE 8BFE")

    def test_an_escape_address_means_the_working_register_in_every_form(self) -> None:
        self.assert_code(" ld 0E1h,r2\n", "E4 E2 E1")

    def test_relative_jumps_at_their_limits(self) -> None:
        self.assert_code(" org 200h\n jr $+129\n jr $-126\n", "8B7F 8B80")
        self.assert_error(" org 200h\n jr $+130\n", 2, "out of range")
        self.assert_error(" org 200h\n djnz r0,$-127\n", 2, "out of range")

    def test_values_that_do_not_fit(self) -> None:
        for text, cause in [("ld r0,#256", "a byte"), ("clr 256", "register's address"),
                            ("incw 41h", "even"), ("ldc r0,@rr3", "even"), ("jp 10000h", "address"),
                            ("bits r0,#8", "bit's number"), ("call #3", "even"), ("srp #8", "16"),
                            ("srp0 #4", "multiple of 8"), ("lde r1,128(rr0)", "rr0"),
                            ("ldw rr0,#65536", "a word"), ("ld r0,256(r1)", "base"),
                            ("djnz 5,$", "wrong operands for DJNZ"), ("nop r1", "no operands"),
                            ("ld r0,#r1", "wrong operands"), ("ld r0,(r1)", "@r1"),
                            ("ld rr2,#1", "not the pair rr2")]:
            with self.subTest(text):
                self.assert_error(f" {text}\n", 1, cause, "--chip", "z8800")


class Chips(AssemblerTest):
    def test_the_other_family_is_named(self) -> None:
        self.assert_error(" nop\n mult rr2,r4\n", 2, "MULT is a Super8 instruction")
        self.assert_error("wfi\n", 1, "WFI is a Super8 instruction")
        self.assert_error(" lde r0,1(rr2)\n", 1, "only the Super8 has this form")
        self.assert_error(" clr EMT\n", 1, "Super8 register")
        self.assert_error(" cpu super8\n wdt\n", 2, "WDT is a Z8 instruction")
        self.assert_error(" add @r1,#1\n", 1, "only the Z8 has this form", "--chip", "z8820")

    def test_cpu_picks_the_family_unless_it_contradicts_the_chip(self) -> None:
        for name in ["Z88C00", "z88", "Super8", '"z8822"']:
            self.assert_code(f" cpu {name}\n call 0\n", "F6 0000")
        self.assert_error(" cpu z88\n nop\n", 1, "use --chip z8800", "--chip", "z8611")
        self.assert_error(" cpu z80\n", 1, "unknown CPU 'z80'")

    def test_only_the_z08617_has_wdt_and_it_lacks_lde(self) -> None:
        self.assert_code(" wdt\n ldc r0,@rr2\n", "5F C202", "--chip", "z08617")
        self.assert_error(" wdt\n", 1, "chips that have it: z08617")
        self.assert_error(" cpu z08617\n lde r0,@rr2\n", 2, "no LDE instruction; chips that have it: z8601")

    def test_halt_and_stop_need_a_cmos_cpu(self) -> None:
        self.assert_code(" cpu Z86C91\n halt\n stop\n", "7F 6F", "--chip", "z8681")
        self.assert_error(" halt\n", 1, "CMOS")


class RoundTrip(AssemblerTest):
    def check(self, chip: str, data: bytes, origin: int) -> None:
        self.write("a.bin", data)
        self.z8wave("disasm", f"a.bin@{origin:X}", "--chip", chip, "-o", "a.s")
        self.assertTrue(self.assembled("a.s") == dict(enumerate(data, origin)), chip)

    def test_any_bytes_assemble_back(self) -> None:
        generator = random.Random(8)
        for chip in ["z8611", "z08617", "z8800"]:
            for origin, size in [(0, 0x10000), (5, 40), (0xFFF1, 15), (0x1000, 1)]:
                self.check(chip, generator.randbytes(size), origin)

    def test_a_table_does_not_hide_the_code_after_it(self) -> None:
        self.write("a.s", " dw 0,0,0,0,0,isr\n jr main\n db 0E6h\nmain: jr main\n db 8Dh\nisr: iret\n")
        lines = [line.split(";")[0].split() for line in self.z8wave("disasm", "a.s").stdout.splitlines()]
        self.assertEqual(lines[-6:], [["DW", "L0012"], ["JR", "L000F"], ["DB", "0E6h"],
                                      ["L000F:", "JR", "L000F"], ["DB", "8Dh"], ["L0012:", "IRET"]])


class PublicSources(AssemblerTest):
    def test_retro_bionic(self) -> None:
        shared = ["arith", "echo", "echoir", "echoitr", "mandelbrot"]
        for folder, port in [("z86", "sio"), ("z88", "uart")]:
            for name in shared + [port, port + "ir", port + "itr"]:
                source = self.firmware(f"retro-bionic/samples/{folder}/{name}.asm")
                self.assertEqual(self.assembled(source), hex_contents(source.with_suffix(".hex").read_text()))

    def test_nascom_basic(self) -> None:
        source = self.firmware("Z8_NASCOM_BASIC/z8basic.asm")
        self.z8wave("asm", source, "-o", "a.bin")
        self.assertEqual((self.folder / "a.bin").read_bytes(), source.with_suffix(".bin").read_bytes())

    def test_sine_generator(self) -> None:
        source = self.firmware("Z8800_Super8_testboard/MacroAssembler/Z8800_sinwave_gen.asm")
        self.assertEqual(self.assembled(source), hex_contents(source.with_suffix(".hex").read_text()))

    def test_sources_with_no_published_image(self) -> None:
        blink = self.firmware("Z8800_Super8_testboard/MacroAssembler/Z8800_timer_irq_led_blink.asm")
        self.assertIn(0x20, self.assembled(blink))
        serial = self.firmware("Zilog_Z8681_Single_Board_Computer/Z8681 Serial Test.asm")
        self.assertEqual(self.assembled(serial)[0x0C], 0x31)
