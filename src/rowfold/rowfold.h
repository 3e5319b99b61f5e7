// The public interface of the rowfold library. It needs only the standard library.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rowfold {
/// Programs write `rowfold::Problem`; the version only keeps these names apart for the linker.
inline namespace v1 {

/// One coefficient of a new row (`index` is a column) or of a new column (`index` is a row).
struct Term {
  int index = 0;
  double value = 0.0;
};

/// A continuous piecewise-linear cost, convex when minimising and concave when maximising.
struct PiecewiseCost {
  std::vector<double> breakpoints;  ///< At least one, strictly increasing.
  std::vector<double> slopes;       ///< Left of each breakpoint, then right of the last.
  double first_value = 0.0;         ///< The cost at the first breakpoint.
};

/// What the progress callback is told.
struct Snapshot {
  std::int64_t iterations = 0;
  double objective = 0.0;
  double seconds = 0.0;
};

/// The choices for one solve. They mean what the command line's options of the same names mean.
struct Settings {
  enum class Factorization { kAuto, kNone, kGub, kNet, kGnet, kVub };
  enum class Algorithm { kAuto, kDual, kPrimal };

  Factorization factorization = Factorization::kAuto;
  /// The modeller's own factored rows; if empty, a heuristic finds them.
  std::vector<int> factored_rows;
  Algorithm algorithm = Algorithm::kAuto;
  /// Applies to cold starts only.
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
};

/// The status as the command line spells it, such as "time_limit".
std::string_view to_string(Result::Status status);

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

  /// Set the sense before any piecewise cost, whose shape depends on it.
  void set_sense(Sense sense);
  void set_objective_constant(double constant);
  void set_cost(int column, double cost);
  void set_column_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, double lower, double upper);
  /// Moves the one finite bound of an inequality, or both bounds of an equation.
  void set_right_hand_side(int row, double value);
  /// A cost on a column's value, beside its linear cost, or on a row's activity. It replaces an
  /// earlier one; a cost with no breakpoints and no slopes removes it.
  void set_column_piecewise_cost(int column, const PiecewiseCost& cost);
  void set_row_piecewise_cost(int row, const PiecewiseCost& cost);

  int column_count() const;
  int row_count() const;
  Sense sense() const;
  double cost(int column) const;
  double column_lower(int column) const;
  double column_upper(int column) const;
  double row_lower(int row) const;
  double row_upper(int row) const;
  std::string column_name(int column) const;
  std::string row_name(int row) const;
  std::optional<int> find_column(std::string_view name) const;
  std::optional<int> find_row(std::string_view name) const;

  /// An infeasible or unbounded problem is a result, not an exception.
  Result solve(const Settings& settings = {});

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace v1
}  // namespace rowfold
