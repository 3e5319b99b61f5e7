"""Solution files, ranging and conflicts."""

import csv
import io

from harness import (
    INFEASIBLE,
    WORKSHOP,
    ProgramTest,
    one_row_model,
    packing_model,
    strict_json,
)


class OutputTest(ProgramTest):
    def json_solution(self, model, *options):
        self.rowfold(model, "--solution", "s.json", *options)
        return strict_json(self.read("s.json"))

    def csv_solution(self, model, *options):
        self.rowfold(model, "--solution", "s.csv", *options)
        return list(csv.DictReader(io.StringIO(self.read("s.csv")), strict=True))

    def test_values_and_duals_are_in_the_models_sense(self):
        solution = self.json_solution(WORKSHOP)
        expected = [
            ("chairs", 40, 0, "basic"),
            ("tables", 20, 0, "basic"),
            ("stools", 0, -5, "lower"),
            ("wood", 120, 10, "upper"),
            ("hours", 160, 10, "upper"),
            ("paint", 60, 0, "basic"),
        ]
        self.assertEqual(list(solution["columns"][0]), ["name", "value", "reduced_cost", "status"])
        self.assertEqual(list(solution["rows"][0]), ["name", "activity", "dual", "status"])
        entries = [tuple(entry.values()) for entry in solution["columns"] + solution["rows"]]
        self.assertEqual([(n, round(v, 9), round(p, 9), s) for n, v, p, s in entries], expected)

    def test_all_formats_hold_the_same_doubles(self):
        model = self.write("m.lp", packing_model(25))
        columns = self.json_solution(model, "--ranging")["columns"]
        cells = [line for line in self.csv_solution(model, "--ranging") if line["kind"] == "column"]
        self.rowfold(model, "--ranging", "--solution", "s.txt")
        heading, *lines = (line.split() for line in self.read("s.txt").split("\n\n")[1].split("\n"))
        for column, cell, words in zip(columns, cells, lines, strict=True):
            for key in ["value", "reduced_cost", "cost", "cost_lower", "cost_upper"]:
                self.assertEqual(float(cell[key]), float(words[heading.index(key)]))
                self.assertEqual(None if "inf" in cell[key] else float(cell[key]), column[key])

    def test_extreme_numbers_read_back_exactly(self):
        values = [0.1 + 0.2, 5e-324, 1.2345678901234567e19, -1e-7, 2.0**53 + 2]
        bounds = "".join(f" x{k} = {value!r}\n" for k, value in enumerate(values))
        costs = " + ".join(f"0 x{k}" for k in range(len(values)))
        model = self.write("m.lp", f"min\n {costs}\nst\nbounds\n{bounds}end\n")
        self.assertEqual([c["value"] for c in self.json_solution(model)["columns"]], values)

    def test_ranging(self):
        solution = self.json_solution(WORKSHOP, "--ranging")
        wood, stools = solution["rows"][0], solution["columns"][2]
        self.assertEqual(
            [round(wood[k]) for k in ["rhs", "rhs_lower", "rhs_upper"]], [120, 80, 160]
        )
        self.assertEqual((stools["cost_lower"], round(stools["cost_upper"])), (None, 30))
        self.assertEqual(self.summary(WORKSHOP, "--ranging")["rows"], solution["rows"])
        self.assertIn("cost_upper", self.rowfold(WORKSHOP, "--ranging").stdout)
        self.assertIn("--ranging", self.summary(INFEASIBLE, "--ranging", code=3)["warnings"][0])

    def test_ranging_for_some_names(self):
        whole = self.json_solution(WORKSHOP, "--ranging")
        chosen = ["--ranging-for", "*ls,wood"]
        part = self.json_solution(WORKSHOP, *chosen)
        ranged = [e for e in part["columns"] + part["rows"] if "cost" in e or "rhs" in e]
        self.assertEqual(ranged, [whole["columns"][2], whole["rows"][0]])
        costs = [line["cost"] for line in self.csv_solution(WORKSHOP, *chosen)]
        self.assertEqual([cost for cost in costs if cost], ["25"])
        self.rowfold(WORKSHOP, *chosen, "--solution", "s.txt")
        for name in ["s.json", "s.csv", "s.txt"]:
            self.rowfold("verify", WORKSHOP, name)
        printed = self.rowfold(WORKSHOP, *chosen).stdout
        self.assertEqual(("stools" in printed, "chairs" in printed), (True, False))
        done = self.rowfold(WORKSHOP, "--ranging-for", "sofas", code=2)
        self.assertIn("no row or column matches 'sofas'", done.stderr)

    def test_a_large_conflict_is_summed_up_by_name(self):
        count = 300
        lines = ["Minimize", "Subject To", " budget: " + " + ".join(f"x{k}" for k in range(count))]
        lines += [f" <= {count}", *(f" need(a,{k}): x{k} - y_{k} >= 1" for k in range(count))]
        lines += ["Bounds", *(f" y_{k} >= 0.5" for k in range(count)), "End"]
        model = self.write("m.lp", "\n".join(lines))
        done = self.rowfold(model, "--iis", "c.lp", code=3)
        self.assertIn("a conflict of 601 members", done.stderr)
        self.assertRegex(done.stdout, r"601 members, irreducible\n.*\n +row budget <= 300\n")
        self.assertIn("300 lower bounds of rows need(*)", done.stdout)
        self.assertIn("300 lower bounds of columns y_*", done.stdout)
        self.assertLess(done.stdout.count("\n"), 25)
        self.assertEqual(self.summary("c.lp", code=3)["size"]["rows"], 301)
        members = self.summary(model, "--iis", "c.lp", code=3)["conflict"]["members"]
        self.assertEqual(len(members), 601)

    def test_conflict(self):
        conflict = self.summary(INFEASIBLE, "--iis", "conflict.lp", code=3)["conflict"]
        names = [member["name"] for member in conflict["members"]]
        self.assertEqual(
            (names, conflict["irreducible"]), (["hours", "chair_orders", "tables"], True)
        )
        self.assertEqual(self.summary("conflict.lp", code=3)["size"]["rows"], 2)
        self.assertIn(
            "column tables >= 20", self.rowfold(INFEASIBLE, "--iis", "c.mps", code=3).stdout
        )
        self.assertIn("--iis", self.summary(WORKSHOP, "--iis", "none.lp")["warnings"][0])
        self.assertFalse((self.folder / "none.lp").exists())

    def test_json_is_valid_whatever_a_name_holds(self):
        for name, shown in [
            (b'a"b\\c', 'a"b\\c'),
            ("größe木😀".encode(), "größe木😀"),
            (b"caf\xe9", "café"),
            (b"x\xed\xa0\x80\xc0\xaf", "xí\xa0\x80À¯"),
        ]:
            model = self.write("m.mps", one_row_model(b"r", name))
            self.assertEqual(self.json_solution(model)["columns"][0]["name"], shown)

    def test_names_are_no_formulas_in_csv(self):
        for name in ["=1+1", "+A1", "-A1", "@SUM(1,2)", '=A("x")']:
            model = self.write("m.mps", one_row_model(b"r", name.encode()))
            self.assertEqual(self.csv_solution(model)[2]["name"], "'" + name)

    def test_a_file_on_standard_output_stands_alone(self):
        self.write("s.txt", self.rowfold(WORKSHOP, "--solution", "-").stdout)
        self.rowfold("verify", WORKSHOP, "s.txt")
        self.rowfold(WORKSHOP, "--solution", "-", "--json", code=2)

    def test_every_output_of_an_empty_model(self):
        model = self.write("m.mps", "NAME\nROWS\n N obj\nCOLUMNS\nENDATA\n")
        for name in ["s.json", "s.csv", "s.txt"]:
            self.rowfold(model, "--solution", name, "--report", "p.html", "--ranging")
            self.rowfold("verify", model, name)
