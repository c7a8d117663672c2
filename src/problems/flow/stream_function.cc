#include "problems/flow/stream_function.h"

#include "fem/blocks.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_precondition.h>

namespace uzawa {
using namespace dealii;
namespace {

constexpr unsigned psi = 3; // After the velocity and the pressure.

void hold_first_vertex(const DoFHandler<2> &dofs, Constraints &constraints)
{
  for (const auto &cell : dofs.active_cell_iterators())
    for (const unsigned corner : cell->vertex_indices())
      if (!cell->is_artificial() && cell->vertex_index(corner) == 0)
        constraints.add_line(cell->vertex_dof_index(corner, 0));
}

/// (u, curl φ)
Vector curl_moments(const Solution<2> &solution, const Space<2> &space)
{
  const QGauss<2> quadrature(space.element().degree + 1);
  FEValues<2> fe(*space.mesh->mapping, space.element(), quadrature,
                 update_gradients | update_JxW_values);
  std::vector<Index> dofs(fe.dofs_per_cell);
  Vector load(space.field_layout);
  solution.for_each_cell(quadrature, Solution<2>::Need::values,
                         [&](std::size_t cell, const auto &samples) {
                           fe.reinit(space.cell(cell));
                           space.cell(cell)->get_dof_indices(dofs);
                           for (const unsigned q : fe.quadrature_point_indices())
                             for (const unsigned i : fe.dof_indices())
                               load(dofs[i]) += (samples[q].value[0] * fe.shape_grad(i, q)[1] -
                                                 samples[q].value[1] * fe.shape_grad(i, q)[0]) *
                                                fe.JxW(q);
                         });
  load.compress(VectorOperation::add);
  Vector rhs(space.layout);
  add_load(space, load, rhs);
  return rhs;
}

/// The greatest of sign · ψ: first among the nodes, then on ever finer grids around the best.
std::array<double, 3> extreme(const Solution<2> &solution, double sign)
{
  std::array<double, 3> best{-std::numeric_limits<double>::max(), 0, 0};
  double radius = 0;
  const auto consider = [&](const Sample<2> &at) {
    const std::array candidate{sign * at.value[psi], at.x[0], at.x[1]};
    return candidate > best && (best = candidate, true);
  };
  solution.for_each_cell(QIterated<2>(QTrapezoid<1>(), 2), Solution<2>::Need::values,
                         [&](std::size_t, const auto &nodes) {
                           for (const Sample<2> &node : nodes)
                             if (consider(node))
                               radius = std::hypot(nodes.back().x[0] - nodes[0].x[0],
                                                   nodes.back().x[1] - nodes[0].x[1]) /
                                        4;
                         });
  for (const auto &[theirs, their_radius] : Utilities::MPI::all_gather(
           solution.mesh().triangulation.get_communicator(), std::pair(best, radius)))
    if (theirs >= best)
      std::tie(best, radius) = std::pair(theirs, their_radius);

  for (unsigned zoom = 0; zoom < 6; ++zoom, radius /= 3) {
    std::vector<Position> grid;
    for (int i = -2; i <= 2; ++i)
      for (int j = -2; j <= 2; ++j)
        grid.push_back({best[1] + i * radius / 2, best[2] + j * radius / 2, 0});
    for (const auto &sample : solution.at(grid, 0))
      if (sample)
        consider(*sample);
  }
  return {sign * best[0], best[1], best[2]};
}

} // namespace

void add_stream_function(Solution<2> &solution, unsigned degree)
{
  const auto space = std::make_shared<const Space<2>>(solution.shared_mesh(), FE_Q<2>(degree),
                                                      Numbering::natural, hold_first_vertex);
  const Operator laplacian = Blocks<2>::of_form(
      space, std::make_shared<Form>(Form{.diffusion = constant_data(2, degree + 1, 1)}));
  const Vector rhs = curl_moments(solution, *space);

  TrilinosWrappers::PreconditionAMG amg;
  amg.initialize(laplacian.entries(), TrilinosWrappers::PreconditionAMG::AdditionalData(
                                          true, degree > 1, 1, false, 0.02));
  Vector values(space->layout);
  SolverControl control(10'000, 1e-10 * rhs.l2_norm());
  SolverCG<Vector>(control).solve(laplacian.entries(), values, rhs, amg);
  solution.add(space, values);
}

void add_stream_function_extremes(const Solution<2> &solution,
                                  std::map<std::string, double> &quantities)
{
  for (const auto &[name, sign] :
       {std::pair{"stream_function.min", -1}, {"stream_function.max", 1}}) {
    const auto [value, x, y] = extreme(solution, sign);
    quantities[name] = value;
    quantities[name + std::string("_x")] = x;
    quantities[name + std::string("_y")] = y;
  }
}

} // namespace uzawa
