"""The assembler's language, its limits, and the files that `asm` writes."""

from tests.support.images import HEX_END, AssemblerTest, hex_record, s_record


class Lines(AssemblerTest):
    def test_colons_indentation_and_case_are_optional(self) -> None:
        program = ["n{} equ 3", "top{} ld r0,#N", "srp #0", "wait{}", "djnz R0,wait", "out{} nop",
                   "jr top", "jp out"]
        for colon in ["", ":"]:
            for indent in ["", "\t"]:
                source = "".join(f"{indent}{line.format(colon)}\n" for line in program)
                for text in [source, source.upper()]:
                    self.assert_code(text, "0C03 3100 0AFE FF 8BF7 8D0006")

    def test_labels_may_be_spelled_like_other_things(self) -> None:
        self.assert_code("c: jr c,c\nlow: jp low\nnext\n call next\ntitle db 1\nadd ld r0,#add\n",
                         "7BFE 8D0002 D60005 01 0C09")
        self.assert_code("cpu super8\ncall exit\nexit next\nexit\n", "F60003 0F 2F")
        self.assert_code("reg equ 4\ninc reg + 1\n", "20 05")

    def test_a_mistyped_instruction_is_not_taken_for_a_label(self) -> None:
        self.assert_error(" nop\n rett\n", 2, "unknown instruction 'rett'; did you mean RET?")
        self.assert_error("nop\nrett\n", 2, "'rett'")
        self.assert_error(" cpu z88\n cal next\n", 2, "'cal'")
        self.assert_error("top lld r0,#1\n", 1, "'lld'")

    def test_local_labels(self) -> None:
        self.assert_code("a: jr .x\n.x: nop\nb: jr .x\n.x: jp a.x\n", "8B00 FF 8B00 8D0002")

    def test_register_names(self) -> None:
        self.assert_code(" clr P2\n clr P01M\n clr R16\n clr r255\n incw RR32\n clr r15\n",
                         "B002 B0F8 B010 B0FF A020 B0EF")
        self.assert_code(" cpu z88\n clr P2\n clr UMA\n ldw SP,#1\n", "B0D2 B0FA C6D80001")
        self.assert_code(" clr T0\nT0 equ 5\n", "B0 05")
        self.assert_code(" ldc count,@p\n inc p+1\np equ rr2\ncount reg r7\n", "C272 3E")
        self.assert_error("r1 equ 5\n", 1, "working register")

    def test_a_known_register_pointer_gives_the_short_forms(self) -> None:
        self.assert_code(" setrp %20\n inc %21\n inc %31\n setrp -1\n inc %21\n", "1E 2031 2021")
        self.assert_code(" cpu z88\n assume rp0:20h,rp1:40h\n add 21h,42h\n inc 28h\n", "021A 2028")

    def test_optimize_index(self) -> None:
        self.assert_code(" ld r1,0(r2)\n option optimize-index, on\n ld r1,0(r2)\n", "C71200 E312")

    def test_errors_give_line_and_cause(self) -> None:
        for text, cause in [
            (" jp strat", "'strat' is not defined; did you mean start?"), (" db FFh", "write 0FFh"),
            ("start: nop", "already defined, at a.s:1"), (" db 12g", "not a number"),
            (" db 1/0", "division by zero"), (" db (1", "expected ')'"), (' db "a', "no closing"),
            (" db 256", "out of range"), (" ld r0 r1", "expected a comma"), (" jr zz,$", "condition"),
            (' db "é"', "outside ASCII"), (r' db "\q"', "unknown escape"), (" if 1", "no ENDIF"),
            (" endif", "without an IF"), ("m macro", "no ENDM"), (" endm", "without a MACRO"),
            (" equ 1", "needs a name"), (' error "too big"', "too big"), (" assert $ = 0", "'$ = 0'"),
            (" include none.s", "cannot find the file 'none.s'"), ("x equ x+1", "circle"),
            (" ds 65536", "past FFFF"), (" db 1 << 64", "shift"), (" dl 100000000h", "32 bits"),
        ]:
            with self.subTest(text):
                self.assert_error(f"start: nop\n{text}\n", 2, cause)

    def test_the_cause_is_reported_and_not_its_consequence(self) -> None:
        self.assert_error(" jr x\n db 1/x\nx equ y\n", 3, "'y' is not defined")


class Values(AssemblerTest):
    def test_numbers(self) -> None:
        self.assert_code(" db 27,1Bh,%1B,$1b,0x1B,11011b,0b11011,%(2)11011,33o,33q,%(8)33,27d,'\\e'\n", "1B" * 13)

    def test_operators(self) -> None:
        cases = {"2+3*4": 14, "(2+3)*4": 20, "7-2-1": 4, "-7/2": -3, "7 MOD 4": 3, "7 % 4": 3,
                 "1<<2+1": 5, "1 SHL 2 LOR 1": 5, "80h SHR 3": 16, "6&3|8": 10, "6^3": 5, "6!3": 5,
                 "LNOT 1 LAND 7": 6, "~80h": -129, "!5": 0, "HIGH 1234h+1": 0x13, "LOW -2": 254,
                 "hi(1234h)": 0x12, "1<2": 1, "2<=1": 0, "1=1 && 2<>2": 0, "0||3>=3": 1, "'A'+80h": 0xC1}
        self.assert_code("".join(f" db {text}\n" for text in cases),
                         bytes(value % 256 for value in cases.values()).hex())

    def test_data(self) -> None:
        self.assert_code(r""" db "a;\r\n\x41\0", 'it''s', '\', '\''
            dw 1234h, -2, $, 'AB'
            .long 1
            asciz "z"
            ds 2,7
            align 4,9""", "613B0D0A4100 69742773 5C 27 1234FFFE000C4142 00000001 7A00 0707")

    def test_space_is_reserved_without_being_filled(self) -> None:
        self.write("a.s", " segment data\n org 40h\na ds 2\nb ds 1\n segment code\n"
                          " db b\n ds 2\n db 1\n align 8\n db 2\n end\n what\n")
        self.assertEqual(self.assembled("a.s"), {0: 0x42, 3: 1, 8: 2})

    def test_code_may_not_land_on_other_code(self) -> None:
        self.assert_error(" db 1\n org 0\n db 2\n", 3, "conflicting data at 0000")

    def test_forward_references_settle(self) -> None:
        self.assert_code(" cpu z88\n ldc r0,far(rr2)\n dw last\nfar equ a\na equ 200\nlast:\n", "A702C800 0006")
        self.assert_error(" if x = 0\n nop\n endif\nx: nop\n", 4, "does not settle")

    def test_functions(self) -> None:
        self.assert_code("mix function a,b,a*16+lo(b)\nlo function a,a&15\n db mix(1,0F2h)\n", "12")
        self.assert_error("f function a,a\n db f(1,2)\n", 2, "takes 1 argument")


class Structure(AssemblerTest):
    def test_conditionals_and_defines(self) -> None:
        source = """ ifndef mode\nmode equ 0\n endif
            if mode = 1\n db 1\n elseif mode = 2\n db 2
              if 0\n nonsense here\n else\n db 3\n endif
            else\n db 4\n endif\n"""
        self.assert_code(source, "04")
        self.assert_code(source, "01", "-D", "MODE")
        self.assert_code(source, "0203", "-Dmode=1+1")
        self.refused("asm", "a.s", "-o", "a.hex", "-D", "1=2", saying="NAME=VALUE")

    def test_macros_have_their_own_labels(self) -> None:
        self.assert_code("delay macro who,ff\n ld who,#ff\ntop djnz who,top\n db 'ff',%ff\n endm\n"
                         " delay r1,5\n delay r2,','\n", "1C05 1AFE 6666FF 2C2C 2AFE 6666FF")

    def test_rept_inside_a_macro(self) -> None:
        self.assert_code("table macro count\nn set 0\n rept count\n db n*n\nn set n+1\n endm\n endm\n"
                         " table 4\n table 0\n", "00010409")

    def test_an_error_in_a_macro_names_its_use(self) -> None:
        self.assert_error("m macro x\n db x\n endm\n m 300\n", 2, "in the macro m, used at a.s:4")

    def test_includes(self) -> None:
        self.write("sub dir/one.inc", ' db 1\n include "TWO.INC"\n')
        self.write("sub dir/two.inc", " db 2\n")
        self.write("library/three.inc", ' incbin "four.bin"\n')
        self.write("library/four.bin", b"\0\4")
        self.assert_code(' include "sub dir\\one.inc"\n include three.inc\n include "regz8.inc"\n',
                         "01 02 0004", "-I", "library")
        self.write("sub dir/two.inc", "\n db oops\n")
        self.refused("asm", "a.s", "-o", "a.hex", "-I", "library", saying="two.inc:2: 'oops'")


class Limits(AssemblerTest):
    def test_include_depth(self) -> None:
        for level in range(1, 65):
            self.write(f"{level}.s", f" include {level + 1}.s\n" if level < 64 else " nop\n")
        self.assert_code(" include 1.s\n", "FF")
        self.assert_error(" include a.s\n", 1, "the limit is 64 levels")

    def test_expression_depth(self) -> None:
        self.assert_code(" db " + "(" * 255 + "1" + ")" * 255, "01")
        for text in ["(" * 256 + "1" + ")" * 256, "-" * 100000, "f(1)\nf function x,f(x)"]:
            self.assert_error(f" db {text}\n", 1, "the limit is 256 levels")

    def test_endless_expansion(self) -> None:
        self.assert_error("m macro\n m\n endm\n m\n", 2, "nested too deep")
        self.assert_error("m macro x\n m x x x x\n endm\n m aaaaaaaaaaaaaaaa\n", 2, "expands too far")
        self.assert_error(" rept 60000\n rept 60000\n endm\n endm\n", 2, "expands too far")

    def test_names_and_conditionals(self) -> None:
        self.assert_error("a" * 128 + ": nop\n", 1, "the limit is 127 characters")
        self.assert_error(" if 1\n" * 65, 65, "the limit is 64 levels")


class Files(AssemblerTest):
    def test_each_format(self) -> None:
        self.write("a.s", " org 1000h\n db 1,2\n org 1004h\n db 3\n")
        self.z8wave("asm", "a.s", "-o", "a.hex")
        self.assertEqual(self.read("a.hex"), hex_record(0x1000, b"\1\2") + hex_record(0x1004, b"\3") + HEX_END)
        self.z8wave("asm", "a.s", "-o", "a.s19")
        self.assertEqual(self.read("a.s19"), s_record(0, 0) + s_record(1, 0x1000, b"\1\2") +
                         s_record(1, 0x1004, b"\3") + s_record(9, 0))
        self.assertIn("a.bin@1000", self.z8wave("asm", "a.s", "-o", "a.bin").stdout)
        self.assertEqual((self.folder / "a.bin").read_bytes(), b"\1\2\xff\xff\3")

    def test_a_binary_for_the_reset_address_starts_at_zero(self) -> None:
        self.write("a.s", " org 0Ch\n di\n")
        self.z8wave("asm", "a.s", "-o", "a.bin")
        self.assertEqual((self.folder / "a.bin").read_bytes(), b"\xff" * 12 + b"\x8f")

    def test_listing(self) -> None:
        self.write("a.s", "n equ 5\n org 12\ntop: jr top\n db 'hello'\n")
        lines = [line.split() for line in self.z8wave("asm", "a.s", "-l", "-").stdout.splitlines()]
        self.assertEqual(lines, [line.split() for line in [
            "a.s:", "1 = 0005 n equ 5", "2 org 12", "3 000C 8B FE top: jr top",
            "4 000E 68 65 6C 6C db 'hello'", "0012 6F", "", "Names:", "0005 n", "000C top"]])

    def test_inputs_are_never_overwritten(self) -> None:
        files = {"a.s": " include b.txt\n incbin c.bin\n", "b.txt": " nop\n", "c.bin": "c"}
        for name, text in files.items():
            self.write(name, text)
        for name in files:
            self.refused("asm", "a.s", "-o", name, saying="would overwrite the input")
            self.refused("asm", "a.s", "-o", "a.hex", "-l", name, saying="would overwrite the input")
        self.refused("disasm", "c.bin", "-o", "c.bin", saying="would overwrite the input")
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()}, files)

    def test_an_error_leaves_earlier_outputs_alone(self) -> None:
        self.write("a.hex", "earlier")
        self.write("a.lst", "earlier")
        self.assert_error(" nop\n oops r1\n", 2, "oops", "-l", "a.lst")
        self.write("a.s", " nop\n")
        self.refused("asm", "a.s", "-o", "a.hex", "-l", "/dev/full", saying="/dev/full")
        self.write("a.s", "; nothing\n")
        self.refused("asm", "a.s", "-o", "a.hex", saying="empty")
        self.assertEqual([self.read("a.hex"), self.read("a.lst")], ["earlier"] * 2)
