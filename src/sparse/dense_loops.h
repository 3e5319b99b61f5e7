// The loops that run over whole arrays, each for every instruction set.
#pragma once

#include <cstdint>
#include <span>

#include "sparse/instruction_set.h"

namespace rowfold {

/// `list_nonzeros` may write this many indices past the last.
inline constexpr std::int32_t kListPadding = 16;

/// Zeroes the values of size up to `noise`, and writes the places of the others to `indices`, as
/// 32-bit integers in order. Returns their number.
std::size_t list_nonzeros(std::span<double> values, double noise, void* indices,
                          InstructionSet set = best_instruction_set());

/// target -= factor * source.
void subtract_multiple(std::span<double> target, const double* source, double factor,
                       InstructionSet set = best_instruction_set());

/// The sum of first[k] * second[k].
double dense_dot(std::span<const double> first, const double* second,
                 InstructionSet set = best_instruction_set());

/// A Givens rotation: (first, second) = (c first + s second, c second - s first).
void rotate(std::span<double> first, double* second, double cosine, double sine,
            InstructionSet set = best_instruction_set());

/// A stretch of the dual's pivot row. With m = moves[k], which is -1, 0 or 1, variable k reaches a
/// breakpoint at the step (m reduced_costs[k]) / (m sign entries[k]), if that divisor is positive.
struct RatioBlock {
  static constexpr std::int32_t kLength = 64;
  const double* entries;
  const double* reduced_costs;
  const std::int8_t* moves;
  double sign;
};

/// Sets bit k if that divisor is at least `smallest_pivot` and that step is at most `limit`, or if
/// m is 2 and the entry is not zero.
std::uint64_t mark_short_ratios(const RatioBlock& block, double smallest_pivot, double limit,
                                InstructionSet set = best_instruction_set());

}  // namespace rowfold
