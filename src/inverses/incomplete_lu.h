#pragma once

#include "algebra/matrix.h"

namespace uzawa {

struct DropRule
{
  /// Keep the pattern of the matrix, and nothing else.
  bool no_fill = false;
  /// Drop entries below this times the norm of their column of the matrix.
  double tolerance = 0;
  bool pivoting = false;
};

/// P A ≈ L U, column by column, as in MATLAB's former `luinc` and `cholinc`. A column is dropped
/// from only once it is complete, and entries of L are tested before the division by the pivot.
struct IncompleteLU
{
  IncompleteLU(const Operator &matrix, DropRule rule);

  /// x = U⁻¹ L⁻¹ P b
  void solve(Vector &x, const Vector &b) const;
  /// x = (RᵀR)⁻¹ b with R = diag(U)^(−1/2) U, for a symmetric matrix without pivoting.
  void solve_as_cholesky(Vector &x, const Vector &b) const;

  /// By columns, without their diagonals. L has the row numbers of the matrix.
  SparseRows L, U;
  std::vector<double> pivots;
  std::vector<Index> pivot_rows;

private:
  void back_substitute(Vector &x) const;
};

} // namespace uzawa
