"""The manual is true: its commands print what it shows, and it names every option."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from tests.support import PROGRAM, ROOT, ProgramTest
from tests.support.manual import ShownCommand, shown_commands
from tests.support.program import TIMEOUT_S

PAGES = sorted(page for pattern in ("README.md", "docs/*.md", "examples/**/*.md")
               for page in ROOT.glob(pattern))


class Pages(ProgramTest):
    def copy_of_project(self, name: str) -> Path:
        copy = self.folder / name
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".*", "*.[ch]", "*.py*"))
        (copy / "build").mkdir()
        (copy / "build/z8wave").symlink_to(PROGRAM)
        return copy

    def assert_true_as_shown(self, shown: ShownCommand, folder: Path) -> None:
        environment = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}", "DISPLAY": ""}
        done = subprocess.run(["bash", "-c", shown.command], cwd=folder, env=environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, timeout=TIMEOUT_S, check=False)
        output = done.stdout.decode(errors="replace")
        if done.returncode == 127 and not re.search("z8wave.*(not found|No such file)", output):
            self.skipTest(output.strip())
        self.assertEqual(done.returncode, shown.status, output[-4000:])
        if not shown.shows(output):
            self.fail(f"the page shows\n{shown.output}\nbut the command prints\n{output[-6000:]}")

    def test_commands_print_what_is_shown(self) -> None:
        for number, page in enumerate(path.relative_to(ROOT) for path in PAGES):
            commands = shown_commands((ROOT / page).read_text(encoding="utf-8"))
            if not commands:
                continue
            copy = self.copy_of_project(str(number))
            folder = copy / page.parent if page.parts[0] == "examples" else copy
            for shown in commands:
                with self.subTest(page=str(page), command=shown.command):
                    self.assert_true_as_shown(shown, folder)

    def test_links_lead_somewhere(self) -> None:
        for page in PAGES:
            prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
            for target in re.findall(r"\]\(([^):#]+)[#)]", prose):
                with self.subTest(page=str(page.relative_to(ROOT)), link=target):
                    self.assertTrue((page.parent / target).exists())

    def test_wrong_output_would_be_noticed(self) -> None:
        first, second = shown_commands("```console\n$ a \\\n b\none\n...\nend\n$ c  # exits 1\n```")
        self.assertEqual((first.command, first.status, second.status), ("a \\\n b", 0, 1))
        self.assertTrue(first.shows("one\r\ntwo\nthree\nend \n"))
        self.assertFalse(first.shows("one\nend\nmore\n"))
        self.assertFalse(first.shows("once\nend\n"))
        self.assertFalse(second.shows("anything\n"))


class Options(ProgramTest):
    def options_by_command(self) -> dict[str, set[str]]:
        commands = re.findall(r"^  (\w+) +[A-Z]", self.z8wave("--help").stdout, re.M)
        self.assertIn("run", commands)
        return {command: set(re.findall(r"^  (?:-\w, )?(--[\w-]+)",
                                        self.z8wave(command, "--help").stdout, re.M))
                for command in commands}

    def completions(self, *words: str) -> set[str]:
        script = 'source "$0"; COMP_WORDS=(z8wave "$@") COMP_CWORD=$#; _z8wave; echo "${COMPREPLY[@]}"'
        return set(self.tool("bash", "-c", script, ROOT / "sim/cli/completion.bash", *words).split())

    def test_the_man_page_has_every_option_and_no_other(self) -> None:
        page = (ROOT / "docs/z8wave.1").read_text(encoding="utf-8").replace("\\-", "-")
        self.assertEqual(set(re.findall(r"--[a-z-]+", page)),
                         set().union(*self.options_by_command().values()))

    def test_completion_offers_what_each_command_takes(self) -> None:
        for command, options in self.options_by_command().items():
            with self.subTest(command):
                self.assertIn(command, self.completions(""))
                self.assertEqual(self.completions(command, "--"), options)
        self.assertEqual(self.completions("run", "--corner", "=", "n"), {"nominal"})

    def test_completion_offers_every_chip(self) -> None:
        listed = re.findall(r"^ *(z\d+)", self.z8wave("list", "chips").stdout.lower(), re.M)
        self.assertEqual(self.completions("run", "--chip", ""), set(listed))
