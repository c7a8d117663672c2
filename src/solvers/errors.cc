#include "solvers/errors.h"

namespace uzawa {
namespace {

Vector weighted(const SaddlePointSystem &system, const Vector &y)
{
  return system.pressure_mass ? system.pressure_mass * y : y;
}

} // namespace

void remove_free_pressure(const SaddlePointSystem &system, Vector &y)
{
  for (const Vector &mode : system.pressure_kernel) {
    const Vector weights = weighted(system, mode);
    y.add(-(weights * y) / (weights * mode), mode);
  }
}

std::function<std::map<std::string, double>(const BlockVector &)>
relative_errors(const SaddlePointSystem &system, const BlockVector &exact, const BlockVector &start,
                const ErrorNorm &theorem_norm)
{
  const auto norms = [&system, &exact, theorem_norm](BlockVector e) {
    e.add(-1, exact);
    remove_free_pressure(system, e.y);
    std::map<std::string, double> values{
        {"euclidean", e.l2_norm()},
        {"natural", std::sqrt(std::abs(e.x * (system.A * e.x) + e.y * weighted(system, e.y)))}};
    if (theorem_norm)
      values["theorem"] = theorem_norm(e);
    return values;
  };
  return [norms, initial = norms(start)](const BlockVector &z) {
    std::map<std::string, double> values = norms(z);
    for (auto &[name, value] : values)
      value /= initial.at(name) > 0 ? initial.at(name) : 1;
    return values;
  };
}

} // namespace uzawa
