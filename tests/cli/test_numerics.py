"""Models with awkward numbers, the tolerances, and options that cannot apply."""

import csv

from harness import ROOT, WORKSHOP, ProgramTest

NUMERICS = ROOT / "tests" / "numerics"
EXIT_CODES = {"optimal": 0, "infeasible": 3, "unbounded": 4}
NEAR_MISS = "min\n x + y\nst\n a: x + y >= 1.00001\n b: x + y <= 1\n c: x - 2 y <= 5\nend\n"
NEAR_TIE = "max\n x + 1.00001 y\nst\n a: x + y <= 1\n b: 1000 x + 1000 y <= 2000\nend\n"


def transport_model(size: int = 6) -> str:
    cells = range(size)
    costs = " ".join(f"+ {1 + (7 * i + 3 * j * j) % 11} x{i}_{j}" for i in cells for j in cells)
    rows = [" ".join(f"+ x{i}_{j}" for j in cells) + f" <= {12 + i}" for i in cells]
    rows += [" ".join(f"+ x{i}_{j}" for i in cells) + f" >= {9 + j}" for j in cells]
    return "\n".join(["min", costs, "st", *rows, "end", ""])


class NumericsTest(ProgramTest):
    def test_awkward_models_get_their_exact_answers(self):
        with open(NUMERICS / "answers.tsv", encoding="utf-8") as table:
            cases = list(csv.DictReader(table, delimiter="\t"))
        variants = ["", "--presolve off", "--algorithm primal", "--algorithm dual --presolve off"]
        for case in cases:
            command, *flags = case["command"].split()
            for variant in variants:
                if "--presolve" in flags and "--presolve" in variant:
                    continue
                with self.subTest(file=case["file"], variant=variant):
                    model = NUMERICS / case["file"]
                    arguments = [command, model, *flags, *variant.split(), "--solution", "s.json"]
                    summary = self.summary(*arguments, code=EXIT_CODES[case["status"]])
                    if case["objective"]:
                        wanted = float(case["objective"])
                        allowed = float(case["tolerance"] or 1e-7 * (1 + abs(wanted)))
                        self.assertAlmostEqual(summary["objective"], wanted, delta=allowed)
                    if command == "solve":
                        self.rowfold("verify", model, "s.json")

    def test_false_proofs_are_refused(self):
        for name in ["shifted-duals", "contradiction-at-large-values"]:
            stem = NUMERICS / "false-proofs" / name
            self.rowfold("verify", f"{stem}.lp", f"{stem}.csv", code=6)

    def test_a_fit_follows_the_units_of_its_response(self):
        def loss(factor):
            rows = [f"{t},{(3 * t + t * t % 7) * factor!r}" for t in range(15)]
            self.write("d.csv", "\n".join(["t,y", *rows, ""]))
            return self.summary("fit", "d.csv", "--response", "y")["objective"] / factor

        for factor in [1e-12, 1e-9, 1e9, 1e12]:
            self.assertAlmostEqual(loss(factor), loss(1.0), places=9)

    def test_the_primal_tolerance_decides_a_near_miss(self):
        model = self.write("m.lp", NEAR_MISS)
        self.rowfold(model, code=3)
        self.rowfold(model, "--primal-tolerance", "1e-4", "--solution", "s.json")
        self.rowfold("verify", model, "s.json", "--primal-tolerance", "1e-4")
        self.rowfold("verify", model, "s.json", code=6)
        self.rowfold(model, "primalT", "1e-4", "solve", "printingOptions", "all", "solution", "s")
        self.assertRegex(self.read("s"), "^Optimal")
        model = self.write("m.lp", NEAR_MISS.replace("1.00001", "1.000000001"))
        self.rowfold(model)
        self.rowfold(model, "--primal-tolerance", "1e-11", code=3)

    def test_the_dual_tolerance_decides_a_near_tie(self):
        model = self.write("m.lp", NEAR_TIE)
        self.write("x.bas", "NAME m\n XU x a\nENDATA\n")
        self.assertEqual(self.summary(model, "--read-basis", "x.bas")["objective"], 1.00001)
        lenient = self.summary(model, "--read-basis", "x.bas", "--dual-tolerance", "1e-3")
        self.assertEqual((lenient["objective"], lenient["iterations"]), (1, 0))

    def test_tolerances_have_a_range(self):
        for flag in ["--primal-tolerance", "--dual-tolerance"]:
            for value in ["0", "1", "-1e-7", "nan"]:
                self.rowfold(WORKSHOP, f"{flag}={value}", code=2)

    def test_a_flag_that_does_not_apply_is_named(self):
        def warnings(model, flags):
            return " ".join(self.summary(model, *flags.split())["warnings"])

        network = self.write("n.lp", transport_model())
        rules = "--factorization net --algorithm dual --pricing dantzig --ratio-test short"
        self.assertRegex(
            warnings(network, f"{rules} --start factored"),
            "--algorithm dual, --pricing, --ratio-test do not apply to the primal network simplex",
        )
        self.assertEqual(warnings(network, f"{rules} --start slack"), "")
        self.assertEqual(warnings(network, ""), "")
        self.rowfold(network, "--write-basis", "n.bas")
        self.assertRegex(warnings(network, "--read-basis n.bas --start slack"), "--start does not")
        self.assertRegex(warnings(network, "--factorization vub"), "no row is factored as vub")
        trivial = self.write("t.lp", "min\n x\nst\n x >= 1\nend\n")
        self.assertRegex(warnings(trivial, "--pricing devex"), "a model that presolve solves")
