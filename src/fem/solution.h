#pragma once

#include "fem/space.h"

#include <optional>

namespace uzawa {

/// The fields at one point. Their components follow each other: the velocity, say, then the
/// pressure.
template <int dim>
struct Sample
{
  unsigned material = 0;
  Position x{};
  double dx = 0;
  std::array<double, dim + 2> value{};
  std::array<dealii::Tensor<1, dim>, dim + 2> gradient{};

  /// Of the first `dim` components.
  [[nodiscard]] dealii::Tensor<2, dim> vector_gradient() const
  {
    dealii::Tensor<2, dim> tensor;
    for (unsigned c = 0; c < dim; ++c)
      tensor[c] = gradient[c];
    return tensor;
  }
};

/// Some fields on one mesh, which can be sampled anywhere.
template <int dim>
class Solution
{
public:
  using Samples = std::vector<Sample<dim>>;
  enum class Need { values, gradients };

  void add(const SharedSpace<dim> &space, const Vector &unknowns);

  [[nodiscard]] const Mesh<dim> &mesh() const { return *fields.front().space->mesh; }
  [[nodiscard]] std::shared_ptr<const Mesh<dim>> shared_mesh() const
  {
    return fields.front().space->mesh;
  }
  [[nodiscard]] const Vector &field(std::size_t index) const { return fields.at(index).values; }

  /// Calls `visit(cell, samples)` for this rank's cells.
  void for_each_cell(const dealii::Quadrature<dim> &points, Need need,
                     const std::function<void(std::size_t, const Samples &)> &visit) const;

  /// The integral over the domain, on all ranks.
  [[nodiscard]] double integral(const std::function<double(const Sample<dim> &)> &integrand) const;

  /// On all ranks; nothing for a point outside the mesh. Where cells meet it is their mean.
  /// A point on a curved boundary may lie outside the cells by the share `slack` of one.
  [[nodiscard]] std::vector<std::optional<Sample<dim>>> at(const std::vector<Position> &points,
                                                           double slack = 1e-2) const;

private:
  struct Field
  {
    SharedSpace<dim> space;
    Vector values;
  };
  class Evaluator;

  std::deque<Field> fields;
};

} // namespace uzawa
