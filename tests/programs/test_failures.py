"""Bad input, full disks and signals: one true message, and nothing lost."""

import json
import resource
import signal
import subprocess
import unittest

from support import PARAMS, ProgramTest, command

STOKES = PARAMS / "stokes.prm"
ENDLESS = ["Solver/Tolerance=0", "Solver/Max iterations=99999999", "Solver/Method=uzawa"]


class Failures(ProgramTest):
    def test_one_message_on_any_number_of_ranks(self):
        cases = [("Mesh/Cels=3", "Mesh/Cells"), ("Mesh/File=none.msh", "none.msh"),
                 ("Problem/Viscosity=if(x + y > 1.8, -1, 1)", "positive")]  # On the last rank only.
        for setting, cause in cases:
            for ranks in (1, 3):
                done = self.uzawa("run", STOKES, settings=[setting], ranks=ranks, status=2)
                self.assertEqual(done.stderr.count("error:"), 1, done.stderr)
                self.assertIn(cause, done.stderr)
        self.assertIn("none.prm", self.uzawa("run", "none.prm", status=2).stderr)
        self.assertIn("--help", self.uzawa("rn", status=2).stderr)

    def test_a_mesh_without_unknowns_is_refused_in_parallel(self):
        done = self.uzawa("run", STOKES, settings=["Mesh/Cells=1", "Problem/Element=Q1-P0"],
                          ranks=3, status=2)
        self.assertIn("so coarse", done.stderr)

    def test_what_is_ignored_or_guessed_gets_a_note(self):
        for content, note in ((b"", "sets nothing"),
                              (b"\nset Problem/Source = 1", "a.prm:2: Problem/Source has no"),
                              (b"# \xe9\nset Point \xe9/Position = 0; 0", "a.prm:2: the file is")):
            (self.folder / "a.prm").write_bytes(content)
            self.assertIn(note, "".join(self.solve(self.folder / "a.prm")["notes"]))

    def test_sequential_pieces_say_so(self):
        for setting in ("Solver/Velocity inverse=ic0", "Solver/Method=pss",
                        "Problem/Numbering=lexicographic"):
            done = self.uzawa("run", STOKES, settings=[setting], ranks=2, status=2)
            self.assertIn("sequential", done.stderr)

    def test_a_failed_run_leaves_the_earlier_one_whole(self):
        self.solve(STOKES)
        before = self.files()
        self.uzawa("run", STOKES, settings=["Solver/Method=minres", "Problem/Wind=1; 1"], status=2)
        for room, status in ((100, 2), (50_000, 3)):
            done = self.call(
                command("cavity", STOKES, "--output", self.out), status,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
            self.assertIn("cannot write", done.stderr)
        self.assertEqual(self.files(), before)
        done = self.call(command("cavity", STOKES, "--output", self.out / "history.csv/x"), 2)
        self.assertIn("output folder", done.stderr)

    def test_a_second_run_replaces_the_first_and_nothing_else(self):
        self.solve(STOKES, "Line a/From=0; 0", "Line a/To=1; 1", ranks=2)
        (self.out / "notes.txt").write_text("mine")
        self.assertEqual(self.solve(STOKES, "Solver/Method=uzawa", "Solver/Tau=50",
                                    status=1)["status"], "diverged")
        self.assertEqual(set(self.files()),
                         {"summary.json", "history.csv", "parameters.prm", "notes.txt"})

    def start_until(self, words, text):
        process = subprocess.Popen(words, stdout=subprocess.PIPE, encoding="utf-8")
        self.addCleanup(process.kill)
        self.assertTrue(any(text in line for line in process.stdout))
        return process

    def test_a_signal_ends_with_history_and_summary(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start_until(command("cavity", STOKES, "--output", self.out,
                                               settings=ENDLESS), "iteration 20")
            self.assertIn("another run", self.uzawa("run", STOKES, status=2).stderr)
            process.send_signal(number)
            process.communicate(timeout=60)
            self.assertEqual((process.returncode, self.summary()["status"]), (1, "interrupted"))
            self.assertEqual(len((self.out / "history.csv").read_text().splitlines()),
                             self.summary()["iterations"] + 1)

    def test_a_killed_study_resumes_and_redoes_what_changed(self):
        study = self.folder / "s.yaml"
        cases = [{"Mesh/Cells": 4}, {"Mesh/Cells": 5}, dict(entry.split("=") for entry in ENDLESS)]
        study.write_text(json.dumps({"cases": cases}))
        process = self.start_until(command("uzawa", "study", study, "--output", self.out), "2/3")
        process.kill()
        process.communicate()
        study.write_text(json.dumps({"cases": [cases[0], {"Mesh/Cells": 6}]}))
        lines = self.uzawa("study", study).stdout.splitlines()
        self.assertEqual(["(kept)" in line for line in lines[1:3]], [True, False])
        self.assertNotIn("(kept)", self.uzawa("study", study).stdout)

    def test_input_past_a_limit_is_refused_under_a_small_memory_cap(self):
        (self.folder / "A.mtx").write_text(
            "%%MatrixMarket matrix coordinate real general\n900000000 900000000 1\n1 1 1\n")
        for words, cause in ((["run", STOKES, "--set", "Mesh/Cells=100000"], "GB of memory"),
                             (["run", "/dev/zero"], "limit"), (["solve", "."], "GB of memory"),
                             (["run", STOKES, "--set", "Mesh/File=/dev/zero"], "limit")):
            done = self.call(command("uzawa", *words), 2, preexec_fn=lambda: resource.setrlimit(
                resource.RLIMIT_AS, (2 << 30,) * 2))
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
