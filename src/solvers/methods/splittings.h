#pragma once

#include <uzawa/solvers/method.h>

namespace uzawa {

/// The P in Φ = (P + H)⁻¹, for ssi, shss and mlhss.
Operator ssi_shift(const SaddlePointSystem &system, const Settings &settings);

} // namespace uzawa
