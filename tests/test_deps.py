"""`make deps`, on a pretended machine: its only programs are the ones that a test puts there."""

import shutil
import subprocess

from tests.support import ROOT, ProgramTest


class Deps(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        for name in ("cat", "sort", "xargs", "echo", "env", "cp"):
            (self.folder / name).symlink_to(shutil.which(name) or name)
        self.pretend("id", "echo 0")
        self.pretend("package", "")
        self.write("calls", "")

    def pretend(self, name: str, script: str) -> None:
        self.write(name, f"#!/bin/sh\n{script}\n").chmod(0o755)

    def pretend_apt(self) -> None:
        self.pretend("apt-get", 'echo "apt-get $*" >>calls; cp package gtkwave')

    def deps(self, status: int, *options: str) -> str:
        done = subprocess.run([ROOT / ".ci/deps", *options, "view"], cwd=self.folder, text=True,
                              env={"PATH": str(self.folder)}, capture_output=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def test_root_installs_what_is_missing_and_then_nothing(self) -> None:
        self.pretend_apt()
        self.deps(0)
        self.assertRegex(self.read("calls"), r"\A.* update\n.* install .* gtkwave\n\Z")
        self.write("calls", "")
        self.assertEqual((self.deps(0), self.read("calls")), ("", ""))

    def test_a_user_needs_sudo(self) -> None:
        self.pretend_apt()
        self.pretend("id", "echo 1000")
        self.assertIn("as root", self.deps(2))
        self.pretend("sudo", 'echo sudo >>calls; "$@"')
        self.deps(0)
        self.assertRegex(self.read("calls"), r"\Asudo\n.* update\nsudo\n.* gtkwave\n\Z")

    def test_without_apt_it_names_what_is_missing(self) -> None:
        self.assertIn("gtkwave", self.deps(2))

    def test_a_build_only_checks(self) -> None:
        self.pretend_apt()
        self.assertIn("make deps", self.deps(2, "--check"))
        self.assertEqual(self.read("calls"), "")
