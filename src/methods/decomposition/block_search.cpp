#include "methods/decomposition/block_search.h"

#include <fmt/format.h>

#include "methods/benders/trust_region.h"
#include "methods/decomposition/block_families.h"
#include "methods/decomposition/first_guess.h"
#include "methods/decomposition/linear_form.h"

namespace rowfold::linking {
namespace {

// The level method's dense master serves at most so many columns. With fewer it is the faster one,
// unless each block is so small a part of the whole.
constexpr std::size_t kMostLevelColumns = 150;
constexpr std::size_t kManyBlocks = 400;
// The first guess as a multiple of the typical size, and the reach as a share of a column's size.
constexpr double kGuessedSize = 4.0;
constexpr double kLastReach = 1e-5;

Vertex vertex_of(const Split& split, const Point& point, const std::vector<BlockPlace>& blocks,
                 const std::vector<benders::Seat>& seats) {
  const ScaledLp& lp = split.lp;
  Vertex vertex{{}, VariableVector<double>(lp.variable_count(), 0.0)};
  for (const Link link : point.indices()) vertex.values[split.columns[link]] = point[link];
  for (const Row row : split.master_rows) vertex.basics.push_back(lp.logical(row));
  auto next = seats.begin();
  const auto place = [&](Variable variable) {
    const benders::Seat seat = *next++;
    const double bound =
        seat == benders::Seat::kUpper ? split.shape.upper(variable) : split.shape.lower(variable);
    if (seat == benders::Seat::kBasic) vertex.basics.push_back(variable);
    vertex.values[variable] = std::isinf(bound) ? 0.0 : bound;
  };
  for (const BlockPlace& block : blocks) {
    for (const Variable column : block.columns) place(column);
    for (const Row row : block.rows) place(lp.logical(row));
  }
  return vertex;
}

}  // namespace

bool suits_block_search(const ScaledLp& lp, std::span<const Column> linking) {
  std::size_t largest = 0;
  for (const BlockPlace& block : find_blocks(lp, linking))
    largest = std::max(largest, block.rows.size());
  return largest > 0 && (linking.size() > kMostLevelColumns ||
                         std::cmp_less_equal(kManyBlocks * largest, lp.row_count));
}

std::optional<Estimate> search_by_blocks(const ScaledLp& lp, std::span<const Column> linking,
                                         std::uint64_t seed, std::int64_t work_limit,
                                         Monitor& monitor) {
  const LinearForm linear(lp);
  const Split split(linear.lp(), linear.lp().shape, linking, false);
  std::vector<BlockPlace> blocks = find_blocks(split.lp, linking);
  const double size = typical_size(lp);
  benders::BlockProgram program = block_program_of(split, blocks);
  for (const double value : generous_point(split, kGuessedSize * size))
    program.guess.push_back(value);
  benders::add_tenders(program);
  benders::TrustSettings settings;
  settings.seed = seed;
  settings.iteration_limit = monitor.pivots_left();
  settings.objective_factor = monitor.objective_sign() * split.lp.objective_factor;
  settings.objective_offset = monitor.objective_sign() * split.lp.objective_offset;
  std::int64_t counted = 0;
  settings.may_go_on = [&](std::int64_t work, std::int64_t pivots) {
    monitor.count_pivots(pivots);
    counted += pivots;
    monitor.spend(work);
    return !monitor.must_stop() && monitor.work() < work_limit;
  };
  // Only one thread keeps to a limit on the pivots exactly.
  Team team(monitor.has_pivot_limit() ? 1 : monitor.threads(), nullptr);
  benders::TrustRegion method(program, settings, team, monitor.context());
  bool has_converged = false;
  try {
    has_converged = method.run() == benders::TrustRegion::Ending::kConverged;
  } catch (const Stopped&) {
    if (!monitor.must_stop() && method.pivots() < settings.iteration_limit) throw;
  }
  monitor.count_pivots(method.pivots() - counted);
  monitor.context().info(
      fmt::format("the decomposition into {} blocks of {} patterns has {}converged", blocks.size(),
                  program.families.size(), has_converged ? "" : "not "));
  if (!has_converged) return std::nullopt;
  Estimate estimate;
  for (const Link link : split.columns.indices()) {
    const double value = (*method.center())[Column(link.value())];
    estimate.point.push_back(value);
    estimate.reach.push_back(kLastReach * (size + std::abs(value)));
  }
  estimate.vertex = linear.vertex_of(vertex_of(split, estimate.point, blocks, method.bases()));
  return estimate;
}

}  // namespace rowfold::linking
