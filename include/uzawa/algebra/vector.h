#pragma once

#include <deal.II/base/partitioner.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <memory>

namespace uzawa {

using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

/// How a vector is spread over the ranks. `Vector v(layout)` is a zero vector.
using Layout = std::shared_ptr<const dealii::Utilities::MPI::Partitioner>;

/// A vector of the whole system: the unknowns, a correction or a residual.
struct BlockVector
{
  Vector x; ///< The velocity part.
  Vector y; ///< The pressure part.

  /// Adds `factor` times `other`.
  void add(double factor, const BlockVector &other);
  BlockVector &operator*=(double factor);
  double operator*(const BlockVector &other) const;
  [[nodiscard]] double l2_norm() const;
};

} // namespace uzawa
