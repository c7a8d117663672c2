#include "algebra/kronecker.h"

namespace uzawa {

Factor::Factor(Index rows, Index columns, const std::map<int, double> &diagonals)
    : rows(rows), columns(columns)
{
  for (Index row = 0; row < rows; ++row)
    for (const auto &[offset, value] : diagonals)
      if (const long column = static_cast<long>(row) + offset; column >= 0 && column < columns)
        entries[{row, column}] = value;
}

void add_kronecker(MatrixBuilder &builder, double weight, const Factor &P, const Factor &Q,
                   Index first_row, Index first_column)
{
  for (const auto &[outer, p] : P.entries)
    for (const auto &[inner, q] : Q.entries)
      if (const Index row = first_row + outer.first * Q.rows + inner.first; builder.owns(row))
        builder.add(row, first_column + outer.second * Q.columns + inner.second, weight * p * q);
}

} // namespace uzawa
