"""Stochastic programs and regressions, through every command that takes them."""

import csv

from harness import ROOT, ProgramTest

BAKERY = ROOT / "data" / "smps" / "bakery.cor"
FUEL = ROOT / "data" / "smps" / "fuel.cor"
RENTS = ROOT / "data" / "regression" / "rents.csv"
FIT_RENTS = ("fit", RENTS, "--response", "rent")


class StochasticTest(ProgramTest):
    def test_a_plan_is_reported_and_verifies(self):
        summary = self.summary("solve", BAKERY, "--solution", "s.json")
        self.assertAlmostEqual(summary["objective"], 282.5)
        self.assertAlmostEqual(summary["stochastic"]["vss"], 13.125)
        self.rowfold("verify", BAKERY, "s.json")

    def test_converted_models_keep_their_optimum(self):
        for core, flags, rows, objective in [
            (BAKERY, [], 3, 282.5),
            (BAKERY, ["--deterministic-equivalent"], 13, 282.5),
            (FUEL, [], 6, 205),
        ]:
            for name in ["out.mps", "out.lp"]:
                self.rowfold("convert", core, name, *flags)
                summary = self.summary("solve", name)
                self.assertEqual(summary["size"]["rows"], rows)
                self.assertAlmostEqual(summary["objective"], objective)

    def test_the_other_files_are_named_or_ignored(self):
        self.write("core.txt", FUEL.read_text())
        files = ["--time", FUEL.with_suffix(".tim"), "--stoch", FUEL.with_suffix(".sto")]
        self.assertAlmostEqual(self.summary("core.txt", *files)["objective"], 205)
        self.assertAlmostEqual(self.summary(FUEL, "--format", "mps")["objective"], 120)
        self.assertIn("3 scenarios", self.rowfold(FUEL, "--size-limit", 20, code=1).stderr)


class FitTest(ProgramTest):
    def test_the_residuals_add_up_to_the_loss(self):
        summary = self.summary(*FIT_RENTS, "--quantile", 0.75, "--residuals", "r.csv")
        self.assertEqual(
            list(summary["fit"]["coefficients"]), ["intercept", "area", "age", "balcony"]
        )
        residuals = [
            float(row["residual"]) for row in csv.DictReader(self.read("r.csv").splitlines())
        ]
        self.assertEqual(len(residuals), 12)
        self.assertAlmostEqual(
            sum(max(0.75 * r, -0.25 * r) for r in residuals), summary["objective"]
        )

    def test_a_whole_weight_counts_as_so_many_rows(self):
        rows = [(x, (7 * x * x) % 11, x % 4) for x in range(20)]
        self.write("w.csv", "x,y,w\n" + "".join(f"{x},{y},{w}\n" for x, y, w in rows))
        self.write("r.csv", "x,y\n" + "".join(f"{x},{y}\n" * w for x, y, w in rows))
        fit = ("--response", "y", "--quantile", 0.3)
        weighted = self.summary("fit", "w.csv", *fit, "--weights", "w")
        self.assertEqual(list(weighted["fit"]["coefficients"]), ["intercept", "x"])
        repeated = self.summary("fit", "r.csv", *fit)
        self.assertAlmostEqual(weighted["objective"], repeated["objective"])
        self.rowfold("fit", "w.csv", *fit, "--weights", "y", code=2)
        self.write("w.csv", "x,y,w\n1,1,1\n2,3,-1\n")
        error = self.rowfold("fit", "w.csv", *fit, "--weights", "w", code=1).stderr
        self.assertIn("w.csv:3: the weight -1 is negative", error)

    def test_the_penalty_spares_the_intercept(self):
        # The exact fit 5 + 2x costs 2 P, and the flat one has a loss of 4.
        self.write("t.csv", "x,y\n-1,3\n0,5\n1,7\n")
        for penalty, slope, objective in [(1.5, 2, 3), (2.5, 0, 4)]:
            summary = self.summary("fit", "t.csv", "--response", "y", "--l1-penalty", penalty)
            self.assertEqual(summary["fit"]["coefficients"], {"intercept": 5, "x": slope})
            self.assertAlmostEqual(summary["objective"], objective)

    def test_constraints_hold_or_are_infeasible(self):
        summary = self.summary(*FIT_RENTS, "--subject-to", "area + age = 7")
        coefficients = summary["fit"]["coefficients"]
        self.assertAlmostEqual(coefficients["area"] + coefficients["age"], 7)
        self.write("c.txt", "area + age = 7\narea <= 1\nage <= 1\n")
        self.rowfold(*FIT_RENTS, "--subject-to", "@c.txt", "--residuals", "r.csv", code=3)
        self.assertFalse((self.folder / "r.csv").exists())

    def test_a_bad_cell_is_a_file_error_and_a_bad_name_a_usage_error(self):
        self.write("t.csv", "y;x\n1,5;1\n2,5;2\nNA;3\n")
        fit = ("fit", "t.csv", "--response")
        self.assertIn("t.csv:4: column 1", self.rowfold(*fit, "y", code=1).stderr)
        self.assertEqual(self.summary(*fit, "y", "--drop-missing")["fit"]["dropped_rows"], 1)
        self.assertIn("'y', 'x'", self.rowfold(*fit, "z", code=2).stderr)
