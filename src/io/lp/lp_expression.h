// Linear expressions and constraints of the LP format, and the keywords that end them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/lp/lp_lexer.h"
#include "io/stream/name_table.h"

namespace rowfold {

enum class LpSection {
  kObjective,
  kConstraints,
  kLazyConstraints,
  kCuts,
  kBounds,
  kIntegers,
  kBinaries,
  kSemicontinuous,
  kCostPoints,
  kOrderedSets,
  kGeneralConstraints,
  kEnd,
};

struct LpKeyword {
  std::string_view first;
  std::string_view second;  ///< Empty for a keyword of one word.
  LpSection section;
};

/// Whether some reader might take a name for a keyword, or for the start of one.
bool is_reserved_lp_word(std::string_view name);

class LpExpressionParser {
 public:
  struct Limits {
    double lower;
    double upper;
  };

  /// New columns are added to `names`. Outside a file no word is a keyword, and lines do not
  /// matter.
  LpExpressionParser(const ReadSession& session, LpLexer& lexer, NameList<Column>& names,
                     bool in_file)
      : session_(session), lexer_(lexer), names_(names), table_(names), in_file_(in_file) {}

  /// The keyword at the current token, or null. A word before a colon is a label, and the name of a
  /// column before an operator is that column.
  const LpKeyword* keyword() const;
  bool at_label() const;
  /// Reads "label:" if it is there.
  std::string read_label();
  /// Returns the constant, and leaves the rest in `terms`.
  double read_objective();
  Limits read_constraint();
  /// A signed number or infinity.
  double read_constant();
  bool at_infinity() const;

  /// Of the last objective or constraint, with one entry a column, which may be zero.
  std::span<const Entry<Column>> terms() const { return terms_; }
  Column find(std::string_view name) const { return table_.find(name); }
  Column find_or_add(std::string_view name);

 private:
  struct Side {
    double constant = 0.0;
    bool has_columns = false;
    bool empty = true;
  };

  Side read_side(double factor, bool one_line);
  void read_term(double factor, bool one_line, Side& side);
  bool at_column(bool after_number, bool one_line) const;
  void add_term(double coefficient, bool on_right);
  LpToken::Kind read_relation();
  Limits read_second_limit(LpToken::Kind relation, double first, double middle_constant);
  Limits checked(Limits limits) const;

  const ReadSession& session_;
  LpLexer& lexer_;
  NameList<Column>& names_;
  NameTable<Column> table_;
  bool in_file_;
  std::vector<Entry<Column>> terms_;
  ColumnVector<std::int32_t> positions_;  // in terms_, if that entry is the column's
  std::int64_t first_line_ = 0;
};

}  // namespace rowfold
