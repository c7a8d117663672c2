#include "fem/boundary.h"

#include "fem/assembly.h"
#include "fem/coefficient.h"
#include "fem/constraints.h"

#include <uzawa/base/error.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_nothing.h>

#include <fmt/format.h>

namespace uzawa {
using namespace dealii;
namespace {

const std::array<Parameter<Expression>, 5> data_keys{
    {{"Boundary */Velocity", "", kinds::vector_expression(), "Flow: the velocity"},
     {"Boundary */Displacement", "", kinds::vector_expression(), "Elasticity: the displacement"},
     {"Boundary */Traction", "", kinds::vector_expression(),
      "Flow and elasticity: force per area; zero is the do-nothing outflow"},
     {"Boundary */Flux", "", kinds::scalar_expression(), "Darcy: the outward normal velocity"},
     {"Boundary */Pressure", "", kinds::scalar_expression(), "Darcy: the pressure"}}};
const Parameter<bool> slip("Boundary */Slip", "false", kinds::boolean(),
                           "Flow and elasticity: no normal motion and no tangential traction");

std::string leaf(const std::string &key)
{
  return key.substr(key.rfind('/') + 1);
}

/// The parts of the mesh that share no face, as one number per coarse cell.
template <int dim>
std::vector<unsigned> bodies_of(const Triangulation<dim> &triangulation,
                                std::vector<Point<dim>> &seeds)
{
  std::vector<unsigned> body(triangulation.n_cells(0), numbers::invalid_unsigned_int);
  for (const auto &seed : triangulation.cell_iterators_on_level(0)) {
    if (body[seed->index()] != numbers::invalid_unsigned_int)
      continue;
    for (std::vector front{seed}; !front.empty();) {
      const auto cell = front.back();
      front.pop_back();
      if (std::exchange(body[cell->index()], seeds.size()) == seeds.size())
        continue;
      for (const unsigned face : cell->face_indices())
        if (!cell->at_boundary(face))
          front.push_back(cell->neighbor(face));
    }
    seeds.push_back(seed->center());
  }
  return body;
}

constexpr std::array<const char *, 6> motion_names{"a translation along x", "a translation along y",
                                                   "a rotation about z",    "a translation along z",
                                                   "a rotation about x",    "a rotation about y"};

/// Component c of the motions above at x.
std::array<double, 6> motions_at(const Position &x, unsigned c)
{
  const std::array<std::array<double, 6>, 3> all{
      {{1, 0, -x[1], 0, 0, x[2]}, {0, 1, x[0], 0, -x[2], 0}, {0, 0, 0, 1, x[1], -x[0]}}};
  return all.at(c);
}

} // namespace

template <int dim>
Boundaries<dim>::Boundaries(std::shared_ptr<const Mesh<dim>> mesh, const Keys &keys,
                            const Settings &built_in, const Settings &settings)
    : mesh(std::move(mesh))
{
  for (const unsigned id : this->mesh->boundary_ids)
    conditions.push_back({id, keys.usual, Expression()});
  read(keys, built_in);
  read(keys, settings);
}

template <int dim>
void Boundaries<dim>::read(const Keys &keys, const Settings &settings)
{
  std::vector<std::string> understood;
  for (const auto &entry : keys.types)
    understood.push_back(entry.first);
  for (const std::string &name : settings.sections("Boundary")) {
    std::vector<std::pair<std::string, Expression>> given;
    for (const Parameter<Expression> &key : data_keys)
      if (const Expression data = settings[key.in(name)]; !data.empty()) {
        const bool scalar = leaf(key.key) == "Flux" || leaf(key.key) == "Pressure";
        given.emplace_back(key.in(name).key,
                           with_components(settings, key.in(name), scalar ? 1 : dim));
      }
    if (settings[slip.in(name)])
      given.emplace_back(slip.in(name).key, Expression());
    if (given.empty())
      continue;

    const auto &[key, data] = given.back();
    if (given.size() > 1)
      settings.refuse(key, "this boundary has the condition " + leaf(given[0].first) + " already");
    if (!keys.types.contains(leaf(key)))
      settings.refuse(
          key, fmt::format("the conditions of this problem are {}", fmt::join(understood, ", ")));
    try {
      for (const unsigned id : mesh->boundaries_called(name)) {
        std::erase_if(conditions,
                      [id](const BoundaryCondition &earlier) { return earlier.id == id; });
        conditions.push_back({id, keys.types.at(leaf(key)), data});
      }
    } catch (const InputError &error) {
      settings.refuse(key, error.what());
    }
  }
}

template <int dim>
void Boundaries<dim>::constrain(const DoFHandler<dim> &dofs, Constraints &constraints) const
{
  constrain_boundary(*mesh->mapping, dofs, conditions, constraints);
}

template <int dim>
void Boundaries<dim>::add_natural_terms(const Space<dim> &space, Vector &rhs) const
{
  for (const BoundaryCondition &condition : conditions) {
    if (condition.data.is_zero() ||
        (condition.type != Type::traction && condition.type != Type::pressure))
      continue;
    const Density<dim> force = [&](const auto &, const Position &x, const Tensor<1, dim> &normal) {
      return condition.type == Type::traction
                 ? values_of(condition.data, x)
                 : to_position(Point<dim>(-condition.data(x) * normal));
    };
    add_load(space, boundary_load(space, {condition.id}, force), rhs);
  }
}

template <int dim>
bool Boundaries<dim>::is_closed() const
{
  return std::none_of(conditions.begin(), conditions.end(), [](const BoundaryCondition &condition) {
    return condition.type == Type::traction || condition.type == Type::pressure;
  });
}

template <int dim>
std::pair<double, double> Boundaries<dim>::net_and_gross_flux() const
{
  const FE_Nothing<dim> no_element;
  FEFaceValues<dim> values(*mesh->mapping, no_element, QGauss<dim - 1>(6),
                           update_quadrature_points | update_normal_vectors | update_JxW_values);
  std::vector<double> sums(2);
  for (const auto &[cell, face] : mesh->boundary_faces)
    for (const auto &[id, type, data] : conditions) {
      if (id != mesh->cells[cell]->face(face)->boundary_id() || data.is_zero())
        continue;
      values.reinit(mesh->cells[cell], face);
      for (const unsigned q : values.quadrature_point_indices()) {
        const Position u = values_of(data, to_position(values.quadrature_point(q)));
        const Position n = type == Type::flux ? Position{1, 0, 0}
                                              : to_position(Point<dim>(values.normal_vector(q)));
        sums[0] += std::inner_product(u.begin(), u.end(), n.begin(), 0.0) * values.JxW(q);
        sums[1] += std::hypot(u[0], u[1], u[2]) * values.JxW(q);
      }
    }
  Utilities::MPI::sum(sums, mesh->triangulation.get_communicator(), sums);
  return {sums[0], sums[1]};
}

template <int dim>
void Boundaries<dim>::require_held(const Space<dim> &space, bool rotations_are_free)
{
  // For each body, the Gram matrix of how far the rigid motions violate the constraints.
  const Mesh<dim> &mesh = *space.mesh;
  std::vector<Point<dim>> seeds;
  const std::vector<unsigned> body_of = bodies_of(mesh.triangulation, seeds);
  const double width = mesh.width;
  std::vector<double> gram(36 * seeds.size());
  std::vector<Index> dofs(space.element().n_dofs_per_cell());
  for (const auto &[index, face] : mesh.boundary_faces) {
    auto root = mesh.cells[index];
    while (root->level() > 0)
      root = root->parent();
    const unsigned body = body_of[root->index()];
    const std::vector<Point<dim>> nodes = mesh.nodes(mesh.cells[index], space.element().degree + 1);
    space.cell(index)->get_dof_indices(dofs);
    for (unsigned k = 0; k < dofs.size(); ++k) {
      const auto *masters = space.constraints.get_constraint_entries(dofs[space.tensor_order[k]]);
      if (masters == nullptr)
        continue;
      const Position x = to_position(Point<dim>((nodes[k % nodes.size()] - seeds[body]) / width));
      std::array<double, 6> violation = motions_at(x, k / nodes.size());
      for (const auto &[master, weight] : *masters) {
        const unsigned shape = std::find(dofs.begin(), dofs.end(), master) - dofs.begin();
        for (unsigned m = 0; m < 6; ++m)
          violation[m] -=
              weight * motions_at(x, space.element().system_to_component_index(shape).first)[m];
      }
      for (unsigned entry = 0; entry < 36; ++entry)
        gram[36 * body + entry] += violation[entry / 6] * violation[entry % 6];
    }
  }
  Utilities::MPI::sum(gram, mesh.triangulation.get_communicator(), gram);

  // In Gaussian elimination, the first vanishing pivot belongs to a free motion.
  for (std::size_t body = 0; body < seeds.size(); ++body) {
    double *G = &gram[36 * body];
    const double scale = G[0] + G[7] + G[21];
    for (const std::size_t m : {0, 1, 3, 2, 4, 5}) {
      const bool is_rotation = m == 2 || m > 3;
      if ((dim == 2 && m > 2) || (is_rotation && !rotations_are_free))
        continue;
      if (!(G[7 * m] > 1e-12 * scale))
        throw InputError(fmt::format(
            "nothing holds the body at ({:g}): {} is free; prescribe its motion on a boundary",
            fmt::join(to_position(seeds[body]), ", "), motion_names.at(m)));
      for (std::size_t entry = 0; entry < 36; ++entry)
        if (entry / 6 != m && entry % 6 != m)
          G[entry] -= G[entry / 6 * 6 + m] * G[6 * m + entry % 6] / G[7 * m];
    }
  }
}

template class Boundaries<2>;
template class Boundaries<3>;

} // namespace uzawa
