#pragma once

#include <uzawa/algebra/operator.h>

#include <deque>

namespace uzawa {

using FloatVector = dealii::LinearAlgebra::distributed::Vector<float>;

/// Work on the owned entries [begin, end) of some vectors.
using RangeWork = std::function<void(std::size_t begin, std::size_t end)>;

/// One multigrid level, in single precision.
struct Level
{
  FloatVector diagonal;

  /// result = A input. It calls `finish` once on every range, as soon as the result is final
  /// there and the input is no longer read there, so that an update finds both in the cache.
  std::function<void(FloatVector &result, const FloatVector &input, const RangeWork &finish)> apply;

  /// coarse = Pᵀ fine, onto the next level.
  std::function<void(FloatVector &coarse, const FloatVector &fine)> restrict_to;
  /// fine += P coarse
  std::function<void(FloatVector &fine, const FloatVector &coarse)> prolongate_add;
};

struct Hierarchy
{
  /// Finest first. There are none if the mesh is too coarse.
  std::deque<Level> levels;
  /// The operator below the last level.
  Operator coarsest;
};

} // namespace uzawa
