#pragma once

#include "fem/boundary.h"

namespace uzawa {

/// The constraints of prescribed values, slip walls and normal fluxes.
template <int dim>
void constrain_boundary(const dealii::Mapping<dim> &mapping, const dealii::DoFHandler<dim> &dofs,
                        const std::vector<BoundaryCondition> &conditions, Constraints &constraints);

} // namespace uzawa
