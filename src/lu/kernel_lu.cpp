#include "lu/kernel_lu.h"

#include <cmath>

#include "sparse/sparse_vector.h"

namespace rowfold {
namespace {

// Above this share of nonzeros in the result, testing every rank is cheaper than marking.
constexpr double kSparseDensity = 0.25;
constexpr double kDensityMemory = 0.9;
// Room in each row of U for the entries of later spikes.
constexpr std::int32_t kSpareRowRoom = 3;
// In entries' worth: a solve by lines pays for the mispredicted end of each, and a flat one a
// little more for each entry.
constexpr double kWorkPerLine = 24.0;
constexpr double kFlatEntryWork = 1.3;

}  // namespace

void KernelLu::load(const LuFactors& factors) {
  fresh_count_ = factors.pivots.size();
  row_ranks_.resize(fresh_count_);
  column_ranks_.resize(fresh_count_);
  inverse_diagonal_.clear();
  for (const Rank rank : factors.pivots.indices()) {
    row_ranks_[factors.pivots[rank].row] = rank;
    column_ranks_[factors.pivots[rank].column] = rank;
    inverse_diagonal_.push_back(1.0 / factors.pivots[rank].value);
  }

  lower_columns_.clear();
  upper_rows_.clear();
  column_lengths_.assign(fresh_count_, 0);
  first_lower_ = 0;
  for (const Rank rank : factors.pivots.indices()) {
    for (const Entry<KernelRow>& entry : factors.lower[rank]) {
      lower_columns_.add(row_ranks_[entry.index], entry.value);
    }
    lower_columns_.finish_line();
    if (lower_columns_.nonzero_count() == 0) first_lower_ = rank.value() + 1;
    upper_rows_.add_line(factors.upper.length(rank) + kSpareRowRoom);
    for (const Entry<KernelColumn>& entry : factors.upper[rank]) {
      upper_rows_.push_reserved(rank, {column_ranks_[entry.index], entry.value});
      ++column_lengths_[column_ranks_[entry.index]];
    }
  }
  lower_columns_.transpose_into(fresh_count_, lower_rows_);
  upper_columns_.clear();
  for (const std::int32_t length : column_lengths_) upper_columns_.add_line(length);
  for (const Rank rank : factors.pivots.indices()) {
    for (const Entry<Rank>& entry : upper_rows_[rank]) {
      upper_columns_.push_reserved(entry.index, {rank, entry.value});
    }
  }

  for (FlatTriangle* flat :
       {&flat_lower_columns_, &flat_lower_rows_, &flat_upper_columns_, &flat_upper_rows_})
    flat->clear();
  fresh_columns_changed_ = false;
  etas_.clear();
  eta_lines_.clear();
  is_inverted_ = false;
  make_room(fresh_count_);
  nonzero_count_ = fresh_count_ + factors.lower.nonzero_count() + factors.upper.nonzero_count();
  fresh_nonzero_count_ = nonzero_count_;
  update_work_ = 0;
}

void KernelLu::make_room(std::int32_t dimension) {
  const std::int32_t capacity = dimension + most_updates(dimension) + 1;
  if (values_.size() >= capacity) return;
  values_.resize(capacity, 0.0);
  marks_.resize(capacity / 64 + 1, 0);
}

void KernelLu::invert() {
  inverse_.reset(fresh_count_);
  for (const Rank rank : IndexRange<Rank>(fresh_count_)) {
    add(rank, 1.0);
    inverse_.set_line(rank, solve_transposed(SolvePurpose::kOtherTransposed));
  }
  is_inverted_ = true;
  update_work_ = 0;
}

void KernelLu::load_inverse(KernelLu& source, std::span<const Rank> rows,
                            std::span<const Rank> columns) {
  if (&source != this) inverse_ = std::move(source.inverse_);
  inverse_.select(rows, columns);
  is_inverted_ = true;
  nonzero_count_ = source.nonzero_count_;
  make_room(inverse_.dimension());
}

KernelLu::Line KernelLu::solve_by_inverse(SolvePurpose purpose) {
  const std::int32_t words = (inverse_.dimension() + inverse_.update_count()) / 64 + 1;
  if (purpose == SolvePurpose::kEntering || purpose == SolvePurpose::kOther) {
    inverse_.solve(values_, purpose == SolvePurpose::kEntering, result_);
  } else {
    if (purpose == SolvePurpose::kLeaving) {
      ascend<true>(0, 64 * words, [&](Rank rank) {
        leaving_rhs_.push_back({rank, values_[rank]});
      });
    }
    inverse_.solve_transposed(values_, purpose == SolvePurpose::kLeaving, result_);
  }
  std::fill_n(marks_.begin(), words, 0);
  loaded_ = false;
  work_ += inverse_.take_work();
  return result_;
}

// Visits the ranks that may be nonzero, upwards from `first`; a visit may mark higher ones.
template <bool kSparse, typename Visit>
void KernelLu::ascend(std::int32_t first, std::int32_t last, Visit visit) {
  if constexpr (kSparse) {
    std::uint64_t unvisited = ~std::uint64_t{0} << (first & 63);
    for (std::int32_t word = first >> 6; word * 64 < last; ++word, unvisited = ~std::uint64_t{0}) {
      while (const std::uint64_t bits = marks_[word] & unvisited) {
        const int bit = std::countr_zero(bits);
        if (word * 64 + bit >= last) return;
        unvisited = ~std::uint64_t{1} << bit;
        visit(Rank(word * 64 + bit));
      }
    }
  } else {
    for (std::int32_t rank = first; rank < last; ++rank) visit(Rank(rank));
  }
}

// Visits the ranks that may be nonzero, downwards, and clears their marks.
template <bool kSparse, typename Visit>
void KernelLu::descend(Visit visit) {
  const std::int32_t count = inverse_diagonal_.size();
  if constexpr (kSparse) {
    for (std::int32_t word = count >> 6; word >= 0; --word) {
      while (const std::uint64_t bits = marks_[word]) {
        const int bit = 63 - std::countl_zero(bits);
        marks_[word] = bits ^ (std::uint64_t{1} << bit);
        visit(Rank(word * 64 + bit));
      }
    }
  } else {
    for (std::int32_t rank = count - 1; rank >= 0; --rank) visit(Rank(rank));
    std::fill_n(marks_.begin(), count / 64 + 1, 0);
  }
}

template <bool kSparse>
inline void KernelLu::subtract(Line line, double factor) {
  double* const values = values_.data();
  std::uint64_t* const marks = marks_.data();
  for (const Entry<Rank>& entry : line) {
    const std::int32_t rank = entry.index.value();
    values[rank] -= factor * entry.value;
    if constexpr (kSparse) marks[rank >> 6] |= std::uint64_t{1} << (rank & 63);
  }
  work_ += static_cast<std::int64_t>(line.size()) + 4;
}

template <bool kSparse>
void KernelLu::collect(std::vector<Entry<Rank>>& nonzeros) {
  ascend<kSparse>(0, inverse_diagonal_.size(), [&](Rank rank) {
    if (std::abs(values_[rank]) > kDropTolerance) nonzeros.push_back({rank, values_[rank]});
  });
}

void KernelLu::apply_etas() {
  for (const Rank number : eta_lines_.lines()) {
    const Eta eta = etas_[number.value()];
    double sum = eta.source.valid() ? std::exchange(values_[eta.source], 0.0) : values_[eta.target];
    sum += dot(std::as_const(eta_lines_)[number], values_);
    values_[eta.target] = sum;
    if (sum != 0.0) mark(eta.target);
  }
  const std::int64_t work = eta_lines_.nonzero_count() + 4 * std::int64_t{update_count()};
  work_ += work;
  update_work_ += work;
}

template <bool kSparse>
void KernelLu::apply_etas_transposed() {
  for (std::int32_t number = update_count() - 1; number >= 0; --number) {
    const Eta eta = etas_[number];
    const double value = values_[eta.target];
    if (std::abs(value) <= kDropTolerance) continue;
    subtract<kSparse>(eta_lines_[Rank(number)], -value);
    update_work_ += eta_lines_.length(Rank(number));
    if (!eta.source.valid()) continue;
    values_[eta.target] = 0.0;
    values_[eta.source] = value;
    mark(eta.source);
  }
}

template <bool kSparse>
void KernelLu::run_solve(bool keep_spike) {
  ascend<kSparse>(first_lower_, fresh_count_, [&](Rank rank) {
    const double value = values_[rank];
    if (std::abs(value) > kDropTolerance) subtract<kSparse>(lower_columns_[rank], value);
  });
  apply_etas();
  if (keep_spike) collect<kSparse>(spike_);
  descend<kSparse>([&](Rank rank) {
    const double value = std::exchange(values_[rank], 0.0);
    if (std::abs(value) <= kDropTolerance) return;
    const double solved = value * inverse_diagonal_[rank];
    result_.push_back({rank, solved});
    subtract<kSparse>(upper_columns_[rank], solved);
    if (rank.value() >= fresh_count_) update_work_ += upper_columns_.length(rank);
  });
}

template <bool kSparse>
void KernelLu::run_solve_transposed(bool keep_row) {
  if (keep_row) collect<true>(leaving_rhs_);
  const std::int64_t work_before = work_;
  ascend<kSparse>(0, inverse_diagonal_.size(), [&](Rank rank) {
    const double value = std::exchange(values_[rank], 0.0);
    if (std::abs(value) <= kDropTolerance) return;
    const double solved = values_[rank] = value * inverse_diagonal_[rank];
    if (keep_row) leaving_row_.push_back({rank, solved});
    subtract<kSparse>(upper_rows_[rank], solved);
  });
  const std::int64_t growth = std::max<std::int64_t>(nonzero_count_ - fresh_nonzero_count_, 0);
  update_work_ += (work_ - work_before) * growth / (nonzero_count_ + 1) + update_count();

  apply_etas_transposed<kSparse>();
  descend<kSparse>([&](Rank rank) {
    const double value = std::exchange(values_[rank], 0.0);
    if (std::abs(value) <= kDropTolerance) return;
    result_.push_back({rank, value});
    if (rank.value() < fresh_count_) subtract<kSparse>(lower_rows_[rank], value);
  });
}

template <typename ValueOf>
void KernelLu::collect_all(std::vector<Entry<Rank>>& nonzeros, ValueOf value_of) {
  const std::int32_t count = inverse_diagonal_.size();
  nonzeros.resize(count);
  Entry<Rank>* next = nonzeros.data();
  for (const Rank rank : IndexRange<Rank>(count)) {
    const double value = value_of(rank);
    *next = {rank, value};
    next += std::abs(value) > kDropTolerance ? 1 : 0;
  }
  nonzeros.resize(next - nonzeros.data());
  work_ += count;
}

void KernelLu::run_flat(const FlatTriangle& triangle) {
  triangle.solve(values_.data());
  work_ += triangle.step_count();
}

void KernelLu::build_flat_columns() {
  if (flat_lower_columns_.is_built()) return;
  flat_lower_columns_.build(lower_columns_, fresh_count_, true, [](Rank) { return 1.0; });
  flat_upper_columns_.build(upper_columns_, fresh_count_, false,
                            [&](Rank rank) { return inverse_diagonal_[rank]; });
}

// A retired rank may gather a value from the flat steps, which its zero diagonal cancels.
void KernelLu::run_flat_solve(bool keep_spike) {
  build_flat_columns();
  run_flat(flat_lower_columns_);
  apply_etas();
  if (keep_spike) collect_all(spike_, [&](Rank rank) { return values_[rank]; });
  for (std::int32_t number = inverse_diagonal_.size() - 1; number >= fresh_count_; --number) {
    const Rank rank(number);
    if (std::abs(values_[rank]) <= kDropTolerance) continue;
    subtract<false>(upper_columns_[rank], values_[rank] * inverse_diagonal_[rank]);
    update_work_ += upper_columns_.length(rank);
  }
  run_flat(flat_upper_columns_);
  collect_all(result_, [&](Rank rank) {
    return std::exchange(values_[rank], 0.0) * inverse_diagonal_[rank];
  });
  std::fill_n(marks_.begin(), inverse_diagonal_.size() / 64 + 1, 0);
}

void KernelLu::run_flat_solve_transposed(bool keep_row) {
  if (!flat_lower_rows_.is_built()) {
    flat_lower_rows_.build(lower_rows_, fresh_count_, false, [](Rank) { return 1.0; });
    flat_upper_rows_.build(upper_rows_, fresh_count_, true,
                           [&](Rank rank) { return inverse_diagonal_[rank]; });
  }
  if (keep_row) collect<true>(leaving_rhs_);
  run_flat(flat_upper_rows_);
  for (const Rank rank : IndexRange<Rank>(fresh_count_)) values_[rank] *= inverse_diagonal_[rank];
  for (const Rank rank : IndexRange<Rank>(Rank(fresh_count_), Rank(inverse_diagonal_.size()))) {
    values_[rank] =
        (values_[rank] - dot(Line(upper_columns_[rank]), values_)) * inverse_diagonal_[rank];
    work_ += upper_columns_.length(rank);
    update_work_ += upper_columns_.length(rank);
  }
  if (keep_row) collect_all(leaving_row_, [&](Rank rank) { return values_[rank]; });
  apply_etas_transposed<false>();
  run_flat(flat_lower_rows_);
  collect_all(result_, [&](Rank rank) { return std::exchange(values_[rank], 0.0); });
  std::fill_n(marks_.begin(), inverse_diagonal_.size() / 64 + 1, 0);
}

double KernelLu::work_by_lines(SolvePurpose purpose) const {
  return densities_[static_cast<std::size_t>(purpose)] *
         (static_cast<double>(fresh_nonzero_count_) + kWorkPerLine * fresh_count_);
}

double KernelLu::flat_work() const {
  return kFlatEntryWork * static_cast<double>(fresh_nonzero_count_) + fresh_count_;
}

bool KernelLu::suits_flat_solve(SolvePurpose purpose) const {
  return !fresh_columns_changed_ && work_by_lines(purpose) > flat_work();
}

void KernelLu::solve_for_spike() {
  ascend<true>(first_lower_, fresh_count_, [&](Rank rank) {
    const double value = values_[rank];
    if (std::abs(value) > kDropTolerance) subtract<true>(lower_columns_[rank], value);
  });
  apply_etas();
  spike_.clear();
  collect<true>(spike_);
  descend<true>([&](Rank rank) { values_[rank] = 0.0; });
  loaded_ = false;
}

KernelLu::Line KernelLu::solve(SolvePurpose purpose) {
  const bool keep_spike = purpose == SolvePurpose::kEntering;
  if (keep_spike) spike_.clear();
  result_.clear();
  if (is_inverted_) return solve_by_inverse(purpose);
  if (!loaded_) return result_;
  if (suits_flat_solve(purpose)) {
    run_flat_solve(keep_spike);
  } else {
    expects_sparse(purpose) ? run_solve<true>(keep_spike) : run_solve<false>(keep_spike);
  }
  return finish_solve(purpose);
}

KernelLu::Line KernelLu::solve_transposed(SolvePurpose purpose) {
  const bool keep_row = purpose == SolvePurpose::kLeaving;
  if (keep_row) {
    leaving_rhs_.clear();
    leaving_row_.clear();
  }
  result_.clear();
  if (is_inverted_) return solve_by_inverse(purpose);
  if (!loaded_) return result_;
  if (suits_flat_solve(purpose)) {
    run_flat_solve_transposed(keep_row);
  } else {
    expects_sparse(purpose) ? run_solve_transposed<true>(keep_row)
                            : run_solve_transposed<false>(keep_row);
  }
  return finish_solve(purpose);
}

bool KernelLu::expects_sparse(SolvePurpose purpose) const {
  return densities_[static_cast<std::size_t>(purpose)] < kSparseDensity;
}

void KernelLu::note_density(SolvePurpose purpose, Line result) {
  double& density = densities_[static_cast<std::size_t>(purpose)];
  const double latest = static_cast<double>(result.size()) / inverse_diagonal_.size();
  density = kDensityMemory * density + (1.0 - kDensityMemory) * latest;
}

KernelLu::Line KernelLu::finish_solve(SolvePurpose purpose) {
  note_density(purpose, result_);
  loaded_ = false;
  return result_;
}

// The source column precedes the others, so U stays triangular. Its diagonal entry is left out,
// because `replace_column` retires that row.
void KernelLu::eliminate_crossings(double spike_factor) {
  const Entry<Rank> source = leaving_rhs_.front();
  if (upper_columns_.length(source.index) == 0) return;
  for (const Entry<Rank>& crossing : leaving_rhs().subspan(1)) {
    fresh_columns_changed_ = fresh_columns_changed_ || crossing.index.value() < fresh_count_;
    subtract_from_column(crossing.index, source.index, crossing.value / source.value);
  }
  if (spike_factor == 0.0) return;
  for (const Entry<Rank>& entry : spike_) add(entry.index, entry.value);
  subtract<true>(upper_columns_[source.index], spike_factor);
  spike_.clear();
  descend<true>([&](Rank rank) {
    const double value = std::exchange(values_[rank], 0.0);
    if (std::abs(value) > kDropTolerance) spike_.push_back({rank, value});
  });
  loaded_ = false;
}

void KernelLu::subtract_from_column(Rank column, Rank source, double factor) {
  upper_columns_.reserve(column, upper_columns_.length(source));
  for (const Entry<Rank>& entry : upper_columns_[source])
    values_[entry.index] = -factor * entry.value;
  const std::span<Entry<Rank>> entries = upper_columns_[column];
  std::int32_t kept = 0;
  for (Entry<Rank> entry : entries) {
    if (const double change = std::exchange(values_[entry.index], 0.0); change != 0.0) {
      entry.value += change;
      update_work_ += upper_rows_.length(entry.index) / 2;
      upper_rows_.extract(entry.index, [&](const Entry<Rank>& e) { return e.index == column; });
      if (std::abs(entry.value) <= kDropTolerance) continue;
      upper_rows_.push_reserved(entry.index, {column, entry.value});
    }
    entries[kept++] = entry;
  }
  upper_columns_.truncate(column, kept);
  for (const Entry<Rank>& entry : upper_columns_[source]) {
    const double fill = std::exchange(values_[entry.index], 0.0);
    if (std::abs(fill) <= kDropTolerance) continue;
    upper_columns_.push_reserved(column, {entry.index, fill});
    upper_rows_.push(entry.index, {column, fill});
  }
  nonzero_count_ += upper_columns_.length(column) - static_cast<std::int64_t>(entries.size());
  update_work_ += upper_columns_.length(column) + upper_columns_.length(source);
}

Rank KernelLu::replace_column(double pivot) {
  if (is_inverted_) return inverse_.update(leaving_rhs_.front().index, pivot);
  const Entry<Rank> leaving = leaving_row_.front();
  retire(leaving.index);
  return append_pivot(leaving.index, 1.0 / leaving.value, pivot / leaving.value);
}

// As if the row's logical were U's first column, and were then replaced.
Rank KernelLu::add_row_and_column(double pivot) {
  return is_inverted_ ? inverse_.update(Rank(), pivot) : append_pivot(Rank(), -1.0, -pivot);
}

void KernelLu::retire(Rank rank) {
  const auto is_retired = [rank](const Entry<Rank>& entry) { return entry.index == rank; };
  for (const Entry<Rank>& entry : upper_columns_[rank])
    upper_rows_.extract(entry.index, is_retired);
  for (const Entry<Rank>& entry : upper_rows_[rank])
    upper_columns_.extract(entry.index, is_retired);
  nonzero_count_ -= upper_columns_.length(rank) + upper_rows_.length(rank) + 1;
  upper_columns_.truncate(rank, 0);
  upper_rows_.truncate(rank, 0);
  inverse_diagonal_[rank] = 0.0;
  flat_upper_columns_.silence(rank);
  flat_upper_rows_.silence(rank);
}

Rank KernelLu::append_pivot(Rank source, double eta_factor, double diagonal) {
  const Rank rank = inverse_diagonal_.push_back(1.0 / diagonal);
  for (const Entry<Rank>& entry : leaving_row_) {
    if (entry.index != source) eta_lines_.add(entry.index, eta_factor * entry.value);
  }
  const Rank number = eta_lines_.finish_line();
  etas_.push_back({source, rank});

  upper_rows_.add_line(kSpareRowRoom);
  upper_columns_.add_line(static_cast<std::int32_t>(spike_.size()));
  for (const Entry<Rank>& entry : spike_) {
    if (entry.index == source) continue;
    upper_columns_.push_reserved(rank, entry);
    upper_rows_.push(entry.index, {rank, entry.value});
  }
  nonzero_count_ += eta_lines_.length(number) + upper_columns_.length(rank) + 1;
  return rank;
}

}  // namespace rowfold
