#include "fem/coefficient.h"

#include <uzawa/base/error.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>

#include <fmt/format.h>

namespace uzawa {
using namespace dealii;

Expression with_components(const Settings &settings, const Parameter<Expression> &key,
                           unsigned components)
{
  Expression expression = settings[key];
  if (!expression.empty() && expression.size() != components &&
      !(components == 2 && expression.size() == 3))
    settings.refuse(key.key, fmt::format("needs {} components, with ; between them, but has {}",
                                         components, expression.size()));
  return expression;
}

Position values_of(const Expression &expression, const Position &x)
{
  Position values{};
  for (unsigned c = 0; c < expression.size(); ++c)
    values.at(c) = expression(x, c);
  return values;
}

template <int dim>
Coefficient::Coefficient(const Mesh<dim> &mesh, const Settings &settings,
                         const Parameter<Expression> &everywhere,
                         const Parameter<Expression> &by_material)
    : usual(settings[everywhere])
{
  for (const std::string &name : settings.sections("Material")) {
    const Parameter<Expression> key = by_material.in(name);
    try {
      if (!settings[key].empty())
        materials[mesh.material_id(name)] = settings[key];
    } catch (const InputError &error) {
      settings.refuse(key.key, error.what());
    }
  }
}

const Expression &Coefficient::in(unsigned material) const
{
  const auto found = materials.find(material);
  return found == materials.end() ? usual : found->second;
}

bool Coefficient::is_zero() const
{
  return usual.is_zero() && std::all_of(materials.begin(), materials.end(),
                                        [](const auto &entry) { return entry.second.is_zero(); });
}

template <int dim>
CellData<double> at_gauss_points(const Mesh<dim> &mesh, const ScalarFunction &function,
                                 unsigned per_side)
{
  if (function.is_constant)
    return constant_data(dim, per_side, function.value(0, {}));
  CellData<double> data{dim, per_side};
  const FE_Nothing<dim> no_element;
  FEValues<dim> values(*mesh.mapping, no_element, QGauss<dim>(per_side), update_quadrature_points);
  for (const auto &cell : mesh.cells) {
    values.reinit(cell);
    for (const Point<dim> &point : values.get_quadrature_points())
      data.values.push_back(function.value(cell->material_id(), to_position(point)));
  }
  return data;
}

template <int dim>
CellData<double> at_nodes(const Mesh<dim> &mesh, const Expression &expression, unsigned per_side)
{
  CellData<double> data{dim, per_side, dim, expression.is_constant()};
  const auto append = [&](const std::vector<Point<dim>> &nodes) {
    for (unsigned c = 0; c < dim; ++c)
      for (const Point<dim> &node : nodes)
        data.values.push_back(expression(to_position(node), c));
  };
  if (data.uniform)
    append(std::vector<Point<dim>>(data.points()));
  else
    for (const auto &cell : mesh.cells)
      append(mesh.nodes(cell, per_side));
  return data;
}

template Coefficient::Coefficient(const Mesh<2> &, const Settings &, const Parameter<Expression> &,
                                  const Parameter<Expression> &);
template Coefficient::Coefficient(const Mesh<3> &, const Settings &, const Parameter<Expression> &,
                                  const Parameter<Expression> &);
template CellData<double> at_gauss_points(const Mesh<2> &, const ScalarFunction &, unsigned);
template CellData<double> at_gauss_points(const Mesh<3> &, const ScalarFunction &, unsigned);
template CellData<double> at_nodes(const Mesh<2> &, const Expression &, unsigned);
template CellData<double> at_nodes(const Mesh<3> &, const Expression &, unsigned);

} // namespace uzawa
