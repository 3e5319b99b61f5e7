"""--linking-columns in solve, analyze and the report, and on a two-stage program."""

import random

from harness import ProgramTest


def plant_model(hours: int) -> str:
    """Two plants, whose capacities limit their output in every hour."""
    dice = random.Random(1)
    costs = " + ".join(f"3 gas{t} + 90 short{t}" for t in range(hours))
    lines = ["Minimize", f"{hours} CAP_gas + {hours} CAP_wind + {costs}", "Subject To"]
    for t in range(hours):
        lines.append(f"gas{t} + wind{t} + short{t} = {dice.randint(50, 100)}")
        lines.append(f"gas{t} - CAP_gas <= 0")
        lines.append(f"wind{t} - {dice.randint(1, 99) / 100} CAP_wind <= 0")
    return "\n".join([*lines, "End", ""])


class LinkingTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.model = self.write("plants.lp", plant_model(60))

    def solved(self, model, *options):
        summary = self.summary("solve", model, "--barrier", "off", "--threads", 1, *options)
        return summary["objective"], summary["factorization"]["linking_columns"]

    def test_named_columns_are_used_with_any_method(self):
        optimum, count = self.solved(self.model, "--linking-columns", "off")
        self.assertEqual(count, 0)
        for options in [], ["--presolve", "off"], ["--factorization", "none"]:
            objective, count = self.solved(self.model, "--linking-columns", "CAP*", *options)
            self.assertAlmostEqual(objective, optimum, 6)
            self.assertEqual(count, 2)

    def test_off_takes_back_a_pattern(self):
        options = "--linking-columns", "CAP*", "--linking-columns", "off"
        self.assertEqual(self.solved(self.model, *options)[1], 0)

    def test_a_pattern_must_match(self):
        done = self.rowfold("solve", self.model, "--linking-columns", "SIZE*", code=2)
        self.assertIn("SIZE*", done.stderr)

    def test_the_summary_and_the_report_show_them(self):
        done = self.rowfold(self.model, "--linking-columns", "CAP*", "--report", "page.html")
        self.assertRegex(done.stdout, r"Linking +2 columns")
        self.assertRegex(
            self.read("page.html"), r"(?s)2 linking columns.*CAP_wind</td><td[^>]*>60<"
        )

    def test_analyze_shows_them(self):
        self.assertEqual(
            self.summary("analyze", self.model)["linking_columns"],
            {
                "count": 2,
                "names": ["CAP_gas", "CAP_wind"],
                "master_rows": 0,
                "bound_rows": 120,
                "other_rows": 60,
                "blocks": 60,
            },
        )
        text = self.rowfold("analyze", self.model, "--linking-columns", "CAP_gas").stdout
        self.assertRegex(text, r"Linking columns +1: CAP_gas\n.* 60 become bounds")

    def test_a_first_stage_is_found(self):
        core = self.write(
            "farm.cor",
            "NAME farm\nROWS\n N COST\n L LAND\n L USEA\n L USEB\n G NEED\n G MIX\nCOLUMNS\n"
            " A COST 3 LAND 1\n A USEA -1\n B COST 2 LAND 1\n B USEB -1\n"
            " XA COST 1 USEA 1\n XA NEED 1 MIX 2\n XB COST 3 USEB 1\n XB NEED 1 MIX 1\n"
            " BUY COST 20 NEED 1\n BUY MIX 3\nRHS\n RHS LAND 90 NEED 50\n RHS MIX 80\nENDATA\n",
        )
        self.write("farm.tim", "TIME farm\nPERIODS\n A LAND ONE\n XA USEA TWO\nENDATA\n")
        outcomes = [
            f" RHS {row} {first + k} TWO 0.025\n"
            for row, first in (("NEED", 40), ("MIX", 70))
            for k in range(40)
        ]
        self.write("farm.sto", f"STOCH farm\nINDEP DISCRETE\n{''.join(outcomes)}ENDATA\n")
        objective, count = self.solved(core)
        self.assertEqual(count, 2)
        self.assertAlmostEqual(objective, self.solved(core, "--linking-columns", "off")[0], 6)
