#pragma once

#include <uzawa/algebra/operator.h>

#include <optional>
#include <vector>

namespace uzawa {

struct Hierarchy;

struct Interval
{
  double least, greatest;
};

/// All but the layouts is optional, as long as there is `apply` or `entries`.
struct Operator::Definition
{
  Layout rows, columns;
  Map apply;
  /// result += M input, where that is cheaper than a product and a sum.
  Map apply_add;
  std::function<std::shared_ptr<const Matrix>()> entries;
  std::function<Vector()> diagonal;
  std::optional<bool> symmetric;

  /// A basis of the null space.
  std::vector<Vector> kernel;
  /// Bounds on the eigenvalues of diag(M)⁻¹M, if theory gives them.
  std::optional<Interval> jacobi_spectrum;
  /// Vectors of low energy for algebraic multigrid; the constant if there are none.
  std::function<std::vector<Vector>()> smooth_modes;
  /// Matrix-free multigrid levels.
  std::function<Hierarchy()> levels;
  /// The interpolations between nested spaces, finest first.
  std::function<std::vector<Operator>()> prolongations;

  /// The longest side over the shortest, in the worst cell.
  double cell_stretch = 1;
  /// Equal, nearly square cells in a compact domain, and uncoupled components: the easy case.
  bool regular = false;
  /// Like a mass matrix, it needs no multigrid.
  bool well_conditioned = false;
  /// Very flat cells, a slender body or a large jump can hide modes from a cycle in single
  /// precision.
  bool ill_conditioned = false;
  /// The mesh Péclet number exceeds 1, where algebraic multigrid is not to be trusted.
  bool strong_convection = false;
};

/// The operator of an assembled matrix, with the further knowledge in `definition`.
Operator assembled(const std::shared_ptr<const Matrix> &matrix, Operator::Definition definition);

} // namespace uzawa
