#pragma once

#include "algebra/matrix.h"

namespace uzawa {

/// A small matrix that every rank holds whole: a factor of a Kronecker product.
class Factor
{
public:
  /// `diagonals` maps an offset from the main diagonal to the value on that diagonal.
  Factor(Index rows, Index columns, const std::map<int, double> &diagonals);

  static Factor identity(Index size) { return {size, size, {{0, 1}}}; }
  static Factor tridiagonal(Index size, double below, double on, double above)
  {
    return {size, size, {{-1, below}, {0, on}, {1, above}}};
  }

  Index rows, columns;
  std::map<std::pair<Index, Index>, double> entries;
};

/// Adds this rank's rows of weight · (P ⊗ Q), with its first entry at (`first_row`,
/// `first_column`).
void add_kronecker(MatrixBuilder &builder, double weight, const Factor &P, const Factor &Q,
                   Index first_row = 0, Index first_column = 0);

} // namespace uzawa
