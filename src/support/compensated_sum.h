#pragma once

namespace rowfold {

/// A sum that carries its rounding error along (Knuth's two-sum).
class CompensatedSum {
 public:
  CompensatedSum() = default;
  explicit CompensatedSum(double start) : sum_(start) {}

  void add(double term) {
    const double next = sum_ + term;
    const double kept = next - sum_;
    error_ += (sum_ - (next - kept)) + (term - kept);
    sum_ = next;
  }
  double value() const { return sum_ + error_; }

 private:
  double sum_ = 0.0;
  double error_ = 0.0;
};

}  // namespace rowfold
