#pragma once

#include "fem/space.h"

namespace uzawa {

struct BoundaryCondition
{
  enum class Type {
    value,    ///< The velocity or the displacement.
    slip,     ///< No normal velocity and no tangential traction.
    traction, ///< The natural condition of the weak form.
    flux,     ///< Darcy's outward normal velocity.
    pressure  ///< Darcy's natural condition.
  };

  unsigned id;
  Type type;
  Expression data;
};

/// The conditions of all boundaries. Where two prescribe a value at a node, the later one holds.
template <int dim>
class Boundaries
{
public:
  using Type = BoundaryCondition::Type;

  /// The keys of the sections `Boundary NAME` that a problem understands.
  struct Keys
  {
    std::map<std::string, Type> types;
    /// What holds on a boundary that no section names, with zero data.
    Type usual;
  };

  /// `built_in` holds sections too, which the user's own replace boundary by boundary.
  Boundaries(std::shared_ptr<const Mesh<dim>> mesh, const Keys &keys, const Settings &built_in,
             const Settings &settings);

  /// For Space::Constrain.
  void constrain(const dealii::DoFHandler<dim> &dofs, Constraints &constraints) const;

  /// Adds the tractions and the pressures.
  void add_natural_terms(const Space<dim> &space, Vector &rhs) const;

  /// Whether the normal velocity is prescribed everywhere, so that a constant pressure is free.
  [[nodiscard]] bool is_closed() const;

  /// ∫ u·n and ∫ |u| over the boundary, from the expressions.
  [[nodiscard]] std::pair<double, double> net_and_gross_flux() const;

  /// Throws an InputError that names a translation, or a rotation, that no constraint prevents.
  static void require_held(const Space<dim> &space, bool rotations_are_free);

  std::vector<BoundaryCondition> conditions;

private:
  void read(const Keys &keys, const Settings &settings);

  std::shared_ptr<const Mesh<dim>> mesh;
};

} // namespace uzawa
