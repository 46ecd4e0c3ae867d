"""--terminal and --pty, through real pseudo-terminals."""

import fcntl
import os
import re
import resource
import select
import signal
import subprocess
import termios
import time
from collections.abc import Callable
from typing import Any

from tests.support import PROGRAM, ProgramTest

LEAVE = b"\x1d"
PATIENCE_S = 60
BASIC = ["run", "--chip", "z8671"]

# Looks for a key only now and then, and sends its successor.
SLOW_ECHO = """
        org 0Ch
        ld PRE0,#0Dh
        ld T0,#2
        ld TMR,#3
        ld P3M,#41h
        clr IMR
        ei
        srp #10h
wait:   djnz r0,wait
        tm IRQ,#8
        jr z,wait
        clr IRQ
        ld r1,SIO
        inc r1
        ld SIO,r1
        jr wait
"""


def take_control_of_the_terminal() -> None:
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


class LiveTest(ProgramTest):
    process: subprocess.Popen[bytes]
    line: int  # where the test reads and types
    unread = b""

    def launch(self, *arguments: object, **options: Any) -> None:
        process = subprocess.Popen([PROGRAM, *map(str, arguments)], cwd=self.folder, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        self.process = process

    def expect(self, text: bytes) -> bytes:
        """Everything up to and including the text."""
        deadline = time.monotonic() + PATIENCE_S
        while text not in self.unread:
            ready = select.select([self.line], [], [], max(0, deadline - time.monotonic()))[0]
            self.assertTrue(ready, f"waited for {text!r} after {self.unread!r}")
            self.unread += os.read(self.line, 4096)
        before, _, self.unread = self.unread.partition(text)
        return before + text

    def send(self, keys: bytes) -> None:
        os.write(self.line, keys)

    def wait_until(self, holds: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not holds():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)


class Terminal(LiveTest):
    def start(self, *arguments: object, **options: Any) -> None:
        self.line, self.device = os.openpty()
        self.addCleanup(os.close, self.line)
        self.addCleanup(os.close, self.device)
        self.cooked = termios.tcgetattr(self.device)
        options = options or {"start_new_session": True, "preexec_fn": take_control_of_the_terminal}
        self.launch(*arguments, "--terminal", stdin=self.device, stdout=self.device,
                    stderr=self.device, **options)
        self.expect(b"Ctrl-] to leave\r\n")

    def is_cooked(self) -> bool:
        return termios.tcgetattr(self.device) == self.cooked

    def leave(self) -> None:
        self.send(LEAVE)
        self.assertEqual(self.process.wait(PATIENCE_S), 0)
        self.assertTrue(self.is_cooked())

    def test_it_is_raw_and_writes_a_waveform_meanwhile(self) -> None:
        self.start(*BASIC, "-o", "live.vcd", "--signals", "P30,P37")
        self.assertEqual(self.expect(b":"), b":")
        self.send(b"PRINT 6*8\x7f7\r")
        self.assertEqual(self.expect(b":"), b"PRINT 6*8\b7\r\r\n42\r\n:")
        self.leave()
        self.assertNotIn(b"never typed", self.expect(b"Verdict"))
        self.assertGreaterEqual(len(self.vcd("live.vcd")["P30"].falls()), 12)

    def test_a_paste_loses_nothing(self) -> None:
        lines = [f"{number} PRINT {number}*{number};\r".encode() for number in range(10, 20)]
        squares = b"".join(b"%d" % number**2 for number in range(10, 20))
        self.start(*BASIC)
        self.send(b"".join(lines) + b"5 I=I+1:IF I<60 THEN 5\rRUN\rPRINT -I\r")
        self.expect(b"RUN\r\r\n" + squares + b":PRINT -I\r\r\n-60\r\n:")
        self.leave()

    def test_keys_reach_a_running_program(self) -> None:
        self.write("program.bas", "10 IF @240<>81 THEN 10\n20 PRINT 6*7\n30 REM\n40 GOTO 30\n")
        self.start(*BASIC, "program.bas")
        self.expect(b"RUN\r\r\n")
        self.send(b"Q")
        self.expect(b"42\r\n")
        self.send(b"PRINT 5*5\r\x1b")  # the text waits for the prompt, and ESC does not
        self.expect(b"0!\a AT 40\r\n:PRINT 5*5\r\r\n25\r\n:")
        self.leave()

    def test_another_chip_gets_every_key_as_it_is(self) -> None:
        self.write("echo.s", SLOW_ECHO)
        self.start("run", "echo.s", "--clock", "7.3728MHz")
        self.send(b"HAL\x03\x13\x1a\r\x7f")
        self.assertEqual(self.expect(b"\x80"), b"IBM\x04\x14\x1b\x0e\x80")
        self.leave()

    def test_any_signal_leaves_the_terminal_restored(self) -> None:
        for number in [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGABRT,
                       signal.SIGSEGV, signal.SIGUSR1]:
            with self.subTest(signal=number.name):
                self.start(*BASIC)
                self.assertFalse(self.is_cooked())
                self.process.send_signal(number)
                self.process.wait(PATIENCE_S)
                self.assertTrue(self.is_cooked())

    def test_it_is_restored_while_suspended(self) -> None:
        # The leader of a session of its own could not be suspended.
        self.start(*BASIC, preexec_fn=os.setpgrp)
        self.process.send_signal(signal.SIGTSTP)
        self.assertTrue(os.WIFSTOPPED(os.waitpid(self.process.pid, os.WUNTRACED)[1]))
        self.assertTrue(self.is_cooked())
        self.process.send_signal(signal.SIGCONT)
        self.wait_until(lambda: not self.is_cooked())
        self.send(b"PRINT 6*7\r")
        self.expect(b"42\r\n:")
        self.leave()

    def test_it_keeps_to_real_time_by_sleeping(self) -> None:
        sleeps = resource.getrusage(resource.RUSAGE_CHILDREN).ru_nvcsw
        began = time.monotonic()
        self.start(*BASIC, "--clock", "1MHz", "--for", "500ms")
        self.assertEqual(self.process.wait(PATIENCE_S), 0)
        self.assertGreater(time.monotonic() - began, 0.49)
        self.assertGreater(resource.getrusage(resource.RUSAGE_CHILDREN).ru_nvcsw - sleeps, 5)
        self.assertTrue(self.is_cooked())


class Piped(ProgramTest):
    def test_the_run_ends_when_all_is_answered(self) -> None:
        result = self.z8wave(*BASIC, "--terminal",
                             stdin="10 I=I+1:IF I<50 THEN 10\r\nRUN\nPRINT I\r")
        self.assertEqual(result.stdout,
                         ":10 I=I+1:IF I<50 THEN 10\r\r\n:RUN\r\r\n:PRINT I\r\r\n50\r\n:")

    def test_with_no_input_it_ends_at_the_prompt(self) -> None:
        self.assertEqual(self.z8wave(*BASIC, "--terminal").stdout, ":")

    def test_firmware_that_polls_slowly_is_answered_too(self) -> None:
        self.write("echo.s", SLOW_ECHO)
        result = self.z8wave("run", "echo.s", "--clock", "7.3728MHz", "--terminal", stdin="HAL")
        self.assertEqual(result.stdout, "IBM")

    def test_a_chip_with_no_uart_is_refused(self) -> None:
        self.write("idle.s", " org 0Ch\n jr $\n")
        self.refused("run", "--chip", "z08617", "idle.s", "--terminal", saying="UART")


class Pty(LiveTest):
    def start(self, *arguments: object) -> str:
        self.launch(*BASIC, "--pty", *arguments, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE)
        assert self.process.stderr
        return re.findall(r"/dev/\S+", self.process.stderr.readline().decode())[0]

    def test_a_late_client_misses_nothing_and_may_come_again(self) -> None:
        device = self.start("-o", "live.vcd", "--signals", "P30")
        time.sleep(0.3)
        self.line = os.open(device, os.O_RDWR | os.O_NOCTTY)
        termios.tcflush(self.line, termios.TCIOFLUSH)  # as serial programs do
        self.assertEqual(self.expect(b":"), b":")
        self.send(b"A=6\r")
        self.assertEqual(self.expect(b":"), b"A=6\r\r\n:")
        os.close(self.line)

        self.line = os.open(device, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, self.line)
        self.send(b"PRINT A*7\r")
        self.assertEqual(self.expect(b":"), b"PRINT A*7\r\r\n42\r\n:")
        self.process.send_signal(signal.SIGINT)
        self.process.wait(PATIENCE_S)
        self.assertGreaterEqual(len(self.vcd("live.vcd")["P30"].falls()), 14)

    def test_picocom_can_talk_to_it(self) -> None:
        shown = self.tool("picocom", "--quiet", "--baud", 9600, "--initstring", "PRINT 6*7\r",
                          "--exit-after", 1500, self.start(), stdin=subprocess.DEVNULL)
        self.assertEqual(shown, ":PRINT 6*7\r\r\n42\r\n:")
