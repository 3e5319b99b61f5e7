// What verification forgives. docs/analysis.md gives the formulas.
#pragma once

namespace rowfold::tolerance {

/// Relative violation of a bound or of a price's sign: half of the customary 1e-6, so that an
/// independent check with its own rounding agrees.
inline constexpr double kResidual = 5e-7;
/// Relative duality gap: half of the 1e-7 to which the objective is promised.
inline constexpr double kGap = 5e-8;
/// A sum this small beside its terms counts as cancelled: solves with a basis lose about six
/// digits, and data rarely has more than nine.
inline constexpr double kCancelled = 1e-9;
/// The same in a certificate, where the sum is multiplied by an unlimited value. It lies below the
/// last digit of usual data, whose rounding can make a model feasible far out.
inline constexpr double kDust = 1e-11;
/// A number this small beside the largest of its vector may be nothing but rounding error.
inline constexpr double kNoise = 1e-14;
/// The units of a row or column are taken at face value while its entries are within this factor
/// of 1. Beyond that, the absolute part of a tolerance shrinks with them.
inline constexpr double kOrdinaryUnits = 1e2;

}  // namespace rowfold::tolerance
