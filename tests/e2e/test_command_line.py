"""Usage, help, and what a mistake on the command line is told."""

from tests.support import ProgramTest

COMMANDS = ["run", "timing", "check", "asm", "disasm", "list"]


class Help(ProgramTest):
    def test_version(self) -> None:
        self.assertRegex(self.z8wave("--version").stdout, r"\Az8wave \d+\.\d+\.\d+\n\Z")

    def test_overview_names_every_command(self) -> None:
        for request in ("--help", "-h", "help"):
            for command in COMMANDS:
                self.assertIn(f"\n  {command} ", self.z8wave(request).stdout)

    def test_no_arguments_is_bad_usage(self) -> None:
        result = self.z8wave(status=2)
        self.assertEqual(result.stdout, "")
        self.assertIn("Usage:", result.stderr)

    def test_each_command_has_help_that_fits_a_screen_and_an_example(self) -> None:
        for command in COMMANDS:
            text = self.z8wave(command, "--help").stdout
            self.assertIn(f"Example:\n  z8wave {command} ", text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80)
            self.assertEqual(self.z8wave("help", command).stdout, text)

    def test_help_that_cannot_be_written_is_a_failure(self) -> None:
        with open("/dev/full", "wb") as full:
            self.refused("--help", stdout=full, saying=["standard output", "No space left"])


class Mistakes(ProgramTest):
    def test_each_is_named(self) -> None:
        self.write("firmware.hex", "")
        for line, saying in {
            "timming": "did you mean 'timing'?",
            "firmware.hex": "z8wave run firmware.hex",
            "--chip z8611 run": "a command must come before --chip",
            "run --colck 8MHz": "did you mean --clock?",
            "run -chip z8611": "did you mean --chip?",
            "run --xyzzy": "see 'z8wave run --help'",
            "run --serial x": "--serial-in or --serial-out",
            "run --svg a.svg": "--svg is an option of 'timing', not of 'run'",
            "run -D A=1": "-D is an option of 'asm', not of 'run'",
            "asm a.s --json -": "of 'run', 'timing' and 'check', not of 'asm'",
            "run --strict=yes": "--strict takes no value",
            "run --for": "--for needs a value",
            "run -o --view": "--output needs a value",
            "run a.hex --for 10": "--for: '10' has no unit",
            "run --clock 8": "add its unit",
            "run --timescale 5ns": "1ns, 10ns",
            "run --corner best": "neither worst nor nominal",
            "run --baud 0": "--baud: it cannot be 0",
            "check": "z8wave check CAPTURE",
            "check a.vcd b.vcd": "unexpected 'b.vcd'",
            "timing board.ini": "--board FILE",
        }.items():
            with self.subTest(line):
                self.refused(*line.split(), saying=saying)

    def test_a_control_character_does_not_break_the_line(self) -> None:
        self.refused("run", "--clock", "8\n\x1b[2J", saying=r"8\x0A\x1B[2J")
