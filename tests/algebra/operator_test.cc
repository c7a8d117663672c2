#include "support.h"

#include "algebra/matrix.h"
#include "algebra/vectors.h"

#include <rapidcheck.h>

namespace uzawa::test {
namespace {

Dense random_matrix(unsigned rows, unsigned columns, unsigned seed)
{
  Dense matrix(rows, columns);
  for (unsigned k = 0; k < rows * columns; ++k)
    matrix(k / columns, k % columns) = std::max(pseudo_random(k, seed), 0.0);
  return matrix;
}

TEST(Operator, ArithmeticAgreesWithDenseMatricesInProductsAndInEntries)
{
  EXPECT_TRUE(rc::check([](std::uint8_t seed) {
    const unsigned n = *rc::gen::inRange(2, 9);
    const unsigned m = *rc::gen::inRange(1, 9);
    const Dense A = random_matrix(n, n, seed);
    const Dense B = random_matrix(m, n, seed + 1);
    Dense expected = A; // (A + Aᵀ)/2 + 3I − 2 BᵀB
    expected.symmetrize();
    expected.diagadd(3);
    Dense product(n, n);
    B.Tmmult(product, B);
    expected.add(-2, product);

    const Operator found =
        shifted(symmetric_part(sparse(A)), 3) - 2 * (transposed(sparse(B)) * sparse(B));
    const Vector v = random_vector(found.columns(), seed);
    RC_ASSERT(distance(found * v, sparse(expected) * v) < 1e-12);
    RC_ASSERT(found.is_symmetric());
    expected.add(-1, dense(found));
    RC_ASSERT(expected.frobenius_norm() < 1e-12);
  }));
}

TEST(SaddlePointSystem, RefusesBlocksThatDoNotFit)
{
  const Operator A = sparse(random_matrix(3, 3, 0));
  const Operator B = sparse(random_matrix(2, 4, 0));
  EXPECT_TRUE(refuses([&] { SaddlePointSystem(A, B, {}, Vector(A.rows()), Vector(B.rows())); },
                      {"columns of B number 4"}));
}

} // namespace
} // namespace uzawa::test
