#include "solvers/backward_error.h"

#include "algebra/definition.h"
#include "algebra/vectors.h"

namespace uzawa {

double backward_error(const SaddlePointSystem &system, const BlockVector &z, const BlockVector &r)
{
  if (!system.A.definition().diagonal && !system.A.definition().entries)
    return 0;
  Vector scaled = system.A.diagonal();
  for_each_index(0, scaled.locally_owned_size(), [d = scaled.begin(), r = r.x.begin()](auto i) {
    d[i] = d[i] == 0 ? 0 : r[i] / d[i];
  });
  const Vector probe = random_vector(system.B.rows(), 0);
  const double B_norm = (system.Bt * probe).l2_norm() / probe.l2_norm();
  return std::max(scaled.l2_norm(), B_norm > 0 ? r.y.l2_norm() / B_norm : 0) / z.x.l2_norm();
}

} // namespace uzawa
