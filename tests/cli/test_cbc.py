"""The protocol of the cbc command, with the arguments that its callers pass."""

from harness import INFEASIBLE, SHIPPING, UNBOUNDED, WORKSHOP, ProgramTest, packing_model


class CbcTest(ProgramTest):
    def cbc(self, model, words):
        self.rowfold(model, *words.split(), "printingOptions", "all", "solution", "s")
        return self.read("s").splitlines()

    def test_rows_then_columns_each_from_zero(self):
        status, *lines = self.cbc(WORKSHOP, "-stat=1 -solve")
        self.assertRegex(status, r"^Optimal - objective value (2800|2799\.9{6})")
        entries = [(i, n, round(float(v)), round(float(p))) for i, n, v, p in map(str.split, lines)]
        self.assertEqual(entries[2:4], [("2", "paint", 60, 0), ("0", "chairs", 40, 0)])
        self.assertEqual((entries[0][3], entries[5][3]), (10, -5))

    def test_spellings_of_the_keywords(self):
        for words in [
            "min timeMode elapsed branch",
            "-MINIMIZE -sec 10 -threads 2 -ratio 0.1 -presolve off -gomory on knapsack on -solve",
            "-direction minimize -maxIt 1000 -primalTolerance 1e-9 -factorization gub initialSolve",
        ]:
            self.assertEqual(self.cbc(WORKSHOP, words)[0], "Optimal - objective value 0")

    def test_every_outcome_is_a_success(self):
        self.assertRegex(self.cbc(INFEASIBLE, "solve")[0], "^Infeasible - ")
        self.assertRegex(self.cbc(UNBOUNDED, "solve")[0], "^Unbounded - ")
        model = self.write("m.lp", packing_model(100))
        self.assertRegex(self.cbc(model, "sec 0 solve")[0], r"^Stopped on time \(no integer")
        status = self.cbc(model, "maxIt 1 primalS")[0]
        self.assertRegex(status, r"^Stopped on iterations \(")
        self.assertNotEqual(status.split()[4], "objective")

    def test_the_objective_has_no_exponent(self):
        for value in [1e-12, 1e6, -1.2345678901234567e-9, 3e19]:
            model = self.write("m.lp", f"min\n x\nst\nbounds\n x = {value!r}\nend\n")
            number = self.cbc(model, "solve")[0].split()[-1]
            self.assertRegex(number, r"^-?\d+\.?\d*$")
            self.assertEqual(float(number), value)

    def test_integers_need_a_request_for_the_relaxation(self):
        model = self.write("m.lp", "max\n x\nst\n c: 2 x <= 3\ngeneral\n x\nend\n")
        done = self.rowfold(model, "-solve", "-printingOptions", "all", "-solu", "s", code=1)
        self.assertIn("1 integer variable", done.stderr)
        self.assertFalse((self.folder / "s").exists())
        self.assertEqual(self.cbc(model, "initialSolve")[0], "Optimal - objective value 1.5")

    def test_bases(self):
        self.cbc(SHIPPING, "solve basisO m.bas")
        self.assertRegex(self.cbc(SHIPPING, "basisI m.bas maxIt 1 solve")[0], "^Optimal ")

    def test_probes(self):
        self.assertRegex(self.rowfold("-stop").stdout, r"^\D*2\.10\.12")
        self.assertIn("No match for AMPL", self.rowfold("dummy", "-AMPL", "-stop").stdout)
