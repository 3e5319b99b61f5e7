#include "model/model.h"

#include <gtest/gtest.h>

#include <array>

namespace rowfold {
namespace {

TEST(PiecewiseFunction, EvaluatesOnEveryPiece) {
  const std::array breakpoints{1.0, 3.0};
  const std::array slopes{-2.0, 0.5, 4.0};
  const PiecewiseFunction function{breakpoints, slopes, 10.0};
  EXPECT_EQ(function.value_at(0.0), 12.0);
  EXPECT_EQ(function.value_at(2.0), 10.5);
  EXPECT_EQ(function.value_at(4.0), 15.0);
  EXPECT_EQ(function.piece_left_of(3.0), 1);
  EXPECT_EQ(function.piece_right_of(3.0), 2);
}

TEST(SparseMatrix, TransposingTwiceRestoresSortedLines) {
  ColumnMatrix matrix;
  matrix.add(Row(0), 1.0);
  matrix.add(Row(2), 2.0);
  matrix.finish_line();
  matrix.finish_line();
  matrix.add(Row(2), 3.0);
  matrix.finish_line();
  const RowMatrix by_row = matrix.transposed(3);
  EXPECT_EQ(by_row.length(Row(1)), 0);
  EXPECT_EQ(by_row.length(Row(2)), 2);
  EXPECT_EQ(by_row.transposed(3), matrix);
}

}  // namespace
}  // namespace rowfold
