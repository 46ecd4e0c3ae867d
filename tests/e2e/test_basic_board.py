"""What a board and its machine code rely on in BASIC/Debug."""

from tests.support import MS
from tests.support.basic import BasicTest, board, error, stored

EPROM = "[memory eprom]\ntype = rom\nrange = 1000-17FF\nload = eprom.s\n"
BAUD_RATES = [150, 19200, 9600, 4800, 2400, 1200, 110, 300]


def rom_program(*lines: tuple[int, str]) -> str:
    body = "".join(f' dw {number}\n db "{text}",0\n' for number, text in lines)
    return f" org 1020h\n{body} dw 0FFFFh\n"


class StartUp(BasicTest):
    def test_the_default_board_gives_a_prompt_and_no_violation(self) -> None:
        result = self.run_json("run", "--chip", "z8671", "--strict", "--for", "50ms")
        self.assertEqual((result.stdout, result.violations()), (":", set()))

    def test_the_switch_sets_the_baud_rate(self) -> None:
        for bits, baud in enumerate(BAUD_RATES):
            with self.subTest(baud=baud):
                self.write("board.ini", board("0800-0FFF", switch=0xA8 + bits))
                result = self.z8wave("run", "--board", "board.ini", "--baud", baud,
                                     "--for", "150ms", "--signals", "P37", "-o", "prompt.vcd")
                self.assertEqual(result.stdout, ":")
                line = self.vcd("prompt.vcd")["P37"]
                # A colon, 3Ah, is low for its start bit and bit 0.
                low = line.rises()[-3] - line.falls()[-3]
                self.assertAlmostEqual(low / (2 * 1000 * MS / baud), 1, delta=0.003)

    def test_ram_is_the_first_unbroken_run_of_pages(self) -> None:
        for ranges, first, top in [(["0800-17FF"], "8", "17"),
                                   (["2000-23FF", "2500-2FFF"], "20", "23"),
                                   (["F000-FEFF"], "F0", "FE")]:
            with self.subTest(ranges=ranges):
                self.converse([("PRINT HEX(^8);HEX(^4);HEX(^10);HEX(^6)",
                                f"{first}00{first}21{top}20{top}20\r\n:")], on=board(*ranges))

    def test_the_probe_changes_nothing(self) -> None:
        self.write("kept.s", " org 8FDh\n db 5Ah\n org 1020h\n db 0\n org 1722h\n dw 1234\n")
        self.converse([("PRINT HEX(@%8FD),@%1020,A", "5A      0       1234\r\n:")],
                      "--load", "kept.s")

    def test_the_documented_registers_and_the_top_page(self) -> None:
        result = self.converse([
            *stored("A=%102:Z=%304", "^33=%5566:^62=%7788", "10 GOSUB 300",
                    "300 PRINT ^22;HEX(^6);^(^6);@32"),
            ("RUN", "300171E109\r\n:"),
            ("PRINT HEX(^12),^22,AND(^28,-16)", "1787    -1      32\r\n:"),
        ], "--dump", "1700-17FF=page.bin")
        page = (self.folder / "page.bin").read_bytes()
        self.assertEqual((page[0x22:0x24], page[0x54:0x56], page[0x68:0x6D]),
                         (b"\1\2", b"\3\4", b"PRINT"))
        registers = result.report["registers"]
        self.assertEqual(registers[33:35] + registers[62:64], [0x55, 0x66, 0x77, 0x88])
        self.assertEqual(registers[0xFD], 0x10)

    def test_the_program_can_be_moved(self) -> None:
        self.converse([*stored("^8=%1000:NEW", "10 PRINT ^%1000"), ("RUN", "10\r\n:")])

    def test_an_image_replaces_the_rom_only_if_it_lies_there(self) -> None:
        self.write("own.s", " org 0Ch\n ld 40,#7\n jr $\n")
        result = self.run_json("run", "--chip", "z8671", "own.s")
        self.assertEqual((result.stdout, result.report["registers"][40]), ("", 7))


class NoRam(BasicTest):
    def test_commands_work_and_lines_are_not_kept(self) -> None:
        result = self.converse([("A=258:Z=772", ":"), ("PRINT (A+2)*2;Z", "520772\r\n:"),
                                ("10 PRINT 1", error(17)), ("LIST", "\r\n:"), ("RUN", error(26)),
                                ("NEW", ":"), ("INPUT B", "? "), ("5", ":")], on=board())
        registers = result.report["registers"]
        self.assertEqual((registers[34:38], registers[84:86]), ([1, 2, 0, 5], [3, 4]))

    def test_a_line_has_23_characters(self) -> None:
        line = 'PRINT "123456789012345"'
        self.assertEqual(self.type(line + "x\r", on=board()).stdout,
                         f":{line}x\a\r\r\n123456789012345\r\n:")

    def test_an_expression_does_not_overwrite_its_line(self) -> None:
        self.converse([("PRINT 1+(2+(3+(4+5)))", error(424))], on=board())


class AutoStart(BasicTest):
    PROGRAM = rom_program((10, "Z=7:IN A"), (20, "GOSUB 40"), (30, "STOP"), (40, "PRINT A*Z:RET"))

    def test_a_program_in_rom_runs_with_ram_or_without(self) -> None:
        self.write("eprom.s", self.PROGRAM)
        for ram in [["0800-0FFF"], ["2000-27FF"], []]:
            with self.subTest(ram=ram):
                self.converse([("6", "42\r\n:"), ("5 REM", error(17)), ("30", error(17)),
                               ("NEW", ":"), ("RUN 2", "14\r\n:")],
                              on=board(*ram, more=EPROM), first="? ")

    def test_a_first_line_above_255_does_not_start(self) -> None:
        self.write("eprom.s", rom_program((300, "PRINT 1")))
        self.converse([("PRINT HEX(^8)", "800\r\n:")], on=board("0800-0FFF", more=EPROM))

    def test_a_program_in_ram_does_not_start(self) -> None:
        self.write("ram.s", self.PROGRAM)
        self.converse([("LIST", "\r\n:")], "--load", "ram.s")


class Pins(BasicTest):
    def test_a_program_drives_port_2_and_the_bus(self) -> None:
        self.write("pins.bas", "@246=0:@2=%A5:@2=%5A:@%4321=%C3")
        self.z8wave("run", "--chip", "z8671", "pins.bas", "-o", "pins.vcd", "--corner", "nominal",
                    "--signals", "P0,P1,P2,DS_n,RW")
        pins = self.vcd("pins.vcd")
        self.assertEqual(pins["P2"].values()[-2:], ["10100101", "01011010"])
        writes = [(pins["P0"].number_at(time), pins["P1"].number_at(time))
                  for time in pins["DS_n"].falls() if pins["RW"].at(time) == "0"]
        self.assertIn((0x43, 0xC3), writes)

    def test_a_program_may_use_the_uart_itself(self) -> None:
        self.converse([("@240=65:A=1/3*7:PRINT 123;AND(@250,16)", "A12316\r\n:")])


class MachineCode(BasicTest):
    def test_each_interrupt_leads_to_its_jump(self) -> None:
        jumps = "".join(f" jp irq{n}\n" for n in range(6))
        handlers = "".join(f"irq{n}: ld 40,#{n + 10}\n iret\n" for n in range(6))
        self.write("code.s", f" org 1000h\n{jumps} org 1100h\n{handlers}")
        # IRQ3 comes last: while it is enabled, the terminal would type on.
        self.converse([("@249=1", ":"),
                       *((f"@251={128 + 2**n}:@250={2**n}:@251=128:PRINT @40", f"{n + 10}\r\n:")
                         for n in (0, 1, 2, 4, 5, 3))], "--load", "code.s")

    DRIVERS = """
                org 1012h
                jp input
                jp output
        input:  tm IRQ,#8
                jr z,input
                ld r3,SIO
                cp r3,#'~'              ; stands for a 7
                jr ne,send
                ld r3,#'7'
                jr send
        output: cp r3,#'4'              ; is shown as a star
                jr ne,send
                ld r3,#'*'
        send:   ld SIO,r3
                and IRQ,#0EFh
        sent:   tm IRQ,#10h
                jr z,sent
                and IRQ,#0F7h
                ld r0,#55h              ; what a driver is free to change
                ld r1,r0
                ld r2,r0
                ld r4,r0
                ld r5,r0
                ld r14,r0
                ret
                org 1100h
                or FLAGS,#1
                ret
    """

    def test_drivers_take_over_while_interrupts_are_off(self) -> None:
        self.write("code.s", self.DRIVERS)
        self.assertEqual(self.type("@251=0\rPRINT -60*~\r@251=128\rPRINT 4\r", "code.s").stdout,
                         ":@251=0\r\r\n:PRINT -60*7\r\r\n-*20\r\n"
                         ":@251=128\r\r\n:PRINT 4\r\r\n4\r\n:")

    def test_drivers_take_over_while_irq3_is_enabled(self) -> None:
        self.write("code.s", self.DRIVERS)
        self.converse([("@251=%88:PRINT 545:@251=%80", "5*5\r\n:")], "code.s")

    def test_a_flag_stands_in_for_escape(self) -> None:
        self.write("code.s", self.DRIVERS)
        self.converse([*stored("@251=0", "10 GO@%1100", "20 PRINT 1", "30 PRINT 2"),
                       ("RUN", error(0, 20)), ("GOTO 20", "1\r\n2\r\n:")], "code.s")

    def test_a_copy_of_the_constant_block_changes_the_keys_and_the_newline(self) -> None:
        self.write("block.s", " org 1200h\n db 0,0,64,'#','$','<','>',0FEh\n")
        self.assertEqual(self.type("^28=%1200:NEW\rPRINT HEX(^45#)\rA$", "block.s").stdout,
                         ":^28=%1200:NEW\r\r\n:PRINT HEX(^45#)\r<>841<>:A$<>:")
