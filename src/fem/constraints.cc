#include "fem/constraints.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>

namespace uzawa {
using namespace dealii;
namespace {

using Type = BoundaryCondition::Type;

/// The boundary faces of this rank's cells and of its ghosts, by their id.
template <int dim>
using Faces = std::multimap<unsigned, std::pair<typename Space<dim>::Cell, unsigned>>;

/// Calls `visit(cell, dofs, shapes)` for each face of a boundary: `dofs` are those of the cell
/// and `shapes` the places in it of those on the face.
template <int dim, class Visit>
void for_each_face(const Faces<dim> &faces, unsigned id, FEFaceValues<dim> &values,
                   const Visit &visit)
{
  std::vector<Index> dofs(values.dofs_per_cell);
  std::vector<unsigned> shapes(values.get_fe().n_dofs_per_face());
  for (auto [entry, end] = faces.equal_range(id); entry != end; ++entry) {
    const auto &[cell, face] = entry->second;
    values.reinit(cell, face);
    cell->get_dof_indices(dofs);
    for (unsigned i = 0; i < shapes.size(); ++i)
      shapes[i] = values.get_fe().face_to_cell_index(i, face);
    visit(cell, dofs, shapes);
  }
}

void prescribe(Constraints &constraints, Index dof, double value)
{
  constraints.add_line(dof);
  constraints.set_inhomogeneity(dof, value);
}

/// The normal of a node is ∫ φ n, so that a slip wall lets no mass through even where it is curved
/// (Engelman, Sani, Gresho 1982). deal.II's averaged normals do. A corner has several normals.
template <int dim>
class SlipWalls
{
public:
  void add(const std::array<Index, dim> &node, const Tensor<1, dim> &normal)
  {
    constexpr double cosine_of_corner = 0.8;
    std::vector<Tensor<1, dim>> &normals = nodes[node];
    for (Tensor<1, dim> &known : normals)
      if (known * normal > cosine_of_corner * known.norm() * normal.norm()) {
        known += normal;
        return;
      }
    normals.push_back(normal);
  }

  /// n·u = 0 for every normal, solved for the largest components by Gauss–Jordan elimination.
  void constrain(Constraints &constraints)
  {
    for (auto &[node, normals] : nodes) {
      if (constraints.is_constrained(node[0]))
        continue;
      std::map<unsigned, const Tensor<1, dim> *> row_of_pivot;
      for (Tensor<1, dim> &row : normals)
        row /= row.norm();
      for (Tensor<1, dim> &row : normals) {
        unsigned pivot = 0;
        for (unsigned c = 1; c < dim; ++c)
          pivot = std::abs(row[c]) > (1 + 1e-9) * std::abs(row[pivot]) ? c : pivot;
        if (std::abs(row[pivot]) < 0.1)
          continue;
        row /= double{row[pivot]};
        for (Tensor<1, dim> &other : normals)
          if (&other != &row)
            other -= double{other[pivot]} * row;
        row_of_pivot[pivot] = &row;
      }
      for (const auto &[pivot, row] : row_of_pivot) {
        constraints.add_line(node[pivot]);
        for (unsigned c = 0; c < dim; ++c)
          if (c != pivot && std::abs((*row)[c]) > 1e-11)
            constraints.add_entry(node[pivot], node[c], -(*row)[c]);
      }
    }
  }

private:
  std::map<std::array<Index, dim>, std::vector<Tensor<1, dim>>> nodes;
};

template <int dim>
void add_slip_normals(const FEFaceValues<dim> &values, const std::vector<Index> &dofs,
                      const std::vector<unsigned> &shapes, SlipWalls<dim> &walls)
{
  for (const unsigned shape : shapes) {
    const auto [component, node] = values.get_fe().system_to_component_index(shape);
    if (component > 0)
      continue;
    std::array<Index, dim> at_node{};
    for (unsigned c = 0; c < dim; ++c)
      at_node[c] = dofs[values.get_fe().component_to_system_index(c, node)];
    Tensor<1, dim> normal;
    for (const unsigned q : values.quadrature_point_indices())
      normal += values.shape_value(shape, q) * values.normal_vector(q) * values.JxW(q);
    walls.add(at_node, normal);
  }
}

/// The moments of u·n against the face's own shape functions are those of the given flux.
template <int dim>
void project_flux(const FEFaceValues<dim> &values, const std::vector<Index> &dofs,
                  const std::vector<unsigned> &shapes, const Expression &flux,
                  Constraints &constraints)
{
  FullMatrix<double> mass(shapes.size(), shapes.size());
  std::vector<double> moments(shapes.size());
  for (unsigned q = 0; q < values.n_quadrature_points && !flux.is_zero(); ++q) {
    // In reference units, where the shape functions span the constants.
    const double area = values.JxW(q) / values.get_quadrature().weight(q);
    const auto normal_part = [&](unsigned i) {
      return area *
             (values[FEValuesExtractors::Vector(0)].value(shapes[i], q) * values.normal_vector(q));
    };
    for (unsigned i = 0; i < shapes.size(); ++i) {
      moments[i] += flux(to_position(values.quadrature_point(q))) * normal_part(i) * values.JxW(q);
      for (unsigned j = 0; j < shapes.size(); ++j)
        mass(i, j) += normal_part(i) * normal_part(j) * values.JxW(q) / area;
    }
  }
  if (!flux.is_zero())
    mass.gauss_jordan();
  for (unsigned i = 0; i < shapes.size(); ++i)
    prescribe(constraints, dofs[shapes[i]],
              std::inner_product(moments.begin(), moments.end(), &mass(i, 0), 0.0));
}

} // namespace

template <int dim>
void constrain_boundary(const Mapping<dim> &mapping, const DoFHandler<dim> &dofs,
                        const std::vector<BoundaryCondition> &conditions, Constraints &constraints)
{
  Faces<dim> faces;
  for (const auto &cell : dofs.active_cell_iterators())
    for (unsigned face = 0; face < 2 * dim && !cell->is_artificial(); ++face)
      if (cell->neighbor_index(face) < 0)
        faces.emplace(cell->face(face)->boundary_id(), std::pair(cell, face));

  const FiniteElement<dim> &element = dofs.get_fe();
  FEFaceValues<dim> values(mapping, element, QGauss<dim - 1>(4),
                           update_values | update_quadrature_points | update_normal_vectors |
                               update_JxW_values);
  SlipWalls<dim> walls;
  for (const BoundaryCondition &condition : conditions)
    for_each_face(faces, condition.id, values,
                  [&](const auto &cell, const auto &cell_dofs, const auto &shapes) {
                    if (condition.type == Type::slip)
                      add_slip_normals(values, cell_dofs, shapes, walls);
                    if (condition.type == Type::flux)
                      project_flux(values, cell_dofs, shapes, condition.data, constraints);
                    for (unsigned i = 0; i < shapes.size() && condition.type == Type::value; ++i) {
                      const unsigned shape = shapes[i];
                      prescribe(
                          constraints, cell_dofs[shape],
                          condition.data.is_zero()
                              ? 0
                              : condition.data(to_position(mapping.transform_unit_to_real_cell(
                                                   cell, element.unit_support_point(shape))),
                                               element.system_to_component_index(shape).first));
                    }
                  });
  walls.constrain(constraints);
}

template void constrain_boundary(const Mapping<2> &, const DoFHandler<2> &,
                                 const std::vector<BoundaryCondition> &, Constraints &);
template void constrain_boundary(const Mapping<3> &, const DoFHandler<3> &,
                                 const std::vector<BoundaryCondition> &, Constraints &);

} // namespace uzawa
