#include <uzawa/algebra/system.h>

#include "algebra/vectors.h"

#include <uzawa/base/error.h>

#include <fmt/format.h>

namespace uzawa {
namespace {

void require_fit(const char *what, const Layout &found, const char *other, const Layout &expected)
{
  if (found->size() != expected->size())
    throw InputError(fmt::format("{} number {}, but {} number {}", what, found->size(), other,
                                 expected->size()));
  if (dealii::Utilities::MPI::logical_or(found->locally_owned_size() !=
                                             expected->locally_owned_size(),
                                         expected->get_mpi_communicator()))
    throw InputError(fmt::format("{} and {} are spread differently over the ranks", what, other));
}

} // namespace

SaddlePointSystem::SaddlePointSystem(const Operator &A, const Operator &B, const Operator &C,
                                     const Vector &f, const Vector &g, const Operator &Bt)
    : A(A), B(B), Bt(Bt ? Bt : transposed(B)), C(C), f(A.rows()), g(B.rows())
{
  require_fit("the columns of A", A.columns(), "its rows", A.rows());
  require_fit("the columns of B", B.columns(), "the rows of A", A.rows());
  require_fit("the entries of f", f.get_partitioner(), "the rows of A", A.rows());
  require_fit("the entries of g", g.get_partitioner(), "the rows of B", B.rows());
  if (C) {
    require_fit("the rows of C", C.rows(), "the rows of B", B.rows());
    require_fit("the columns of C", C.columns(), "the rows of B", B.rows());
  }
  assign(this->f, 1, f);
  assign(this->g, 1, g);
}

BlockVector SaddlePointSystem::zero_vector() const
{
  return {Vector(A.rows()), Vector(B.rows())};
}

void SaddlePointSystem::apply(BlockVector &result, const BlockVector &z) const
{
  A.apply(result.x, z.x);
  Bt.apply_add(result.x, z.y);
  B.apply(result.y, z.x);
  if (C)
    result.y -= C * z.y;
}

void SaddlePointSystem::residual(BlockVector &r, const BlockVector &z) const
{
  apply(r, z);
  for (const auto &[part, rhs] : {std::pair{&r.x, &f}, {&r.y, &g}})
    for_each_index(0, part->locally_owned_size(),
                   [out = part->begin(), b = rhs->begin()](auto i) { out[i] = b[i] - out[i]; });
}

} // namespace uzawa
