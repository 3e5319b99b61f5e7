#include "io/mps/basis_file.h"

#include <fmt/core.h>

#include <cmath>

#include "io/mps/mps_record.h"
#include "io/stream/limits.h"
#include "io/stream/unique_names.h"
#include "support/errors.h"

namespace rowfold {
namespace {

/// In the order of BasisStatus. A comment "*ROW name status [value]" or "*COLUMN ..." states what
/// the standard records cannot, and other readers pass over it.
constexpr std::string_view kBasisWords[] = {"basic", "lower", "upper",
                                            "fixed", "free",  "breakpoint"};

/// What a record that says "lower" or "upper" means: a finite bound, if there is one.
BasisStatus nonbasic_status(const Model& model, Variable variable, bool upper_asked) {
  const double lower = model.lower(variable);
  const double upper = model.upper(variable);
  if (lower == upper) return BasisStatus::kFixed;
  if (std::isfinite(upper) && (upper_asked || std::isinf(lower))) return BasisStatus::kUpper;
  if (std::isfinite(lower)) return BasisStatus::kLower;
  return model.pieces(variable) ? BasisStatus::kBreakpoint : BasisStatus::kFree;
}

bool status_fits(const Model& model, Variable variable, BasisStatus status) {
  switch (status) {
    case BasisStatus::kBasic:
      return true;
    case BasisStatus::kLower:
      return std::isfinite(model.lower(variable));
    case BasisStatus::kUpper:
      return std::isfinite(model.upper(variable));
    case BasisStatus::kFixed:
      return model.lower(variable) == model.upper(variable);
    case BasisStatus::kFree:
      return std::isinf(model.lower(variable)) && std::isinf(model.upper(variable));
    case BasisStatus::kBreakpoint:
      return model.pieces(variable).has_value();
    case BasisStatus::kInterior:
      break;
  }
  return false;
}

std::string without_blanks(std::string name) {
  std::erase_if(name, is_separator);
  return name;
}

/// The model's names less their blanks, which is how Clp knows them too.
template <typename I>
NameList<I> basis_names(const Model& model, std::int32_t count) {
  return unique_names<I>(
      count,
      [&](I index) {
        std::string name = model.name_of(index);
        return std::any_of(name.begin(), name.end(), is_separator) ? "" : name;
      },
      [&](I index) { return without_blanks(model.name_of(index)); });
}

class BasisReader {
 public:
  BasisReader(LineReader& input, const Model& model, Context& context)
      : input_(input),
        model_(model),
        context_(context),
        row_names_(basis_names<Row>(model, model.row_count())),
        column_names_(basis_names<Column>(model, model.column_count())),
        rows_(row_names_),
        columns_(column_names_) {
    basis_.statuses.assign(model.variable_count(), BasisStatus::kBasic);
    if (model.has_pieces()) basis_.values.assign(model.variable_count(), 0.0);
    for (const Column column : model.columns()) set_nonbasic(model.variable(column), false);
  }

  Basis read() {
    std::int64_t allowance = kMaxIdleText + kMaxTextPerItem * model_.variable_count();
    for (std::string_view line; !ended_;) {
      if (!input_.next(line)) input_.fail("the file ends before ENDATA, so it may be cut short");
      allowance -= std::ssize(line) + 1;
      if (allowance < 0) input_.fail("the file is far too long for a basis of this model");
      fields_.split(line);
      if (fields_.size() > 0) read_line(line);
    }
    input_.finish();
    report_misfits();
    return std::move(basis_);
  }

 private:
  Variable find_row(std::string_view name) const {
    const Row row = rows_.find(without_blanks(std::string(name)));
    return row.valid() ? model_.variable(row) : Variable();
  }
  Variable find_column(std::string_view name) const {
    return model_.variable(columns_.find(without_blanks(std::string(name))));
  }
  void set_nonbasic(Variable variable, bool upper) {
    basis_.statuses[variable] = nonbasic_status(model_, variable, upper);
  }

  void read_line(std::string_view line) {
    const std::string_view code = fields_[0];
    if (code == "*ROW" || code == "*COLUMN") return read_exact_status();
    if (code.starts_with('*') || is_word(code, "name")) return;
    if (is_word(code, "endata")) {
      ended_ = true;
      return;
    }
    const bool paired = is_any_word(code, {"xu", "xl"});
    if (!paired && !is_any_word(code, {"ul", "ll", "bs"})) {
      input_.fail(excerpt(code) + " is not a record of an MPS basis (XU, XL, UL, LL or BS)");
    }
    if (fields_.size() < (paired ? 3 : 2)) {
      input_.fail(fmt::format("{} needs a column{}", code, paired ? " and a row" : ""));
    }
    ++record_count_;
    // By position first, if that shows a name with a blank.
    const std::optional<MpsRecord> fixed = fixed_record(line);
    if (fixed && apply(code, fixed->name, paired ? fixed->pairs[0].key : "", paired)) return;
    if (!apply(code, fields_[1], paired ? fields_[2] : "", paired)) {
      find_column(fields_[1]).valid() ? note_unknown("row", fields_[2])
                                      : note_unknown("column", fields_[1]);
    }
  }

  bool apply(std::string_view code, std::string_view column_name, std::string_view row_name,
             bool paired) {
    const Variable column = find_column(column_name);
    const Variable row = find_row(row_name);
    if (!column.valid() || (paired && !row.valid())) return false;
    if (paired || is_word(code, "bs")) basis_.statuses[column] = BasisStatus::kBasic;
    if (!is_word(code, "bs")) set_nonbasic(paired ? row : column, is_any_word(code, {"xu", "ul"}));
    return true;
  }

  void read_exact_status() {
    if (fields_.size() < 3) return;
    const auto* word = std::find(std::begin(kBasisWords), std::end(kBasisWords), fields_[2]);
    if (word == std::end(kBasisWords)) return;
    const auto status = static_cast<BasisStatus>(word - kBasisWords);
    const bool is_row = fields_[0] == "*ROW";
    const Variable variable = is_row ? find_row(fields_[1]) : find_column(fields_[1]);
    ++record_count_;
    if (!variable.valid()) return note_unknown(is_row ? "row" : "column", fields_[1]);
    if (!status_fits(model_, variable, status)) {
      return set_nonbasic(variable, status == BasisStatus::kUpper);
    }
    basis_.statuses[variable] = status;
    if (status != BasisStatus::kBreakpoint) return;
    const double value = parse_number(fields_.size() > 3 ? fields_[3] : "").value_or(kInfinity);
    if (std::isinf(value)) input_.fail("a breakpoint needs a finite value");
    basis_.values[variable] = value;
  }

  void note_unknown(std::string_view kind, std::string_view name) {
    if (misfit_count_++ > 0) return;
    first_misfit_ = fmt::format("the model has no {} {}", kind, excerpt(name));
    first_misfit_line_ = input_.line_number();
  }

  void report_misfits() {
    if (2 * misfit_count_ > record_count_) {
      throw FileError(
          input_.path(), first_misfit_line_,
          fmt::format("{}; {} of {} records do not fit, so this is another model's basis",
                      first_misfit_, misfit_count_, record_count_));
    }
    if (misfit_count_ > 0) {
      context_.warn(
          "the basis",
          fmt::format("{}:{}: {}; {} of {} records do not fit and are skipped", input_.path(),
                      first_misfit_line_, first_misfit_, misfit_count_, record_count_));
    }
    const auto basics =
        std::count(basis_.statuses.begin(), basis_.statuses.end(), BasisStatus::kBasic);
    if (basics != model_.row_count()) {
      context_.warn("the basis",
                    fmt::format("{}: {} variables are basic, for {} rows; the basis is "
                                "repaired",
                                input_.path(), basics, model_.row_count()));
    }
  }

  LineReader& input_;
  const Model& model_;
  Context& context_;
  NameList<Row> row_names_;
  NameList<Column> column_names_;
  NameTable<Row> rows_;
  NameTable<Column> columns_;
  Fields fields_;
  Basis basis_;
  bool ended_ = false;
  std::int64_t record_count_ = 0;
  std::int64_t misfit_count_ = 0;
  std::string first_misfit_;
  std::int64_t first_misfit_line_ = 0;
};

class BasisWriter {
 public:
  BasisWriter(const std::string& path, const Model& model, const Basis& basis)
      : file_(path),
        model_(model),
        basis_(basis),
        row_names_(basis_names<Row>(model, model.row_count())),
        column_names_(basis_names<Column>(model, model.column_count())) {}

  void write() {
    file_.write("NAME          " + without_blanks(model_.name) + "\n");
    for (const Column column : model_.columns()) write_column(column);
    const Variable first_unpaired = model_.variable(next_row_);
    for (const Variable variable : model_.variables()) {
      const BasisStatus status = basis_.statuses[variable];
      if (status == BasisStatus::kBasic) continue;
      if (status == BasisStatus::kBreakpoint || variable >= first_unpaired ||
          status != nonbasic_status(model_, variable, status == BasisStatus::kUpper)) {
        write_exact_status(variable);
      }
    }
    file_.write("ENDATA\n");
    file_.commit();
  }

 private:
  BasisStatus status_of(Row row) const { return basis_.statuses[model_.variable(row)]; }

  void write_column(Column column) {
    const std::string_view name = column_names_[column];
    const BasisStatus status = basis_.statuses[model_.variable(column)];
    // Clp wants a second name on every record.
    if (status == BasisStatus::kUpper) write_record(file_, "UL", name, "_dummy_");
    if (status != BasisStatus::kBasic) return;
    const Row end(model_.row_count());
    while (next_row_ < end && status_of(next_row_) == BasisStatus::kBasic)
      next_row_ = next_row_.next();
    if (next_row_ == end) return write_record(file_, "BS", name, "_dummy_");
    write_record(file_, status_of(next_row_) == BasisStatus::kUpper ? "XU" : "XL", name,
                 row_names_[next_row_]);
    next_row_ = next_row_.next();
  }

  void write_exact_status(Variable variable) {
    const BasisStatus status = basis_.statuses[variable];
    const bool is_row = model_.is_logical(variable);
    file_.write(fmt::format(
        "*{} {} {}", is_row ? "ROW" : "COLUMN",
        is_row ? row_names_[model_.row_of(variable)] : column_names_[model_.column_of(variable)],
        kBasisWords[static_cast<int>(status)]));
    if (status == BasisStatus::kBreakpoint) {
      file_.write(" " + format_number(basis_.values.empty() ? 0.0 : basis_.values[variable]));
    }
    file_.write("\n");
  }

  OutputFile file_;
  const Model& model_;
  const Basis& basis_;
  NameList<Row> row_names_;
  NameList<Column> column_names_;
  Row next_row_{0};
};

}  // namespace

Basis read_basis(LineReader& input, const Model& model, Context& context) {
  return BasisReader(input, model, context).read();
}

Basis read_basis(const std::string& path, const Model& model, Context& context) {
  LineReader input(path, context);
  return read_basis(input, model, context);
}

void write_basis(const std::string& path, const Model& model, const Basis& basis) {
  if (basis.statuses.size() != model.variable_count()) {
    throw FileError(path, "cannot write: there is no basis of this model");
  }
  BasisWriter(path, model, basis).write();
}

}  // namespace rowfold
