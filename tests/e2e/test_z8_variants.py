"""What sets each member of the Z8 family apart, at its pins."""

from tests.support import MS, NS, US
from tests.support.firmware import CLOCK, FIRST_FETCH, FirmwareTest, start_of, transfers


class RomSizes(FirmwareTest):
    def test_external_memory_begins_where_the_rom_ends(self):
        sizes = {"z8601": 0x800, "z8603": 0x800, "z8671": 0x800, "z8611": 0x1000, "z8612": 0x1000, "z8613": 0x1000}
        for chip, size in sizes.items():
            _, wave = self.trace("ld P01M,#%96 / jp edge", "--chip", chip,
                                 elsewhere=f"org {size - 1} / edge: jp done")
            self.assertEqual([cycle.address for cycle in transfers(wave)], [size, size + 1], chip)

    def test_what_a_chip_lacks_is_named_with_the_chips_that_have_it(self):
        self.write("a.s", " org 12\n jr $\n")
        self.write("4k.bin", bytes(4096))
        self.write("socket.ini", "[memory e]\npart = 2716\nspace = socket\nrange = 0000-07FF\nload = 4k.bin\n")
        self.refused("run", "--chip", "z8603", "--board", "socket.ini", saying=["too big", "z8613"])
        self.refused("run", "a.s", "--signals", "SYNC_n", saying=["z8611 has no", "z8612"])
        self.refused("run", "a.s", "--signals", "MA", saying=["z8603", "z8822"])
        self.refused("run", "a.s", "--chip", "z08617", "--signals", "AS_n", saying=["has no", "z8601"])
        self.refused("run", "a.s", "--chip", "z8671", "--grade", "12", saying=["grade 12", "z8611"])
        self.refused("run", "a.s", "--chip", "z08617", "--terminal", saying=["UART", "z8611"])


class MemoryPort(FirmwareTest):
    def test_the_z8612_shows_each_fetch_on_its_memory_port(self):
        _, wave = self.trace("ld P01M,#%96 / jp %1000", "--chip", "z8612", elsewhere="org %1000 / jp done")
        seen = [(wave["MA"].number_at(t - 1), wave["MD"].number_at(t - 1)) for t in wave["MDS_n"].rises()]
        self.assertEqual(seen, list(enumerate(bytes.fromhex("3110 E6F896 8D1000"), 0x0C)))
        for rise in wave["MDS_n"].rises():
            self.assertIsNone(wave["MA"].number_at(rise - 460 * NS - 1))
            self.assertIsNotNone(wave["MA"].number_at(rise - 460 * NS))

    def test_sclk_sync_and_iack(self):
        _, wave = self.trace("ld SPL,#%80 / ld IMR,#1 / ei / ld IRQ,#1 / nop", "--chip", "z8612",
                             elsewhere="org 0 / dw handler / org %100 / handler: iret")
        self.assertEqual(wave["SCLK"].rises()[:40], [n * CLOCK for n in range(1, 41)])
        opcodes = [time for time, _ in wave["insn"].changes[1:]]
        self.assertEqual(wave["SYNC_n"].rises(), opcodes)
        self.assertEqual(wave["SYNC_n"].falls(), [time - CLOCK for time in opcodes])
        entry = start_of(wave, "interrupt")
        self.assertEqual(wave["IACK"].changes[1:], [(entry + 6 * CLOCK, "1"), (entry + 24 * CLOCK, "0")])

    def test_a_socket_is_judged_against_tda_di(self):
        for chip, last, width in ("z8603", "07FF", 11), ("z8613", "0FFF", 12), ("z8612", "0FFF", 12):
            for access, margin in (460, 0), (461, -1):
                board = f"[memory e] / type = rom / space = socket / range = 0-{last} / tACC = {access}ns"
                result, wave = self.trace("nop", "--chip", chip, board=board, status=int(margin < 0))
                row = result.check("e", "TdA(DI)")
                self.assertEqual((row["margin_ns"], row["count"], wave["MA"].width), (margin, 3, width))


class Romless(FirmwareTest):
    BOARD = "[memory rom] / type = rom / range = 0000-0FFF"

    def test_it_starts_in_extended_timing_until_p01m_is_written(self):
        for chip in ("--chip", "z8681"), ("--chip", "z8611", "--romless"):
            _, wave = self.trace("ld P01M,#%96 / ld %20,#1", *chip)
            cycles = transfers(wave)
            self.assertEqual([cycle.address for cycle in cycles], list(range(0x0C, 0x14)))
            self.assertEqual([(c.ds_rise - c.ds_fall) // NS for c in cycles], [500] * 7 + [250])

    def test_port_0_floats_and_a_board_without_resistors_is_told(self):
        result, wave = self.trace("nop", "--chip", "z8681", "--for", "10us", board=self.BOARD, status=1)
        self.assertEqual(wave["P0"].values(), ["z" * 8])
        self.assertEqual(result.check("cpu", "floating-address")["first_ns"] * NS, FIRST_FETCH)
        self.assertIn("pull_down = P0", " ".join(result.stderr.split()))
        self.simulate("nop", "--chip", "z8681", board=self.BOARD + " / [pins] / pull_down = P0")

    def test_with_pull_ups_the_first_fetch_is_from_ff0c(self):
        _, wave = self.trace("nop", "--chip", "z8681", "--for", "6us", status=1,
                             board=self.BOARD + " / [pins] / pull_up = P0")
        self.assertEqual(transfers(wave)[0].address, 0xFF0C)

    def test_vectors_are_external_and_port_1_is_no_register(self):
        result, wave = self.trace("ld P01M,#%96 / ld SPL,#%80 / ld IMR,#2 / ei / ld IRQ,#2 / jr $",
                                  "--chip", "z8681", elsewhere="org 2 / dw done")
        self.assertEqual([cycle.address for cycle in transfers(wave)][-2:], [2, 3])
        self.assertIsNone(result.report["registers"][1])


class KeyboardController(FirmwareTest):
    CHIP = "--chip", "z08617"
    START = 3600 * NS + 150 * MS + 5 * 200 * NS

    def test_the_clock_is_undivided_and_starts_work_after_150_ms(self):
        result, wave = self.trace("nop", *self.CHIP, "--from", "150ms", "--signals", "+clock")
        self.assertEqual(start_of(wave, "SRP"), self.START)
        self.assertEqual(result.report["time_ns"] * NS, self.START + 12 * 200 * NS)
        self.assertEqual(wave["CLK"].changes, wave["XTAL1"].changes)
        self.assertEqual(wave["CLK"].rises()[:2], [150 * MS + 200 * NS, 150 * MS + 400 * NS])
        self.assertNotIn("AS_n", wave)

    def test_pull_ups_and_open_drain(self):
        _, wave = self.trace("ld P0,#%F5 / ld P1,#%0F / ld P2,#%FF / ld P01M,#4 / ld P2M,#0", *self.CHIP)
        self.assertEqual([wave[name].at(MS) for name in ("P0", "P1", "P2", "P30")],
                         ["zzzz1111", "z" * 8, "1111zzzz", "1"])
        self.assertEqual([wave[name].values()[-1] for name in ("P0", "P1", "P2")],
                         ["zzzz0z0z", "0000zzzz", "11zzzzzz"])

    def test_a_key_joins_a_row_to_a_column(self):
        code = "ld P1,#%FD / ld P01M,#%45 / ld r0,P0 / ld P1,#%FE / ld r1,P0"
        self.assertEqual(self.registers(code, *self.CHIP, stimulus="0 close P11 P02")[:2], [0xFB, 0xFF])
        self.assertEqual(self.registers(code, *self.CHIP, stimulus="0 close P11 P02 / 1ms open P11 P02")[0], 0xFF)

    def test_it_has_no_lde_uart_or_bus(self):
        result = self.simulate("db %82 / ld P3M,#%40 / ld P3,#0", *self.CHIP, status=1)
        self.assertEqual(result.violations(), {("cpu", "undefined-opcode")})
        self.assertEqual((result.report["registers"][0xF0], result.report["registers"][3]), (None, 0x0F))
        result = self.simulate("ld r0,#%20 / ldc r2,@rr0", *self.CHIP, status=1)
        self.assertEqual(result.violations(), {("cpu", "no-bus")})

    def test_the_longest_gap_allows_for_the_oscillator(self):
        for passes, status in (10225, 0), (10226, 1):
            code = f"wdt / ld r0,#HIGH {passes} / ld r1,#LOW {passes} / idle: decw rr0 / jr nz,idle / rcf / rcf / rcf / rcf / ld %20,#0 / wdt"
            row = self.simulate(code, *self.CHIP, status=status).check("cpu", "watchdog")
            clocks = 12 + 22 * passes - 2 + 24 + 10 + 6
            self.assertEqual((row["limit_ns"], row["worst_ns"]), (45_000_000, clocks * 200))

    def test_a_time_out_pulses_wdtout_and_resets_only_if_wired(self):
        code = "inc r0 / ld r1,IRQ / ld r2,IRQ"
        for board, starts, first_read in ("[pins]", 1, 0), ("[pins] / wire = WDTOUT RESET", 2, 0x80):
            result, wave = self.trace(code, *self.CHIP, "--for", "360ms", "--signals", "bus", board=board, status=1)
            fall = next(time for time in wave["WDTOUT_n"].falls())
            self.assertEqual(fall, self.START + 50 * MS)
            self.assertTrue(8 * US <= next(t for t in wave["WDTOUT_n"].rises() if t > fall) - fall <= 15 * US)
            self.assertEqual(result.report["registers"][16:19], [starts, first_read, 0])
            self.assertIn(("cpu", "watchdog-timeout"), result.violations())
