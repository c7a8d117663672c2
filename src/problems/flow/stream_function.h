#pragma once

#include "fem/solution.h"

namespace uzawa {

/// Adds to a velocity and a pressure the ψ whose curl (∂ψ/∂y, −∂ψ/∂x) is nearest to the velocity in
/// L². That needs no boundary values, so it serves open and multiply connected domains too.
/// ψ is zero at the first vertex of the mesh.
void add_stream_function(Solution<2> &solution, unsigned degree);

/// The least and the greatest ψ, and where they are.
void add_stream_function_extremes(const Solution<2> &solution,
                                  std::map<std::string, double> &quantities);

} // namespace uzawa
