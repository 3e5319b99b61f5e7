"""Limits, signals, and a system that runs out of room."""

import os
import resource
import signal
import unittest
from functools import partial

from harness import (
    PATIENCE,
    SANITIZED,
    SHIPPING,
    ProgramTest,
    oversized_model,
    packing_model,
    strict_json,
)


class StoppingTest(ProgramTest):
    def test_iteration_limit_still_writes_the_point(self):
        model = self.write("m.lp", packing_model(200))
        summary = self.summary(model, "--iteration-limit", 5, "--solution", "s.json", code=5)
        self.assertEqual((summary["status"], summary["iterations"]), ("iteration_limit", 5))
        self.assertEqual(len(strict_json(self.read("s.json"))["columns"]), 400)
        verdict = self.summary("verify", model, "s.json", code=6)
        self.assertEqual(verdict["feasible"], summary["feasible"])

    def test_time_limit_holds_while_input_stalls(self):
        process = self.start("-", "--json", "--time-limit", 0.1, "--solution", "s.json")
        self.assertEqual(process.wait(PATIENCE), 5)
        summary = strict_json(process.communicate()[0])
        self.assertEqual((summary["status"], summary["objective"]), ("time_limit", None))
        self.assertFalse((self.folder / "s.json").exists())

    def test_a_signal_still_writes_the_point_and_the_basis(self):
        model = self.write("m.lp", packing_model(5000))
        for number in [signal.SIGINT, signal.SIGTERM]:
            process = self.start(model, "--json", "--solution", "s.json", "--write-basis", "m.bas")
            assert process.stderr is not None
            self.assertIn("5000 rows", process.stderr.readline())
            process.send_signal(number)
            summary = strict_json(process.communicate(timeout=PATIENCE)[0])
            self.assertEqual((process.returncode, summary["status"]), (5, "interrupted"))
            self.assertIsInstance(summary["feasible"], bool)
            self.assertEqual(len(strict_json(self.read("s.json"))["rows"]), 5000)
            self.rowfold(model, "--read-basis", "m.bas", "--iteration-limit", 0, code=5)

    def interrupt_at(self, words, *arguments):
        """Returns the first line of the log that has the words, and the summary."""
        process = self.start(*arguments, "--json")
        assert process.stderr is not None
        line = next(line for line in process.stderr if words in line)
        process.send_signal(signal.SIGINT)
        summary = strict_json(process.communicate(timeout=PATIENCE)[0])
        self.assertEqual(process.returncode, 5)
        return line, summary

    def test_progress_shows_the_infeasibility(self):
        # The first line of progress comes after a second, which the solve must outlast by far.
        model = self.write("m.lp", packing_model(20_000))
        line, _ = self.interrupt_at("pivots", model, "--algorithm", "primal")
        self.assertRegex(line, r"infeasibility: primal \d\S* +dual [1-9].*\(primal simplex\)")

    @unittest.skipIf(SANITIZED, "its solve takes minutes under the sanitizers")
    def test_ranging_that_is_cut_off_keeps_the_optimum(self):
        # Each value is the mean of the two before it, so each range takes a long solve.
        count = 100_000
        rows = "".join(f" 2 x{k} - x{k - 1} - x{k - 2} = 0\n" for k in range(2, count))
        model = self.write("m.lp", f"Minimize\n 7 x0\nSubject To\n x0 = 1\n x1 = 1\n{rows}End\n")
        _, summary = self.interrupt_at("ranged", model, "--ranging", "--solution", "s.csv")
        self.assertEqual((summary["status"], summary["objective"]), ("optimal", 7))
        self.assertIn("--ranging is left out", summary["warnings"][0])
        self.assertNotIn("cost_lower", self.read("s.csv")[:200])

    def test_a_full_disk_leaves_the_older_file(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        for option in ["--solution", "--report", "--write-basis"]:
            self.write("old", "kept")
            done = self.rowfold(SHIPPING, option, "old", "--quiet", code=1, preexec_fn=limit_files)
            self.assertTrue(done.stderr.startswith("old: "), done.stderr)
            self.assertIn("optimal", done.stdout)
            self.assertEqual((self.read("old"), os.listdir(self.folder)), ("kept", ["old"]))

    def test_standard_output_that_cannot_be_written(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for spoil in [partial(os.dup2, writer, 1), partial(os.close, 1)]:
            done = self.rowfold(SHIPPING, "--solution", "s.json", code=1, preexec_fn=spoil)
            self.assertIn("standard output: ", done.stderr)
            self.rowfold("verify", SHIPPING, "s.json")

    @unittest.skipIf(SANITIZED, "AddressSanitizer cannot start under a memory limit")
    def test_out_of_memory(self):
        def limit_memory():
            resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))

        model = self.write("huge.min", oversized_model())
        self.write("s.json", "kept")
        done = self.rowfold(model, "--solution", "s.json", code=1, preexec_fn=limit_memory)
        self.assertIn("out of memory", done.stderr)
        self.assertEqual(self.read("s.json"), "kept")

    def test_bad_output_paths_are_refused_before_solving(self):
        model = self.write("m.mps", SHIPPING.read_text())
        done = self.rowfold(model, "--solution", "no/such/s.json", code=1)
        self.assertEqual((done.stdout, done.stderr[:16]), ("", "no/such/s.json: "))
        self.rowfold(model, "--solution", "./m.mps", code=2)
        self.rowfold("convert", model, "m.mps", code=2)
        self.rowfold(model, "--solution", "s", "--report", "s", code=2)
        self.assertEqual(self.read("m.mps"), SHIPPING.read_text())
