#pragma once

#include <uzawa/algebra/system.h>

namespace uzawa {

/// The residual r of z, with every row scaled to the units of x, over the size of x:
///
///     max(‖diag(A)⁻¹ r.x‖, ‖r.y‖ / ‖B‖) / ‖x‖.
///
/// Unlike the Euclidean norm, it sees a soft material as well as a stiff one. It is zero if A gives
/// no diagonal.
double backward_error(const SaddlePointSystem &system, const BlockVector &z, const BlockVector &r);

} // namespace uzawa
