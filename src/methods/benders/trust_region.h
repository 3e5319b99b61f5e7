// Solves a block program by cuts within a box (Linderoth and Wright 2003).
//
// The *center* is the best point so far. The master proposes the point of the box around it at
// which the cuts are lowest. The stored duals judge that point first, and only if they leave it a
// good part of the promised gain are the blocks solved. The method ends when no gain is promised
// and the box holds no column back: then the master's duals mix those of the blocks into a proof.
//
// Many blocks are first replaced by a sample, whose optimum starts a larger one.
#pragma once

#include "methods/benders/cut_master.h"
#include "methods/benders/recourse.h"

namespace rowfold::benders {

struct TrustSettings {
  Tolerances tolerances;
  AllowedGap gap;
  std::int64_t iteration_limit = std::numeric_limits<std::int64_t>::max();
  std::uint64_t seed = 0;
  /// Such a guess needs no sample first, and only a small box.
  bool has_near_guess = false;
  /// These turn a cost into the user's terms, for the log.
  double objective_factor = 1.0;
  double objective_offset = 0.0;
  /// If set, it is told of all work and pivots. Returning false makes the method fail.
  std::function<bool(std::int64_t work, std::int64_t pivots)> may_go_on = {};
};

/// The settings for the blocks' simplex, whose tolerances lie well inside the check's.
SimplexSettings block_settings(const Tolerances& tolerances, std::uint64_t seed);

class TrustRegion {
 public:
  enum class Ending {
    kConverged,
    kInfeasible,
    kUnbounded,  ///< Or so it seems: a block has a ray, or the box has grown without end.
    kFailed,
  };

  /// Borrows all but the settings.
  TrustRegion(const BlockProgram& program, const TrustSettings& settings, Team& team,
              const Context& context);

  /// Throws Stopped, on all ranks alike, and keeps the center.
  Ending run();

  /// Null until a point has been feasible for some sample.
  const MasterPoint& center() const { return center_; }
  /// These two are known only once all blocks are in play.
  std::optional<double> cost() const;
  std::optional<double> bound() const { return bound_; }
  const Recourse& recourse() const { return *recourse_; }
  const CutMaster& master() const { return master_; }
  /// After convergence in one process: each block's optimal basis at the center.
  std::vector<Seat> bases() { return recourse_->bases(*center_); }
  std::int64_t pivots() const { return statistics_.iterations; }

 private:
  std::vector<std::int32_t> strides() const;
  Ending descend();
  std::optional<Ending> find_center();
  std::optional<Ending> step();
  std::optional<Ending> try_point(const MasterPoint& point, double promise);
  Round solve_blocks(const MasterPoint& point);
  void move_center(const MasterPoint& point, const Round& round);
  void shrink_box(double length, double loss_share);
  Outcome solve_master(double radius);
  std::vector<double> box_units() const;
  double length_of_step(const ColumnVector<double>& point) const;
  bool is_held_by_box() const;
  double enough_gap() const;
  bool may_go_on();
  double in_users_terms(double cost) const;
  void log_round(double promise);

  const BlockProgram& program_;
  TrustSettings settings_;
  Team& team_;
  const Context& context_;
  Context silent_;
  Statistics statistics_;
  Monitor monitor_;
  PatternStore patterns_;
  CutMaster master_;
  std::optional<Recourse> recourse_;
  bool is_sample_ = false;

  // The columns that blocks are tied to, and the change of each that moves a scaled row by one.
  std::vector<Entry<Column>> tied_;
  MasterPoint anchor_;  // The middle of the box: the center, or else the guess.
  MasterPoint center_;
  double cost_ = kInfinity;  // At the center, and infinite until this sample is solved there.
  double magnitude_ = 0.0;
  std::optional<double> bound_;
  double radius_ = 0.0;  // As a share of each column's unit.
  std::int32_t poor_steps_ = 0;
  MasterPoint last_point_;
  std::int32_t repeats_ = 0;

  std::int64_t told_work_ = 0;
  std::int64_t told_pivots_ = 0;
  std::int32_t solved_rounds_ = 0;
  std::int32_t estimated_rounds_ = 0;
  double master_seconds_ = 0.0;
  double next_log_second_ = 0.0;
};

}  // namespace rowfold::benders
