"""Runs the built programs as a user would."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("UZAWA_BUILD", ROOT / "build"))
PARAMS = ROOT / "params"

if os.geteuid() == 0:
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")


def command(program, *arguments, ranks=1, settings=()):
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-np", str(ranks)]
    options = [word for setting in settings for word in ("--set", setting)]
    return [*(launcher if ranks > 1 else []), str(BUILD / program), *map(str, arguments), *options]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="uzawa tést ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.out = self.folder / "out"

    def call(self, words, status=0, **options):
        done = subprocess.run(words, **{"cwd": self.folder, "timeout": 900, **options},
                              capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, status, f"{words}\n{done.stdout}\n{done.stderr}")
        return done

    def uzawa(self, *arguments, status=0, **options):
        return self.call(command("uzawa", *arguments, "--output", self.out, **options), status)

    def solve(self, file, *settings, ranks=1, status=0):
        self.uzawa("run", PARAMS / file, settings=settings, ranks=ranks, status=status)
        return self.summary()

    def summary(self):
        return json.loads((self.out / "summary.json").read_text("utf-8"))

    def files(self):
        return {file.name: file.read_bytes() for file in self.out.iterdir()
                if not file.name.startswith(".")}
