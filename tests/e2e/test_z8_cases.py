"""Sixty recorded programs, which between them run every opcode."""

import json

from tests.support import ROOT, ProgramTest
from tests.support.firmware import transfers

CASES = [json.loads(line) for line in (ROOT / "tests/e2e/cases/z8-programs.jsonl").open()]


class RecordedPrograms(ProgramTest):
    def run_case(self, case, *arguments):
        self.write("case.bin", bytes.fromhex(case["image"]))
        chip = "z8601" if case["seed"] % 3 else "z8611"
        return self.run_json("run", "case.bin", "--chip", chip, "--until-pc",
                             f"0x{case['stop_pc']:X}", *arguments).report

    def test_registers_clocks_and_the_writes_on_the_pins(self):
        self.assertEqual(len(CASES), 60)
        for case in CASES:
            with self.subTest(seed=case["seed"]):
                report = self.run_case(case)
                registers = report["registers"]
                self.assertEqual(bytes(registers[4:128]).hex(), case["regs"])
                self.assertEqual(registers[252:], [case[key] for key in ("flags", "rp", "sph", "spl")])
                self.assertEqual(report["clocks"], case["clocks"])

                corner = "nominal" if case["seed"] % 5 else "worst"
                traced = self.run_case(case, "-o", "case.vcd", "--signals", "bus", "--corner", corner)
                self.assertEqual(traced, report)
                writes = [[cycle.address, cycle.data] for cycle in transfers(self.vcd("case.vcd"))
                          if cycle.write]
                self.assertEqual(writes, case["writes"])
