"""The files in tests/released were written by version 0.1.0, and must keep opening."""

import shutil

from harness import INFEASIBLE, ROOT, SHIPPING, UNBOUNDED, WORKSHOP, ProgramTest

RELEASED = ROOT / "tests" / "released"


class ReleasedFilesTest(ProgramTest):
    def test_solutions_verify(self):
        for model, status in [
            (WORKSHOP, "optimal"),
            (SHIPPING, "optimal"),
            (INFEASIBLE, "infeasible"),
            (UNBOUNDED, "unbounded"),
        ]:
            for extension in ["json", "csv", "txt"]:
                verdict = self.summary("verify", model, RELEASED / f"{model.stem}.{extension}")
                self.assertEqual(verdict["status"], status)
        self.rowfold("verify", ROOT / "data" / "smps" / "bakery.cor", RELEASED / "bakery.csv")

    def test_a_basis_is_still_optimal(self):
        summary = self.summary("solve", SHIPPING, "--read-basis", RELEASED / "shipping.bas")
        self.assertEqual((summary["status"], summary["iterations"]), ("optimal", 0))

    def test_batches_resume(self):
        names = [WORKSHOP.name, INFEASIBLE.name]
        for model in [WORKSHOP, INFEASIBLE, SHIPPING]:
            shutil.copy(model, self.folder)
        for results in ["batch.csv", "batch.jsonl"]:
            shutil.copy(RELEASED / results, self.folder)
            before = self.read(results)
            self.rowfold("batch", *names, SHIPPING.name, "--output", results, "--resume")
            self.assertTrue(self.read(results).startswith(before))
            (added,) = self.read(results)[len(before) :].splitlines()
            self.assertIn(SHIPPING.name, added)
            self.rowfold("batch", *names, "--expect", RELEASED / results)
