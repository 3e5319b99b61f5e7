"""Files as other programs and spreadsheets write them."""

import csv
import io

from harness import INFEASIBLE, WORKSHOP, ProgramTest, one_row_model

HIGHS_BASIS = """HiGHS_basis_file v2
Valid
# Columns 3
chairs 1
tables 1
stools 0
# Rows 3
wood 2
hours 2
HiGHS_R2 1
"""


def saved_again(text: str) -> dict[str, bytes]:
    """A comma-separated table in the forms that spreadsheets give it."""
    rows = list(csv.reader(io.StringIO(text)))

    def written(table: list[list[str]], delimiter: str = ",", quote_all: bool = False) -> str:
        out = io.StringIO()
        csv.writer(
            out, delimiter=delimiter, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
        ).writerows(table)
        return out.getvalue()

    commas = [[c.replace(".", ",") if c[-1:].isdigit() else c for c in row] for row in rows]
    return {
        "quotes": written(rows, quote_all=True).encode("utf-8-sig"),
        "decimal commas": written(commas, ";").encode(),
        "quoted decimal commas": written(commas).encode(),
        "tabs": written(rows, "\t").encode("utf-16"),
        "blank ends": (written([[*row, ""] for row in rows]) + ",,,\r\n\r\n").encode(),
        "a title": written([["Our week"], [], [c.title() for c in rows[0]], *rows[1:]]).encode(),
        "reversed": written([row[::-1] for row in rows]).encode(),
    }


class TableTest(ProgramTest):
    def test_a_solution_that_was_saved_again(self):
        model = self.write("m.lp", WORKSHOP.read_text().replace("120", "120.5"))
        objective = self.summary(model, "--solution", "s.csv", "--ranging")["objective"]
        for form, content in saved_again(self.read("s.csv")).items():
            with self.subTest(form):
                self.write("again.csv", content)
                self.assertEqual(self.summary("verify", model, "again.csv")["objective"], objective)
                if form != "tabs":
                    self.write("again.csv", content.replace(b"39", b"38"))
                    self.rowfold("verify", model, "again.csv", code=6)

    def test_names_that_a_spreadsheet_changes(self):
        model = self.write("m.mps", one_row_model(b"007", b"@x"))
        self.rowfold(model, "--solution", "s.csv")
        self.write("s.csv", self.read("s.csv").replace("'@x", "@x").replace("007", "7"))
        self.rowfold("verify", model, "s.csv")

    def test_expectations_that_were_saved_again(self):
        self.write("models/a.lp", WORKSHOP.read_text().replace("120", "120.25"))
        self.write("models/b.lp", INFEASIBLE.read_text())
        for objective, code in [("2802.5", 0), ("2802.6", 6)]:
            table = f"name,status,objective\na,Optimal,{objective}\nb,infeasible,NA\n"
            for form, content in saved_again(table).items():
                with self.subTest(form):
                    self.write("known.csv", content)
                    done = self.rowfold("batch", "models", "--expect", "known.csv", code=code)
                    self.assertNotIn("is not in", done.stderr)


class ModelFileTest(ProgramTest):
    def test_the_cause_is_named(self):
        mps = one_row_model(b"r", b"x").decode()
        sos = "Maximize\n a + b\nSubject To\n c: a + b <= 4\n %s a:1 b:2\nEnd\n"
        for text, message in [
            ("/* a plan */\nmax: 3 x + 2 y;\nc: x + y <= 4;\n", ":2: .*lp_solve.*-wfmps"),
            ("// a plan\nmin: x;\n", ":2: .*lp_solve"),
            ("max: 3 x;\nc: x <= 4;\nint x;\n", ":1: .*lp_solve"),
            (sos % "pick: S1::", ":5: a special ordered set"),
            (sos % "s2 ::", ":5: a special ordered set"),
            (mps.replace(" G r", " G least output"), ":4: the name 'least output' has blanks"),
            (mps.replace(" x obj", " plant 1 obj"), ":6: the name 'plant 1' has blanks"),
            (mps.replace(" x obj 2", " a b c"), ":6: the name 'a b c' has blanks"),
            (mps.replace(" x obj", " x cost"), ":6: row 'cost' is not declared"),
            (mps.replace(" rhs r", " my rhs r"), ":8: the name 'my rhs' has blanks"),
        ]:
            with self.subTest(text):
                self.assertRegex(self.rowfold("-", input=text, code=1).stderr, message)

    def test_what_glpk_writes(self):
        empty = "\\* Problem: e *\\\n\n\\* WARNING: PROBLEM HAS NO ROWS/COLUMNS *\\\n\nEnd\n"
        self.assertEqual(self.summary(self.write("e.lp", empty))["objective"], 0)
        text = "Minimize\n c: + x\n\\* constant term = 7.5 *\\\nSubject To\n r: + x >= 1\nEnd\n"
        summary = self.summary(self.write("c.lp", text))
        self.assertEqual(summary["objective"], 1)
        self.assertIn("c.lp:3: the constant term '7.5'", summary["warnings"][0])

    def test_an_integer_lower_bound_is_not_contested(self):
        text = (
            "NAME t\nROWS\n N obj\n G r\nCOLUMNS\n M 'MARKER' 'INTORG'\n x obj 2 r 1\n"
            " M 'MARKER' 'INTEND'\nRHS\n rhs r 3\nBOUNDS\n LI b x 0\nENDATA\n"
        )
        summary = self.summary(self.write("m.mps", text))
        self.assertEqual(summary["objective"], 6)
        self.assertNotIn("--marker-bounds", str(summary["warnings"]))

    def test_a_basis_of_highs(self):
        first_version = "HiGHS v1\nValid\n# Columns 3\n1 1 0 \n# Rows 3\n2 2 1 \n"
        for text in [HIGHS_BASIS, first_version]:
            summary = self.summary(WORKSHOP, "--read-basis", self.write("b.bas", text))
            self.assertEqual((summary["iterations"], summary["warnings"]), (0, []))
        for text, message in [
            ("HiGHS_basis_file v2\nNone\n", ":2: .*without having a basis"),
            (HIGHS_BASIS.replace("hours 2", "hours 7"), ":9: '7' is not a status"),
            (HIGHS_BASIS[:-11], ":9: .*cut short"),
            (first_version.replace("Rows 3", "Rows 4"), ":5: .*another model's basis"),
        ]:
            done = self.rowfold(WORKSHOP, "--read-basis", self.write("b.bas", text), code=1)
            self.assertRegex(done.stderr, message)

    def test_mistaken_limits(self):
        self.assertIn("--time-limit", self.rowfold(WORKSHOP, "--time", 5, code=2).stderr)
        self.rowfold(WORKSHOP, "--max-nonzeros", 2_000_000_000)
        done = self.rowfold(WORKSHOP, "--max-nonzeros", 3_000_000_000, code=2)
        self.assertIn("at most 2000000000", done.stderr)
