#pragma once

#include <uzawa/algebra/system.h>

namespace uzawa {

/// A nonlinear problem as its solver sees it. `damping` multiplies the viscosity, for continuation.
struct NonlinearSystem
{
  /// The system with its coefficients frozen at `state`; its residual there is the nonlinear one.
  std::function<SaddlePointSystem(const BlockVector &state, double damping)> frozen_at;

  /// The derivative of A(x) x, which replaces A in a Newton step.
  std::function<Operator(const BlockVector &state, double damping)> jacobian_at;
};

} // namespace uzawa
