"""The bus cycles of each kind of instruction, and the states of the bus, seen on the pins."""

from tests.support import NS, US
from tests.support.firmware import CLOCK, FIRST_FETCH, FirmwareTest, bus_cycles, start_of, transfers

# rr2 and the top of the stack both lead to `after`; rr4 points into RAM.
SETUP = """ld SPH,#%30 / ld SPL,#0 / ld r2,#HIGH after / ld r3,#LOW after / ld r4,#%20 / ld r5,#0
           ld r6,#%20 / ld r7,#2 / ld r8,#1 / push r3 / push r2 / {more} / scf / jp %1000"""

# Clocks, then each cycle as kind, address and starting clock. R and W have DS, a has not.
EXTERNAL_STACK = {
    "nop": (6, "R1000@0 a1001@3"),
    "inc r1": (6, "R1000@0 a1001@3"),
    "add r0,r1": (6, "R1000@0 R1001@3"),
    "swap r0": (8, "R1000@0 R1001@3"),
    "jp @rr2": (8, "R1000@0 R1001@3"),
    "add %20,#1": (10, "R1000@0 R1001@3 R1002@6"),
    "incw rr0": (10, "R1000@0 R1001@3"),
    "jr nc,after": (10, "R1000@0 R1001@3"),
    "jr c,after": (12, "R1000@0 R1001@3"),
    "djnz r8,after": (10, "R1000@0 R1001@3"),
    "djnz r7,after": (12, "R1000@0 R1001@3"),
    "jp nc,after": (10, "R1000@0 R1001@3 R1002@6"),
    "jp c,after": (12, "R1000@0 R1001@3 R1002@6"),
    "lde r0,@rr4": (12, "R1000@0 R1001@3 R2000@9"),
    "ldc @rr4,r0": (12, "R1000@0 R1001@3 W2000@9"),
    "ldci @r6,@rr4": (18, "R1000@0 R1001@3 R2000@9"),
    "ldei @rr4,@r6": (18, "R1000@0 R1001@3 W2000@9"),
    "push r0": (12, "R1000@0 R1001@3 W2FFD@9"),
    "push @r6": (14, "R1000@0 R1001@3 W2FFD@11"),
    "pop r0": (10, "R1000@0 R1001@3 R2FFE@7"),
    "call after": (20, "R1000@0 R1001@3 R1002@6 W2FFD@11 W2FFC@14"),
    "call @rr2": (20, "R1000@0 R1001@3 R1002@6 W2FFD@11 W2FFC@14"),
    "ret": (14, "R1000@0 R1001@3 R2FFE@8 R2FFF@11"),
    "iret": (16, "R1000@0 R1001@3 R2FFD@7 R2FFE@10 R2FFF@13"),
}
INTERNAL_STACK = {
    "push r0": (10, "R1000@0 R1001@3"),
    "push @r6": (12, "R1000@0 R1001@3"),
    "pop r0": (10, "R1000@0 R1001@3"),
    "call @rr2": (20, "R1000@0 R1001@3 R1002@6"),
    "ret": (14, "R1000@0 R1001@3"),
    "iret": (16, "R1000@0 R1001@3"),
}


def described(cycles, origin):
    return " ".join(f"{'a' if c.ds_fall is None else 'W' if c.write else 'R'}{c.address:04X}"
                    f"@{(c.as_fall - origin) // CLOCK}" for c in cycles)


class Instructions(FirmwareTest):
    def cycles_of(self, instruction, p01m):
        setup = SETUP.format(more="push FLAGS" if instruction == "iret" else "nop")
        if p01m & 0x04:
            setup = setup.replace("SPL,#0", "SPL,#%80")
        _, wave = self.trace(f"ld P01M,#{p01m} / {setup}", "--corner", "nominal",
                             elsewhere=f"org %1000 / {instruction} / after: jp done")
        cycles = bus_cycles(wave)
        first = [cycle.address for cycle in cycles].index(0x1000)
        last = max(i for i, cycle in enumerate(cycles) if cycle.data == 0x8D and cycle.address < 0x1010)
        origin = cycles[first].as_fall
        return (cycles[last].as_fall - origin) // CLOCK, described(cycles[first:last], origin)

    def test_with_the_external_stack(self):
        for instruction, expected in EXTERNAL_STACK.items():
            with self.subTest(instruction):
                self.assertEqual(self.cycles_of(instruction, 0x92), expected)

    def test_with_the_internal_stack(self):
        for instruction, expected in INTERNAL_STACK.items():
            with self.subTest(instruction):
                self.assertEqual(self.cycles_of(instruction, 0x96), expected)

    def test_extended_timing_adds_a_clock_to_each_transfer_and_no_more(self):
        self.assertEqual(self.cycles_of("nop", 0xB2), (7, "R1000@0 a1001@4"))
        self.assertEqual(self.cycles_of("ret", 0xB2), (18, "R1000@0 R1001@4 R2FFE@10 R2FFF@14"))

    def test_the_interrupt_cycle(self):
        result, wave = self.trace(
            "ld P01M,#%92 / ld SPH,#%30 / ld SPL,#0 / ld IMR,#%04 / ld FLAGS,#%A5 / jp %1000",
            "--corner", "nominal",
            elsewhere="org 4 / dw done / org %1000 / ei / ld IRQ,#%04 / jr $")
        cycles = bus_cycles(wave)
        first = [cycle.address for cycle in cycles].index(0x1004)
        self.assertEqual(described(cycles[first:], cycles[first].as_fall),
                         "R1004@0 R1005@3 a1004@6 W2FFF@9 W2FFE@12 W2FFD@15 a0004@18 a0005@21")
        self.assertEqual([cycle.data for cycle in cycles[first + 3:first + 6]], [0x04, 0x10, 0xA5])
        self.assertEqual(result.report["time_ns"] * NS - cycles[first].as_fall, 24 * CLOCK)

    def test_an_undefined_opcode_is_reported_with_its_address(self):
        for opcode in bytes.fromhex("0F1F2F3F4F5F6F7F8485868794959697C4C5C6D5E2F2F4F6F7"):
            result = self.simulate(f"db {opcode}", status=1)
            self.assertEqual(result.check("cpu", "undefined-opcode")["first_pc"], 0x0E)
            self.assertIn(f"opcode {opcode:02X}h at 000Eh", result.stderr)
            self.assertEqual(result.report["clocks"], 12)


class BusStates(FirmwareTest):
    POINT = "ld r4,#%2A / ld r5,#%55 / ld r0,#%C3"

    def test_the_pins_during_and_after_reset(self):
        _, wave = self.trace("nop", "--corner", "nominal")
        self.assertEqual(wave["RESET_n"].changes, [(0, "0"), (18 * 125 * NS, "1")])
        self.assertEqual(wave["DS_n"].changes, [(0, "0"), (9 * CLOCK, "1")])
        self.assertEqual(wave["AS_n"].falls()[:9], [n * CLOCK for n in range(1, 9)] + [FIRST_FETCH])
        self.assertEqual([wave[name].values() for name in ("P0", "P1", "P2")], [["z" * 8]] * 3)
        self.assertEqual([wave[name].values() for name in ("RW", "P34", "P35", "P36", "P37")], [["1"]] * 5)

    def test_a_second_reset_starts_again_and_keeps_the_ram(self):
        result, wave = self.trace("inc r0 / ld P3,#0 / ld P2M,#0", "--for", "100us",
                                  stimulus="40us RESET=0 / 50us RESET=1")
        self.assertEqual(result.report["registers"][16], 2)
        self.assertEqual((wave["P2"].at(39 * US), wave["P34"].at(39 * US)), ("0" * 8, "0"))
        self.assertEqual((wave["P2"].at(49 * US), wave["P34"].at(49 * US)), ("z" * 8, "1"))
        self.assertEqual(start_of(wave, "SRP", 1), 50 * US + 5 * CLOCK)

    def test_dm_is_low_for_data_and_stack_only(self):
        _, wave = self.trace(f"ld P01M,#%92 / ld P3M,#%08 / ld SPH,#%30 / {self.POINT} / "
                             "lde @rr4,r0 / ldc r1,@rr4 / push r0 / pop r1 / ldc @rr4,r0 / nop")
        levels = [wave["P34"].at(c.as_rise) + wave["P34"].at(c.ds_rise) for c in transfers(wave)]
        self.assertEqual(levels, ["00", "11", "00", "00", "11"])

    def test_memory_sees_a_nibble_of_port_0_that_is_an_output(self):
        _, wave = self.trace(f"ld P0,#%7F / ld P01M,#%16 / {self.POINT} / lde @rr4,r0",
                             "--dump", "7A55-7A55=cell.bin")
        self.assertEqual([cycle.address for cycle in transfers(wave)], [0x7A55])
        self.assertEqual((self.folder / "cell.bin").read_bytes(), b"\xC3")

    def test_two_cycles_of_the_next_instruction_begin_under_the_old_p01m(self):
        _, wave = self.trace("ld P01M,#%96 / ld %20,#1", "--corner", "nominal")
        self.assertEqual([cycle.address for cycle in bus_cycles(wave)][-3:], [None, None, 0x13])

    def test_the_floated_bus(self):
        _, wave = self.trace("ld P01M,#%96 / nop / ld P01M,#%9E / nop / rcf / nop / "
                             "ld P01M,#%96 / nop / scf / nop")
        floated = start_of(wave, "RCF")
        self.assertEqual({bit for name in ("AS_n", "DS_n", "RW", "P0", "P1")
                          for bit in wave[name].at(floated + CLOCK // 2)}, {"z"})
        again = start_of(wave, "SCF") + CLOCK // 2
        self.assertEqual([wave[name].at(again) for name in ("AS_n", "DS_n", "RW", "P0")],
                         ["1", "1", "1", "0" * 8])
