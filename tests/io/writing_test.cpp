// Models and bases, written and read back.
#include "io/io_testing.h"
#include "io/mps/basis_file.h"
#include "io/write_model.h"
#include "support/random_lp.h"
#include "support/rational_simplex.h"

namespace rowfold::io_testing {
namespace {

Model written_and_read(const Model& model, const std::string& path,
                       const WriteOptions& options = {}) {
  Context context;
  write_model(model, path, options, context);
  return read_model(path, {}, context);
}

/// Numbers of every size and length, and every kind of bound.
Model awkward_model(oracle::Dice& dice) {
  const auto number = [&] {
    return dice.nonzero(1 << 30) / 7e8 * dice.one_of({1.0, 1.0, 1.0, 1e-200, 1e-9, 1e15});
  };
  const auto limits = [&] {
    const double first = dice.one_of({number(), number(), 0.0});
    const double second = dice.one_of({number(), number(), first});
    return std::pair(dice.percent(25) ? -kInfinity : std::min(first, second),
                     dice.percent(25) ? kInfinity : std::max(first, second));
  };
  Model model;
  model.sense = dice.one_of({Sense::kMinimize, Sense::kMaximize});
  model.objective_constant = dice.one_of({0.0, number()});
  for (int k = dice.between(0, 20); k > 0; --k) {
    const auto [lower, upper] = limits();
    model.add_row(lower, upper);
  }
  for (int k = dice.between(0, 9); k > 0; --k) {
    std::vector<Entry<Row>> entries;
    for (const Row row : model.rows()) {
      if (dice.percent(20)) entries.push_back({row, dice.one_of({number(), 1.0, -1.0})});
    }
    const auto [lower, upper] = dice.percent(10) ? std::pair(0.0, -1.0) : limits();
    const Column column = model.add_column(dice.one_of({0.0, number()}), lower, upper, entries);
    if (dice.percent(20)) model.integer_columns.push_back(column);
  }
  return model;
}

TEST(Writers, KeepEveryBit) {
  const Scratch scratch;
  for (int seed = 0; seed < 300; ++seed) {
    oracle::Dice dice(seed);
    const Model model = awkward_model(dice);
    const Model from_mps = written_and_read(model, scratch / "m.mps");
    ASSERT_EQ(listing(from_mps), listing(model)) << bytes_of(scratch / "m.mps");
    ASSERT_TRUE(from_mps.integer_columns == model.integer_columns);
    ASSERT_TRUE(written_and_read(from_mps, scratch / "other.lp") == from_mps)
        << bytes_of(scratch / "other.lp");
  }
}

TEST(Writers, MapNamesThatAFormatCannotHold) {
  Model model;
  for (const char* name : {"a b", "a_b", "obj", "1st", "RHS"}) model.add_row(1.0, 2.0, name);
  for (const char* name : {"x[1]", "x(1)", "end", "$y", "inflow", "a+b", "Rg1", "Rg1"}) {
    const Entry<Row> entry{Row(0), -1.0};
    model.add_column(0.0, 0.0, 1.0, {&entry, 1}, name);
  }
  const Scratch scratch;
  const auto names_in = [&](const std::string& file) {
    Context context;
    write_model(model, scratch / file, {}, context);
    EXPECT_TRUE(holds(context.warnings().at(0), "such as 'a b' to 'a_b_1'"));
    const Model read = read_model(scratch / file, {}, context);
    std::string all = read.objective_name;
    for (const Variable variable : read.variables()) all += " " + read.name_of(variable);
    return all;
  };
  EXPECT_EQ(names_in("m.mps"),
            "obj_6 x[1] x(1) end _$y inflow a+b Rg1 Rg1_8 a_b_1 a_b obj 1st RHS");
  EXPECT_EQ(names_in("m.lp"),
            "obj_6 x(1)_1 x(1) _end $y _inflow a_b Rg1 Rg1_8 a_b_1 a_b obj _1st RHS");
}

TEST(Writers, RefuseWhatAFormatCannotState) {
  const Scratch scratch;
  Model model;
  model.add_row(2.0, 1.0);
  EXPECT_EQ(listing(written_and_read(model, scratch / "m.lp")), "min 0 | R1 [2,1]");
  EXPECT_THROW(written_and_read(model, scratch / "m.mps"), FileError);
  EXPECT_THROW(written_and_read(model, scratch / "m.min"), UsageError);
  EXPECT_EQ(scratch.file_count(), 1);
}

TEST(Writers, KeepThePiecewiseCostsThatAFileStated) {
  const Scratch scratch;
  for (int seed = 0; seed < 100; ++seed) {
    oracle::Dice dice(seed);
    std::string text = "ROWS\n N c\nCOLUMNS\n x c 0\nPWLOBJ\n";
    for (int k = 0, hundredths = -500; k < 6; ++k) {
      const double x = (hundredths += dice.between(1, 300)) / 100.0;
      text += fmt::format(" x {} {}\n", x, x * x / 3.0);
    }
    const Model model = Reading(text + "ENDATA").model;
    ASSERT_TRUE(model.has_pieces());
    for (const char* file : {"m.mps", "m.lp"}) {
      ASSERT_TRUE(written_and_read(model, scratch / file) == model)
          << text << bytes_of(scratch / file);
    }
  }
}

TEST(Writers, ExpandPiecewiseCostsToTheSameOptimum) {
  const Scratch scratch;
  int optima = 0;
  for (int seed = 0; optima < 25; ++seed) {
    oracle::Dice dice(seed);
    const Model model = oracle::LpGenerator(dice).generate().model;
    if (!model.has_pieces() || model.variable_count() > 14) continue;
    const oracle::Answer expected = oracle::RationalSimplex(model).solve();
    const bool all = seed % 2 == 0;
    const Model read = written_and_read(model, scratch / "m.lp", {FileFormat::kAuto, all});
    ASSERT_TRUE(all ? !read.has_pieces() : read.row_pieces.empty());
    const oracle::Answer answer = oracle::RationalSimplex(read).solve();
    ASSERT_EQ(answer.solution.status, expected.solution.status) << seed;
    ASSERT_DOUBLE_EQ(answer.objective, expected.objective) << seed;
    optima += expected.solution.status == Status::kOptimal ? 1 : 0;
  }
}

BasisStatus any_fitting_status(const Model& model, Variable variable, oracle::Dice& dice) {
  const bool has_lower = model.lower(variable) > -kInfinity;
  const bool has_upper = model.upper(variable) < kInfinity;
  std::vector<BasisStatus> fitting{BasisStatus::kBasic};
  if (has_lower) fitting.push_back(BasisStatus::kLower);
  if (has_upper) fitting.push_back(BasisStatus::kUpper);
  if (!has_lower && !has_upper) fitting.push_back(BasisStatus::kFree);
  if (model.lower(variable) == model.upper(variable)) fitting.push_back(BasisStatus::kFixed);
  if (model.pieces(variable)) fitting.push_back(BasisStatus::kBreakpoint);
  return fitting[dice.between(0, static_cast<int>(fitting.size()) - 1)];
}

TEST(BasisFile, KeepsEveryStatusAndBreakpoint) {
  const Scratch scratch;
  int breakpoints = 0;
  for (int seed = 0; seed < 200; ++seed) {
    oracle::Dice dice(seed);
    const Model model = oracle::LpGenerator(dice).generate().model;
    Basis basis;
    for (const Variable variable : model.variables()) {
      basis.statuses.push_back(any_fitting_status(model, variable, dice));
      basis.values.push_back(dice.nonzero(99) / 7.0);
    }
    Context context;
    write_basis(scratch / "b", model, basis);
    const Basis read = read_basis(scratch / "b", model, context);
    ASSERT_TRUE(read.statuses == basis.statuses) << bytes_of(scratch / "b");
    for (const Variable variable : model.variables()) {
      if (basis.statuses[variable] != BasisStatus::kBreakpoint) continue;
      ASSERT_EQ(read.values[variable], basis.values[variable]);
      ++breakpoints;
    }
  }
  EXPECT_GT(breakpoints, 20);
}

/// A letter for each variable's status, then the warnings; or the error.
std::string basis_of(const std::string& model_text, std::string_view text) {
  Context context;
  LineReader input(text, "b", context);
  std::string shown;
  try {
    for (const BasisStatus status :
         read_basis(input, Reading(model_text).model, context).statuses) {
      shown += "BLUXFK"[static_cast<int>(status)];
    }
  } catch (const FileError& error) {
    return error.what();
  }
  for (const std::string& warning : context.warnings()) shown += " " + warning;
  return shown;
}

TEST(BasisFile, ReadsOtherSolversDialects) {
  EXPECT_EQ(basis_of(kBakery, "NAME\nENDATA"), "LLBB");
  EXPECT_EQ(basis_of(kBakery, "NAME x VALUES\n UL BUN _dummy_ 9\n XU LOAF OVEN 4.4\nENDATA"),
            "UBUB");
  EXPECT_EQ(basis_of(kBakery, "name\n xl LOAF OVEN\n ll BUN\nendata"), "LBUB");
  const std::string blanks = replaced(kBakery, "BUN", "B N");
  EXPECT_EQ(basis_of(blanks, " XU B N       SALES\nENDATA"), "BLBL");
  EXPECT_EQ(basis_of(blanks, " XU BN SALES\nENDATA"), "BLBL");
}

TEST(BasisFile, SaysWhatDoesNotFit) {
  for (const auto& [text, outcome] : {
           std::pair{" UL BUN\n XU CAKE OVEN\nENDATA", "ULBB b:2: the model has no column 'CAKE'"},
           {" BS BUN\nENDATA", "BLBB b: 3 variables are basic, for 2 rows"},
           {" XU BUN MILL\nENDATA", "b:1: the model has no row 'MILL'; 1 of 1 records"},
           {" UL BUN\n", "b:1: the file ends before ENDATA"},
           {" XU BUN\nENDATA", "b:1: XU needs a column and a row"},
           {"NAME\nROWS\n", "b:2: 'ROWS' is not a record"},
       }) {
    EXPECT_TRUE(holds(basis_of(kBakery, text), outcome));
  }
}

}  // namespace
}  // namespace rowfold::io_testing
