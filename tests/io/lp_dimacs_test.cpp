#include "io/io_testing.h"
#include "io/lp/lp_constraint.h"

namespace rowfold::io_testing {
namespace {

const std::string kBakeryLp = R"(Minimize
 COST: -3 BUN - 7.5 LOAF
Subject To
 OVEN: 2 BUN + 5 LOAF <= 40
 SALES: BUN + 4 LOAF >= 6
Bounds
 BUN <= 9
End
)";

std::string lp(std::string_view from, std::string_view to) { return replaced(kBakeryLp, from, to); }

TEST(Lp, ReadsEverySpellingOfOneModelAlike) {
  for (const std::string& text : {
           kBakeryLp,
           lp("\n", " "),
           lp(" ", "\xC2\xA0"),
           lp("\n", " \\ + 100 BUN\n\n"),
           replaced(replaced(lp(" ", "\n"), "Subject\nTo", "s.t."), "Minimize", "\\* x *\\\nmin"),
           replaced(lp("Subject To", "SUCH THAT:"), "Bounds", "bound"),
           lp("2 BUN + 5 LOAF <= 40", "2BUN+.5e1LOAF=<4E+1"),
           lp("2 BUN + 5 LOAF <= 40", "BUN + 5 * LOAF - -BUN + 2 < 42"),
           lp("2 BUN + 5 LOAF <= 40", "40 >= 2 BUN + 5 LOAF"),
           lp("2 BUN + 5 LOAF <= 40", "2 BUN + 5 LOAF \xE2\x89\xA4 +40"),
           lp("BUN <= 9", "0 <= BUN <= 9\n LOAF <= +INF"),
           lp("BUN <= 9", "9 >= BUN Infinity >= LOAF >= 0"),
           lp("End", "Generals\nBinaries\nSemi-Continuous\nSOS\nEnd"),
           lp("-3 BUN", "5 - 3 BUN - 5"),
           lp("<= 40", std::string(300000, ' ') + "<= 40 \\" + std::string(300000, 'x')),
       }) {
    const Reading reading(text);
    EXPECT_EQ(reading.result, kBakeryListing) << text.substr(0, 300);
    EXPECT_EQ(reading.warnings, "");
  }
}

TEST(Lp, KeepsNamesThatLookLikeSomethingElse) {
  for (const char* name : {"e1", "stock", "bin", "end", "max", "st", "free", "x(1,_2)", "x[a-1,2]",
                           "information", "\xE7\x94\x9F\xE2\x82\xAC"}) {
    EXPECT_EQ(Reading(lp("BUN", name)).result, replaced(kBakeryListing, "BUN", name));
    EXPECT_EQ(Reading(lp("OVEN", name)).result, replaced(kBakeryListing, "OVEN", name));
  }
}

TEST(Lp, EndsAConstraintWithoutALabelAtItsNumber) {
  EXPECT_EQ(Reading("max x + 10\nst\nx <= 3\n-y >= -2\ny + x = 1\nR1: x >= -1e30\nend").result,
            "max 10 | x 1 [0,inf] | y 0 [0,inf] | R1_1 [-inf,3] 1 x | R2 [-2,inf] -1 y | "
            "R3 [1,1] 1 x 1 y | R1 [-inf,inf] 1 x");
}

TEST(Lp, WarnsOfContestedForms) {
  struct Case {
    std::string text;
    const char* part;
    const char* warning;
  };
  for (const Case& each : {
           Case{lp("2 BUN + 5 LOAF <= 40", "3 <= 2 BUN + 1 <= 8"), "OVEN [2,7] 2 BUN",
                "f:4: both sides"},
           {lp("2 BUN + 5 LOAF <= 40", "8 >= BUN >= -3"), "OVEN [-3,8] 1 BUN", "f:4: both sides"},
           {lp("+ 5 LOAF <= 40", "<= 40 - 5 LOAF"), "[-inf,40] 2 BUN 5 LOAF", "moved to the left"},
           {lp("BUN <= 9", "BUN <= -2"), "[0,-2]", "--negative-upper free-lower"},
           {lp("BUN <= 9", "BUN <= 1\n BUN = 4"), "[4,4]", "f:8: the upper bound 4"},
           {lp("BUN <= 9", "CAKE free"), "CAKE 0 [-inf,inf]", "f:7: 'CAKE' is in neither"},
           {lp("End", "Binary\n LOAF\nGeneral\n BUN\nEnd"), "[0,9] | LOAF -7.5 [0,1]", "2 integer"},
           {lp("End", " BUN >= 2\nsemis\n BUN\nEnd"), "[0,9]", "semicontinuous"},
           {lp("SALES", "OVEN"), "OVEN_2 [6,inf]", "repeats the label"},
           {lp(" SALES", "Lazy Constraints\n SALES"), "SALES [6,inf]", "lazy"},
       }) {
    const Reading reading(each.text);
    EXPECT_TRUE(holds(reading.result, each.part));
    EXPECT_TRUE(holds(reading.warnings, each.warning));
  }
}

TEST(Lp, NamesTheLineAndCauseOfAFault) {
  const std::pair<std::string, const char*> faults[] = {
      {"\\ a note\nhello", "f:2: expected Minimize or Maximize"},
      {lp("End\n", ""), "f:7: the file ends before End"},
      {lp("7.5", "7,5"), "f:2: '7,5' is not a number"},
      {lp("7.5", "7.5.1"), "f:2: '7.5.1' is not a number"},
      {lp("7.5", "1e400"), "f:2: a coefficient must be finite"},
      {lp("Subject To\n", ""), "f:3: expected +, - or 'Subject To'"},
      {lp("+ 5", "5"), "f:4: expected +, -, <=, >= or =, not '5'"},
      {lp("40", "4O"), "f:4: 'O' is on the right-hand side"},
      {lp("40", "nan"), "f:4: 'nan' is on the right-hand side"},
      {lp("40", ""), "f:5: expected a number, not 'SALES'"},
      {lp("40", "40 <= 50"), "f:4: a constraint with two relations"},
      {lp("2 BUN", "50 >= 2 BUN"), "f:4: the two relations"},
      {lp(">= 6", ">= inf"), "f:5: no point can reach"},
      {lp("5 LOAF <", "[ LOAF ^ 2 ] <"), "f:4: a quadratic term"},
      {lp("5 LOAF <", "BUN * LOAF <"), "f:4: a quadratic term"},
      {lp("SALES:", "SALES: BUN = 1 ->"), "f:5: an indicator constraint"},
      {lp("End", "SOS\n s: S1:: BUN:1\nEnd"), "f:9: section SOS"},
      {lp("End", "Maximize\nEnd"), "f:8: a second objective"},
      {lp("BUN <= 9", "2 BUN <= 9"), "f:7: expected <=, >= or = in a bound"},
      {lp("BUN <= 9", "BUN = inf"), "f:7: a lower bound of +infinity"},
      {lp("End", "PWLObj\n BUN: (0, 0) (1, 2) (2,3)\nEnd"),
       "f:9: the piecewise-linear cost of 'BUN'"},
      {lp("LOAF", std::string(100000, 'x')), "is longer than 4096 bytes"},
  };
  for (const auto& [text, message] : faults) EXPECT_TRUE(holds(Reading(text).result, message));
}

TEST(Lp, ParsesALoneConstraint) {
  const auto shown = [](std::string_view text) {
    const LpConstraint parsed = parse_lp_constraint(text);
    std::string all = fmt::format("{} [{},{}]", parsed.name, parsed.lower, parsed.upper);
    for (const auto& term : parsed.terms) all += fmt::format(" {} {}", term.coefficient, term.name);
    return all;
  };
  EXPECT_EQ(shown("cap: 2 a - b + a >= 1"), "cap [1,inf] 3 a -1 b");
  EXPECT_EQ(shown("-1 <= max + \"air flow\" <= 1"), " [-1,1] 1 max 1 air flow");
  EXPECT_EQ(shown("a <= 2 b + 1"), " [-inf,1] 1 a -2 b");
  for (const char* text : {"", "a", "a <=", "a <= 1 b <= 2", "a^2 <= 1", "\"a <= 1"}) {
    EXPECT_THROW(parse_lp_constraint(text), UsageError) << text;
  }
}

const std::string kFlow =
    "c three towns\np min 3 3\nn 1 5\nn 3 -5\na 1 2 0 4 2\na 2 3 1 9 -1.5\na 3 3 0 1 7\n";

TEST(Dimacs, ReadsNodesAsRowsAndArcsAsColumns) {
  EXPECT_EQ(Reading(kFlow).result,
            "min 0 | a1 2 [0,4] | a2 -1.5 [1,9] | a3 7 [0,1] | n1 [5,5] 1 a1 | "
            "n2 [0,0] -1 a1 1 a2 | n3 [-5,-5] -1 a2");
  EXPECT_TRUE(holds(Reading(replaced(kFlow, "0 4", "0 -1")).result, "a1 2 [0,inf]"));
  EXPECT_TRUE(holds(Reading(replaced(kFlow, "-5", "-4")).warnings, "supplies sum to 1"));
}

TEST(Dimacs, NamesTheLineAndCauseOfAFault) {
  const char* const faults[][3] = {
      {"3 3\nn", "3 4\nn", "f:7: the file ends after 3 of its 4 arcs"},
      {"3 3\nn", "3 2\nn", "f:7: there are more arcs"},
      {"3 3\nn", "3 99999999999999999999\nn", "f:2: the model has more than"},
      {"3 3\nn", "15000000 3\nn", "f:2: of the 15000000 nodes"},
      {"3 3\nn", "-3 3\nn", "f:2: '-3' is not a count"},
      {"min", "max", "f:2: the problem is of type 'max'"},
      {"p min 3 3\n", "", "f:2: the problem line"},
      {"a 1 2", "a 0 2", "f:5: '0' is not a node from 1 to 3"},
      {"a 1 2", "a 1 1.5", "f:5: '1.5' is not a node"},
      {"4 2", "4 2 0.9", "f:5: expected 'a TAIL HEAD"},
      {"n 3 -5", "n 1 -5", "f:4: node 1 has two supplies"},
  };
  for (const auto& fault : faults) {
    EXPECT_TRUE(holds(Reading(replaced(kFlow, fault[0], fault[1])).result, fault[2]));
  }
}

TEST(Limits, MaxNonzerosHoldsInEveryFormat) {
  for (const std::string& text : {kBakery, kBakeryLp, kFlow}) {
    EXPECT_TRUE(holds(Reading(text, with(&ReadOptions::max_nonzeros, 3)).result,
                      "more than 3 nonzeros; --max-nonzeros"));
    EXPECT_TRUE(holds(Reading(text, with(&ReadOptions::max_nonzeros, 6)).result, "min 0 |"));
  }
}

}  // namespace
}  // namespace rowfold::io_testing
