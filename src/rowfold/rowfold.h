// The public interface of the rowfold library. It needs only the standard library.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)
namespace rowfold {
/// Programs write `rowfold::Problem`; the version only keeps these names apart for the linker.
inline namespace v1 {

/// One coefficient of a new row (`index` is a column) or of a new column (`index` is a row).
struct Term {
  int index = 0;
  double value = 0.0;
};

/// A matrix in compressed form, by columns or by rows: line k has the entries from `starts[k]` up
/// to `starts[k + 1]`, in any order and with no index twice. No `starts` at all means no entries.
struct SparseLines {
  std::vector<int> starts;
  std::vector<int> indices;
  std::vector<double> values;
};

/// An array that stays the caller's, and is read only during one call.
template <typename T>
struct Borrowed {
  const T* data = nullptr;
  std::size_t size = 0;
};

/// The arguments of `Problem::add_columns`, for arrays that are too large to copy into vectors. One
/// lower or upper bound may stand for all.
struct BorrowedColumns {
  Borrowed<double> costs;
  Borrowed<double> lower;
  Borrowed<double> upper;
  Borrowed<int> starts;
  Borrowed<int> indices;
  Borrowed<double> values;
};

/// A continuous piecewise-linear cost, convex when minimising and concave when maximising.
struct PiecewiseCost {
  std::vector<double> breakpoints;  ///< At least one, strictly increasing.
  std::vector<double> slopes;       ///< Left of each breakpoint, then right of the last.
  double first_value = 0.0;         ///< The cost at the first breakpoint.
};

/// What a file says about a problem beyond its numbers. None of it bears on a solve.
struct Annotations {
  std::string name;
  std::string objective_name;
  std::vector<int> integer_columns;   ///< The solver relaxes them.
  std::vector<std::string> warnings;  ///< The reader's, until a solve has reported them.
};

/// What the progress callback is told.
struct Snapshot {
  std::int64_t iterations = 0;
  double objective = 0.0;
  double seconds = 0.0;
};

/// The choices for one solve. They mean what the command line's options of the same names mean.
struct Settings {
  enum class Factorization { kAuto, kNone, kGub, kNet, kGnet, kVub, kMixed };
  enum class Algorithm { kAuto, kDual, kPrimal };

  Factorization factorization = Factorization::kAuto;
  /// The modeller's own factored rows; if empty, a heuristic finds them.
  std::vector<int> factored_rows;
  Algorithm algorithm = Algorithm::kAuto;
  /// A warm solve presolves only if it needs many pivots.
  bool presolve = true;
  /// Starts from the basis of the problem's last solve, if there was one.
  bool warm_start = true;
  std::optional<double> time_limit;  ///< Seconds.
  std::optional<std::int64_t> iteration_limit;
  /// If positive, a feasible point this close to the optimum is enough.
  double gap = 0.0;
  /// Called every few pivots, on the solving thread. Returning false stops the solve. It must not
  /// change the problem.
  std::function<bool(const Snapshot&)> on_progress;
  /// Receives the log, a line at a time. Without it the library prints nothing.
  std::function<void(std::string_view)> on_log;
  /// Adds details to the log.
  bool verbose = false;
  /// Another thread or a signal handler may set this flag to stop the work.
  const std::atomic<bool>* interrupt = nullptr;
  /// Names and values as on the command line. They apply in order, and override the fields above.
  std::vector<std::pair<std::string, std::string>> options = {};

  /// Checks an option and adds it to `options`: `set("ratio-test", "short")`. An underscore may
  /// stand for a hyphen, and a switch is "on" or "off".
  Settings& set(std::string_view name, std::string_view value);
  Settings& set(std::string_view name, double value);
};

/// One of the options that `Settings::set` takes.
struct OptionDescription {
  std::string name;  ///< Without the leading dashes.
  std::string help;
  std::vector<std::string> words;  ///< The values of a choice; otherwise empty.
};

/// Every solve option of the command line.
std::vector<OptionDescription> solve_options();
/// Such as "0.1.0".
std::string_view version();

/// Where each column and each row stands at a vertex.
struct SimplexBasis {
  /// kFree is nonbasic at zero, with no bounds; kBreakpoint is nonbasic at a kink of its cost.
  enum class Place { kBasic, kLower, kUpper, kFixed, kFree, kBreakpoint };

  std::vector<Place> columns;
  std::vector<Place> rows;
  /// kBreakpoint means the kink nearest to these. Both may be empty if no place is kBreakpoint.
  std::vector<double> values = {};
  std::vector<double> activities = {};
};

/// How far each number can move alone while the basis stays optimal.
struct BasisRanges {
  struct Range {
    double value = 0.0;
    double lower = 0.0;
    double upper = 0.0;
  };

  std::vector<Range> costs;
  /// An equation's two bounds move together. Of an inequality, the bound that binds moves, or else
  /// the one nearest to the activity.
  std::vector<Range> right_hand_sides;
};

/// Rows and bounds of columns that cannot hold together.
struct InfeasibleSubset {
  /// The flags tell which of its bounds take part.
  struct Member {
    int index = 0;
    bool lower = false;
    bool upper = false;
  };

  std::vector<Member> rows;
  std::vector<Member> columns;
  /// Whether it is proven that the others can hold without any one member.
  bool irreducible = false;
};

/// An answer in fractions, each spelt like "-3/4" or "7". The members mean what those of `Result`
/// do. An optimum has the first five, an unbounded problem has values, activities and a ray, and an
/// infeasible one has `farkas`.
struct Fractions {
  std::optional<std::string> objective;
  std::vector<std::string> values;
  std::vector<std::string> reduced_costs;
  std::vector<std::string> activities;
  std::vector<std::string> duals;
  std::vector<std::string> farkas;
  std::vector<std::string> ray;
};

/// The answer of one solve. Prices are in the problem's own sense.
struct Result {
  /// The first four are proven on the problem as it was given.
  enum class Status {
    kOptimal,
    kWithinGap,
    kInfeasible,
    kUnbounded,
    kTimeLimit,
    kIterationLimit,
    kInterrupted,
    kUnverified,
  };

  Status status = Status::kUnverified;
  /// At `values`; absent for infeasible and unbounded problems.
  std::optional<double> objective;
  /// Whether `values` satisfies all rows and bounds.
  bool feasible = false;
  std::vector<double> values;         ///< One for each column.
  std::vector<double> reduced_costs;  ///< One for each column.
  std::vector<double> activities;     ///< One for each row.
  std::vector<double> duals;          ///< The objective's derivative by each right-hand side.
  std::vector<double> farkas;         ///< For kInfeasible, a multiplier for each row.
  std::vector<double> ray;            ///< For kUnbounded, a rate for each column.
  std::int64_t iterations = 0;
  double seconds = 0.0;
  std::vector<std::string> warnings;
  std::int64_t barrier_iterations = 0;
  /// The path that gave the answer, such as "dual", "primal" or "barrier".
  std::string method = {};
  /// The best proven bound on the optimum, also after a stop.
  std::optional<double> bound = {};
};

/// The status as the command line spells it, such as "time_limit".
std::string_view to_string(Result::Status status);

/// A number that a sweep varies.
struct Parameter {
  /// The first four are of a column, and kFixed is both its bounds. The others are of a row, and
  /// kSide is what `set_right_hand_side` moves.
  enum class Kind { kCost, kLower, kUpper, kFixed, kSide, kRowLower, kRowUpper };

  Kind kind = Kind::kCost;
  int index = 0;
};

struct Sweep {
  std::vector<Parameter> parameters;
  /// Each has a value for each parameter.
  std::vector<std::vector<double>> cases;
  /// With one parameter and two cases: solve instead at each breakpoint of the optimum between
  /// them.
  bool finds_breakpoints = false;
  /// Those whose values, and whose duals, are wanted.
  std::vector<int> columns = {};
  std::vector<int> rows = {};
};

/// One verified solve of a sweep. Without an optimum, its results are NaN.
struct SweepCase {
  std::vector<double> parameters;
  Result::Status status = Result::Status::kUnverified;
  double objective = 0.0;
  /// Of the objective from this breakpoint to the next; otherwise NaN. That far, the duals hold too
  /// where a bound moves, and the values where a cost does.
  double slope = 0.0;
  std::vector<double> values;
  std::vector<double> duals;
  std::int64_t iterations = 0;
};

/// The range of some columns near the optimum. An end is NaN where the status left it unknown.
struct Variability {
  Result::Status status = Result::Status::kUnverified;
  double objective = 0.0;
  std::vector<double> values = {};  ///< At the optimum.
  std::vector<double> least = {};
  std::vector<double> most = {};
};

/// A linear program, with the basis of its last solve. Rows and columns are numbered from 0.
///
/// A wrong argument throws std::invalid_argument and changes nothing. Different problems may be
/// used in different threads at once; one problem may not.
class Problem {
 public:
  enum class Sense { kMinimize, kMaximize };
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  /// An empty minimisation.
  Problem();
  /// Reads any format that the command line reads. Throws std::runtime_error with the message
  /// "FILE:LINE: cause". The reader's warnings appear in the next solve's result.
  static Problem read(const std::string& path);
  /// Here and in the other calls that do not solve, `settings` gives the log, the time limit and
  /// the interrupt. A call that they stop before it has an answer throws std::runtime_error.
  static Problem read(const std::string& path, const Settings& settings);
  /// A minimisation with `row_lower <= A x <= row_upper`, where A is given by columns or by rows.
  static Problem from_columns(const std::vector<double>& costs, const std::vector<double>& lower,
                              const std::vector<double>& upper,
                              const std::vector<double>& row_lower,
                              const std::vector<double>& row_upper, const SparseLines& columns);
  static Problem from_rows(const std::vector<double>& costs, const std::vector<double>& lower,
                           const std::vector<double>& upper, const std::vector<double>& row_lower,
                           const std::vector<double>& row_upper, const SparseLines& rows);
  /// Writes MPS or LP, by the extension, whole or not at all. Returns the warnings, such as those
  /// about names that the format cannot hold. Throws std::runtime_error.
  std::vector<std::string> write(const std::string& path) const;

  /// A copy keeps the basis. A problem that was moved from may only be assigned or destroyed.
  Problem(const Problem& other);
  Problem(Problem&& other) noexcept;
  Problem& operator=(const Problem& other);
  Problem& operator=(Problem&& other) noexcept;
  ~Problem();

  /// Each returns the new index. `terms` names no index twice. A name must be new; an empty one is
  /// made up. Here and below, a bound of size 1e20 or more is infinite, as in a file.
  int add_column(double cost, double lower, double upper, const std::vector<Term>& terms = {},
                 std::string_view name = {});
  int add_row(double lower, double upper, const std::vector<Term>& terms = {},
              std::string_view name = {});

  /// The same for many at once. Each returns the first new index. `names` may be empty.
  int add_columns(const std::vector<double>& costs, const std::vector<double>& lower,
                  const std::vector<double>& upper, const SparseLines& columns = {},
                  const std::vector<std::string>& names = {});
  int add_columns(const BorrowedColumns& columns, const std::vector<std::string>& names = {});
  int add_rows(const std::vector<double>& lower, const std::vector<double>& upper,
               const SparseLines& rows = {}, const std::vector<std::string>& names = {});
  /// The others keep their order, their names and their places in the basis.
  void delete_columns(const std::vector<int>& columns);
  void delete_rows(const std::vector<int>& rows);

  /// Set the sense before any piecewise cost, whose shape depends on it.
  void set_sense(Sense sense);
  void set_objective_constant(double constant);
  void set_cost(int column, double cost);
  void set_column_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, double lower, double upper);
  /// The same for many at once, with one number in each vector for each index.
  void set_costs(const std::vector<int>& columns, const std::vector<double>& costs);
  void set_columns_bounds(const std::vector<int>& columns, const std::vector<double>& lower,
                          const std::vector<double>& upper);
  void set_rows_bounds(const std::vector<int>& rows, const std::vector<double>& lower,
                       const std::vector<double>& upper);
  /// Zero removes the entry.
  void set_coefficient(int row, int column, double value);
  /// Moves the one finite bound of an inequality, or both bounds of an equation.
  void set_right_hand_side(int row, double value);
  /// A cost on a column's value, beside its linear cost, or on a row's activity. It replaces an
  /// earlier one; a cost with no breakpoints and no slopes removes it.
  void set_column_piecewise_cost(int column, const PiecewiseCost& cost);
  void set_row_piecewise_cost(int row, const PiecewiseCost& cost);
  void set_columns_piecewise_costs(const std::vector<int>& columns,
                                   const std::vector<PiecewiseCost>& costs);
  void set_rows_piecewise_costs(const std::vector<int>& rows,
                                const std::vector<PiecewiseCost>& costs);
  void set_annotations(const Annotations& annotations);

  int column_count() const;
  int row_count() const;
  int nonzero_count() const;
  Sense sense() const;
  double objective_constant() const;
  double coefficient(int row, int column) const;
  /// By columns.
  SparseLines matrix() const;
  double cost(int column) const;
  double column_lower(int column) const;
  double column_upper(int column) const;
  double row_lower(int row) const;
  double row_upper(int row) const;
  /// With no breakpoints and no slopes where there is none.
  PiecewiseCost column_piecewise_cost(int column) const;
  PiecewiseCost row_piecewise_cost(int row) const;
  Annotations annotations() const;
  std::string column_name(int column) const;
  std::string row_name(int row) const;
  std::optional<int> find_column(std::string_view name) const;
  std::optional<int> find_row(std::string_view name) const;

  /// An infeasible or unbounded problem is a result, not an exception.
  Result solve(const Settings& settings = {});

  /// These two solve copies, and give the same results on any number of threads. The time limit is
  /// for the whole call and the iteration limit for each solve. `on_progress` is not called.
  std::vector<SweepCase> sweep(const Sweep& sweep, const Settings& settings = {}) const;
  /// Over the points that miss the optimum by at most `within` times its size.
  Variability variability(const std::vector<int>& columns, double within,
                          const Settings& settings = {}) const;
  /// For a text such as "side:wood", as on the command line.
  Parameter parameter(std::string_view text) const;

  /// Where the next solve starts; nothing before the first solve or `set_basis`, or after a solve
  /// without crossover.
  std::optional<SimplexBasis> basis() const;
  /// It may be singular or have a wrong number of basics: the solver repairs it.
  void set_basis(const SimplexBasis& basis);
  /// An MPS basis file. `read_basis` returns its warnings.
  std::vector<std::string> read_basis(const std::string& path);
  void write_basis(const std::string& path) const;

  /// These describe the last solve, and throw std::invalid_argument if the problem has changed
  /// since. `ranging` needs an optimal vertex, and `conflict` kInfeasible.
  BasisRanges ranging(const Settings& settings = {}) const;
  InfeasibleSubset conflict(const Settings& settings = {}) const;
  /// Nothing unless the proof rests on them, as it does under the option "exact".
  std::optional<Fractions> fractions() const;
  /// What the command line's --json prints, and what its --solution writes.
  std::string summary_json() const;
  void write_solution(const std::string& path) const;

 private:
  struct [[gnu::visibility("hidden")]] Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace v1
}  // namespace rowfold
#pragma GCC visibility pop
