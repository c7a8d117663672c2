#pragma once

#include <uzawa/solvers/method.h>

namespace uzawa {

/// Removes from `y` its part in the pressure kernel, orthogonally in the pressure's own norm.
void remove_free_pressure(const SaddlePointSystem &system, Vector &y);

/// The norms of z − exact, each over its value at `start`:
///   euclidean   of both blocks;
///   natural     √(e_x·A e_x + e_y·M e_y), with M the pressure mass matrix or else the identity;
///   theorem     that of the method, if it has one.
std::function<std::map<std::string, double>(const BlockVector &z)>
relative_errors(const SaddlePointSystem &system, const BlockVector &exact, const BlockVector &start,
                const ErrorNorm &theorem_norm);

} // namespace uzawa
