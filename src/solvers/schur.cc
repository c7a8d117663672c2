#include "solvers/schur.h"

#include "algebra/matrix.h"
#include "base/timing.h"
#include "solvers/keys.h"

namespace uzawa {
namespace {

std::string best_schur(const SaddlePointSystem &system)
{
  if (is_convective(system))
    return system.pressure_convection ? "pcd" : "lsc";
  if (system.weighted_mass)
    return system.C ? "mass-plus-c" : "mass";
  return "simple";
}

const RegisteredSchur
    automatic({"auto", "lsc or pcd under strong convection, else the mass matrix, else simple"},
              [](const SaddlePointSystem &system, const InverseRecipe &recipe) {
                return RegisteredSchur::find(best_schur(system)).make(system, recipe);
              });

} // namespace

bool is_convective(const SaddlePointSystem &system)
{
  return system.reynolds_number > 150;
}

std::string schur_name(const SaddlePointSystem &system, const Settings &settings,
                       const std::string &usual)
{
  const std::string name = settings[keys::schur] == "auto" ? usual : settings[keys::schur];
  return name == "auto" ? best_schur(system) : name;
}

Map schur_inverse(const SaddlePointSystem &system, const Settings &settings,
                  const std::string &usual)
{
  const PhaseTimer timer(Phase::setup);
  return RegisteredSchur::find(schur_name(system, settings, usual))
      .make(system, settings[keys::pressure_inverse]);
}

Map symmetric_schur_inverse(const SaddlePointSystem &system, const Settings &settings)
{
  if (schur_name(system, settings) == "pcd")
    settings.refuse(keys::schur.key,
                    settings[keys::method] + " needs a symmetric Q, and pcd is not: use mass");
  return schur_inverse(system, settings);
}

Operator schur_complement(const SaddlePointSystem &system, const Map &phi, bool symmetric)
{
  return Operator(
      {.rows = system.B.rows(),
       .columns = system.B.rows(),
       .apply =
           [phi, B = system.B, Bt = system.Bt, C = system.C](Vector &result, const Vector &input) {
             Vector velocity(Bt.rows());
             phi(velocity, Bt * input);
             B.apply(result, velocity);
             if (C)
               C.apply_add(result, input);
           },
       .symmetric = symmetric,
       .kernel = system.pressure_kernel});
}

Operator pressure_poisson(const SaddlePointSystem &system, const Vector &scaling)
{
  return with_entries_stored(system.B * (diagonal_matrix(scaling) * system.Bt) + system.C,
                             {.kernel = system.pressure_kernel});
}

} // namespace uzawa
