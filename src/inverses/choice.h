#pragma once

#include "algebra/definition.h"

namespace uzawa {

/// The recipe that `auto` stands for.
std::string best_inverse(const Operator &matrix);

/// The better inverse for a matrix without geometric levels.
inline std::string direct_or_amg(const Operator &matrix)
{
  // Up to here a sparse factorisation is quicker than algebraic multigrid, in 3D too.
  constexpr std::size_t small = 4000;
  return matrix.rows()->size() <= small || matrix.definition().strong_convection ? "direct" : "amg";
}

} // namespace uzawa
