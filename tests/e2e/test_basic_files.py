"""`z8wave run --chip z8671 program.bas`"""

from tests.support import ProgramTest, Result

PROGRAM = '10 A=6\n\n  20 PRINT A*7;\t"!"  \n'
TRANSCRIPT = ':10 A=6\r\r\n:20 PRINT A*7; "!"\r\r\n:RUN\r\r\n42!\r\n:'


class ProgramFile(ProgramTest):
    def run_program(self, text: str | bytes, *arguments: object, status: int = 0) -> Result:
        self.write("program.bas", text)
        return self.run_json("run", "--chip", "z8671", "program.bas", *arguments, status=status)

    def test_it_is_typed_and_run_however_it_was_saved(self) -> None:
        for saved in [PROGRAM, PROGRAM.replace("\n", "\r"), PROGRAM.replace("\n", "\r\n") + "\x1a",
                      PROGRAM.rstrip(), PROGRAM.encode("utf-8-sig"), PROGRAM.encode("utf-16")]:
            with self.subTest(saved=saved):
                result = self.run_program(saved)
                self.assertEqual(result.stdout, TRANSCRIPT)
                self.assertEqual(result.check("terminal", "basic-prompt")["violations"], 0)

    def test_its_own_run_is_the_only_one(self) -> None:
        self.assertEqual(self.run_program(PROGRAM + "RUN\n").stdout, TRANSCRIPT)
        self.assertTrue(self.run_program("10 INPUT A:PRINT A+1\nr un\n4\n").stdout
                        .endswith("? 4\r\r\n5\r\n:"))

    def test_commands_alone_need_no_run(self) -> None:
        self.assertEqual(self.run_program('PRINT ":";1\n').stdout, ':PRINT ":";1\r\r\n:1\r\n:')

    def test_a_printed_colon_is_not_the_prompt(self) -> None:
        self.write("keys.txt", "x")
        result = self.run_program('10 PRINT:PRINT ":";\n20 I=I+1:IF I<50 THEN 20\n'
                                  '30 PRINT:PRINT ":";:PRINT USR(%54)\n', "--serial-in", "keys.txt")
        self.assertTrue(result.stdout.endswith("RUN\r\r\n\r\n:\r\n:x120\r\n:"), result.stdout)

    def test_replies_follow_and_spare_ones_are_not_typed(self) -> None:
        self.write("keys.txt", "20\r22\rPRINT 0\r")
        result = self.run_program("10 INPUT A,B\n20 PRINT A+B\n", "--serial-in", "keys.txt")
        self.assertTrue(result.stdout.endswith("? 20\r\r\n? 22\r\r\n42\r\n:"), result.stdout)

    def test_a_prompt_that_never_returns_is_a_violation(self) -> None:
        for text, advice in [("10 GOTO 10", "--for"), ("10 INPUT A", "--serial-in")]:
            with self.subTest(text=text):
                result = self.run_program(text, "--for", "300ms", status=1)
                self.assertEqual(result.violations(), {("terminal", "basic-prompt")})
                self.assertIn(advice, result.stderr)

    def test_replies_that_lack_a_carriage_return_are_noted(self) -> None:
        for reply, status in ("5\n", 1), ("5\r\n", 0):
            self.write("keys.txt", reply)
            result = self.run_program("10 INPUT A", "--serial-in", "keys.txt", "--for", "300ms",
                                      status=status)
            self.assertEqual("end in LF" in result.stderr, status == 1)

    def test_an_error_is_noted(self) -> None:
        self.assertIn("printed an error", self.run_program("10 A=1/0").stderr)
        self.assertNotIn("printed an error", self.run_program(PROGRAM).stderr)

    def test_letters_outside_ascii_do_not_become_editing_keys(self) -> None:
        result = self.run_program('10 REM\n20 PRINT "ěÈč"\n')  # 9Bh, 88h and 8Dh in UTF-8
        self.assertTrue(result.stdout.endswith("RUN\r\r\n???\r\n:"), result.stdout)
        self.assertIn("program.bas:2", result.stderr)

    def test_the_longest_line_is_taken(self) -> None:
        self.assertNotIn("\a", self.run_program("10 REM" + "x" * 122).stdout)

    def test_bad_files_are_refused(self) -> None:
        for text, saying in [("10 A=1\n20 REM" + "x" * 123, "program.bas:2: the line has 129"),
                             ("\n10 A\x1b=1", "program.bas:2: a backspace or an escape"),
                             (" \n", "program.bas: the BASIC program is empty")]:
            with self.subTest(saying=saying):
                self.write("program.bas", text)
                self.refused("run", "--chip", "z8671", "program.bas", saying=saying)
        self.refused("run", "--chip", "z8671", "missing.bas", saying="missing.bas")
        self.refused("run", "--chip", "z8611", "program.bas", saying="z8671")
