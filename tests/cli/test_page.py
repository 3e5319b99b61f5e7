"""The HTML page."""

import re
from html.parser import HTMLParser

from harness import (
    INFEASIBLE,
    ROOT,
    SHIPPING,
    UNBOUNDED,
    WORKSHOP,
    ProgramTest,
    one_row_model,
    packing_model,
)


class Page(HTMLParser):
    """`lines` has the cells of each line of a table, by its first cell."""

    def __init__(self, html):
        super().__init__()
        self.html = html
        self.tags = []
        self.attributes = set()
        self.text = ""
        self.rows: list[list[str]] = []
        self.in_cell = False
        self.feed(html)
        self.lines = {row[0]: row[1:] for row in self.rows}

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)
        self.in_cell = tag in ("td", "th")
        if tag == "tr":
            self.rows.append([])
        if self.in_cell:
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data


class PageTest(ProgramTest):
    def page(self, *arguments, code=0):
        self.rowfold(*arguments, "--report", "page.html", code=code)
        return Page(self.read("page.html"))

    def test_the_answer_with_its_ranges(self):
        lines = self.page(WORKSHOP).lines
        self.assertEqual(lines["chairs"], ["40", "0", "basic", "0", "∞", "30", "25", "40"])
        self.assertEqual(lines["stools"], ["0", "-5", "lower", "0", "∞", "25", "-∞", "30"])
        self.assertEqual(lines["wood"], ["120", "10", "upper", "-∞", "120", "120", "80", "160"])

    def test_a_model_without_an_optimum(self):
        lines = self.page(INFEASIBLE, "--iis", "c.lp", code=3).lines
        self.assertEqual(lines["tables"][:2], ["column", ">= 20"])
        self.assertNotIn("Column", lines)
        self.assertLess(float(self.page(INFEASIBLE, code=3).lines["hours"][1]), 0)
        self.assertEqual(self.page(UNBOUNDED, code=4).rows.count(["Column", "Rate", "Cost"]), 1)

    def test_a_large_model_has_its_most_telling_lines(self):
        costs = " + ".join(f"{k} x{k}" for k in range(1, 1501))
        rows = "".join(f" r{k}: x{k} >= 1\n" for k in range(1, 1501))
        model = self.write("m.lp", f"Minimize\n {costs}\nSubject To\n{rows}End\n")
        page = self.page(model, "--ranging-for", "x7")
        for letter, first in [("x", [7, *range(1500, 501, -1)]), ("r", range(1500, 500, -1))]:
            names = [name for name in page.lines if re.fullmatch(letter + r"\d+", name)]
            self.assertEqual(names, [f"{letter}{k}" for k in first])
        self.assertIn("1000 of 1500", page.text)

    def test_each_method_has_its_line(self):
        arcs = "".join(f"a {k} {k + d} 0 9 {k * d % 7}\n" for d in (1, 3) for k in range(1, 98))
        network = self.write("n.min", "p min 100 194\nn 1 12\nn 98 -12\n" + arcs)
        packing = self.write("m.lp", packing_model(40))
        for arguments, label in [
            ([network, "--algorithm", "primal"], "network simplex"),
            ([network, "--algorithm", "dual"], "dual network simplex"),
            ([packing, "--algorithm", "primal"], "primal simplex"),
            ([packing, "--algorithm", "dual", "--start", "slack"], "dual simplex"),
            ([SHIPPING, "--start", "factored"], "bound"),
            ([packing, "--barrier", "on"], "relative gap"),
        ]:
            html = self.page(*arguments, "--presolve", "off").html
            colour = re.search(rf'<b class="(c\d)">{label}</b>', html)
            assert colour, label
            self.assertRegex(html, rf'class="line {colour[1]}" d="M[\d ]+(L[\d ]+){{4}}')

    def test_the_page_changes_no_result(self):
        model = self.write("m.lp", packing_model(60))
        plain, drawn = self.summary(model), self.summary(model, "--report", "p.html")
        for key in ["iterations", "objective"]:
            self.assertEqual(plain[key], drawn[key])

    def test_a_full_matrix_has_squares_or_one_shade(self):
        self.assertEqual(len(re.findall(r"M\d+ \d+h8", self.page(WORKSHOP).html)), 9)
        body = " + ".join(f"x{j}" for j in range(301))
        rows = "".join(f" {body} >= {i}\n" for i in range(211))
        html = self.page(self.write("m.lp", f"Minimize\n {body}\nSubject To\n{rows}End\n")).html
        self.assertEqual(set(re.findall(r'opacity="([\d.]+)"', html)), {"1.00"})

    def test_a_plan_is_in_tables(self):
        lines = self.page(ROOT / "data" / "smps" / "bakery.cor").lines
        self.assertEqual(lines["expected cost"], ["282.5"])

    def test_the_page_is_self_contained(self):
        page = self.page(SHIPPING, "--presolve", "off", "--factorization", "net")
        self.assertFalse({"src", "href"} & page.attributes)
        self.assertIn("14 factored rows", page.text)

    def test_names_stay_text(self):
        name = "</script><script>alert('&amp;')</script>"
        page = self.page(self.write("m.mps", one_row_model(name.encode(), b"<b>\xe6\x9c\xa8" * 9)))
        self.assertEqual((page.tags.count("script"), page.tags.count("b")), (1, 0))
        self.assertIn(name, page.lines)
