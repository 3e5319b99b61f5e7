// One model through the barrier: the analysis, the interior point, crossover and the simplex.
#pragma once

#include <memory>
#include <optional>

#include "model/model.h"
#include "model/options.h"
#include "support/monitor.h"

namespace rowfold {

/// It touches nothing but the monitor. Throws `Stopped` at a limit.
class BarrierRun {
 public:
  /// Borrows the model and the monitor, and makes a first analysis.
  BarrierRun(const Model& model, SolveOptions options, Monitor& monitor);
  ~BarrierRun();

  /// Takes the further steps of the analysis, as long as each costs at most `allowed_work`.
  void analyse(double allowed_work = kInfinity);
  /// Nothing where the barrier does not fit in memory, which the log then says.
  std::optional<double> predicted_work() const;
  /// Nothing where the barrier fails, and leaves the model to the simplex. Call it once.
  std::optional<Solution> run();

 private:
  struct Analysis;

  std::optional<Solution> find_point();
  void give_up_for_memory();
  void check_memory();

  const Model& model_;
  SolveOptions options_;
  Monitor& monitor_;
  std::unique_ptr<Analysis> analysis_;
  bool is_analysed_ = false;
};

/// About the least that the barrier could cost, from the model's size alone.
double least_barrier_work(const Model& model);

}  // namespace rowfold
