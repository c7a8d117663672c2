#include <uzawa/inverses/inverse.h>

#include "base/timing.h"
#include "inverses/choice.h"
#include "inverses/tally.h"

#include <fmt/format.h>

namespace uzawa {
namespace {

using Tally = std::map<std::string, std::size_t>;

Tally &tally_of(const Layout &layout)
{
  static std::map<std::weak_ptr<const void>, Tally, std::owner_less<>> tallies;
  std::erase_if(tallies, [](const auto &entry) { return entry.first.expired(); });
  return tallies[layout];
}

Map best_inverse(const Operator &matrix, const InverseRecipe & /*recipe*/)
{
  const Operator::Definition &known = matrix.definition();
  if (known.jacobi_spectrum) {
    const double condition = known.jacobi_spectrum->greatest / known.jacobi_spectrum->least;
    return invert(matrix, condition == 1 ? "jacobi"
                                         : fmt::format("chebyshev(steps={})",
                                                       std::ceil(std::sqrt(condition) - 1e-9)));
  }
  if (known.well_conditioned)
    return invert(matrix, "chebyshev");
  if (!known.levels)
    return invert(matrix, direct_or_amg(matrix));
  // Stretched cells need more smoothing, but a high degree does not stand complex eigenvalues.
  return invert(matrix, known.regular || !matrix.is_symmetric() ? "multigrid"
                                                                : "multigrid(degree=4, range=20)");
}

const RegisteredInverse automatic(
    {"auto",
     "Chebyshev for a mass matrix, multigrid if there are levels, else direct or amg by size"},
    best_inverse);

} // namespace

Map invert(const Operator &matrix, const InverseRecipe &recipe)
{
  const PhaseTimer timer(Phase::setup);
  Map inverse = RegisteredInverse::find(recipe.name()).make(matrix, recipe);
  if (recipe.name() == "auto")
    return inverse;
  return [inverse = std::move(inverse), layout = matrix.rows(),
          count = &tally_of(matrix.rows())[recipe.name()]](Vector &result, const Vector &input) {
    ++*count;
    inverse(result, input);
  };
}

Tally inverse_applications(const Layout &layout)
{
  return tally_of(layout);
}

} // namespace uzawa
