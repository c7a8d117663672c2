#pragma once

#include <uzawa/solvers/method.h>

namespace uzawa {

/// Turns a residual into a correction. It may overwrite the residual.
using Correction = std::function<void(BlockVector &d, BlockVector &r)>;

/// The one Uzawa step. It leaves in r what Φ and Ψ were applied to.
Correction uzawa_correction(const SaddlePointSystem &system, const UzawaStep &step);

/// z += correction, again and again.
Iteration stationary(const SaddlePointSystem &system, const Correction &correct,
                     const Settings &settings);
Iteration anderson(const SaddlePointSystem &system, const Correction &correct,
                   const Settings &settings);
Iteration fgmres(const SaddlePointSystem &system, const Correction &correct,
                 const Settings &settings);

/// `none`, `anderson` or `fgmres`.
std::string acceleration_name(const SaddlePointSystem &system, const Settings &settings);

/// The method and its accelerator, in words.
std::string describe_method(const SaddlePointSystem &system, const Settings &settings);

/// The method of the settings, inside its accelerator.
Iteration make_iteration(const SaddlePointSystem &system, const Settings &settings);

} // namespace uzawa
