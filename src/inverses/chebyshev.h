#pragma once

#include "algebra/definition.h"
#include "algebra/hierarchy.h"
#include "algebra/vectors.h"
#include "inverses/eigenvalues.h"

namespace uzawa {

/// The Chebyshev–Jacobi iteration for A x = b (Saad 2003, section 12.3):
///     x ← x + momentum (x − x_previous) + weight D⁻¹(b − A x)
/// Each update runs inside the product with A, on ranges that are still in the cache.
template <class Real>
class Chebyshev
{
public:
  using RealVector = dealii::LinearAlgebra::distributed::Vector<Real>;
  using Product = std::function<void(RealVector &, const RealVector &, const RangeWork &)>;

  Chebyshev(Product A, const RealVector &diagonal)
      : A(std::move(A)), scaling(diagonal), previous(diagonal.get_partitioner()),
        product(diagonal.get_partitioner())
  {
    for_each_index(0, size(), [d = scaling.begin()](auto i) { d[i] = 1 / d[i]; });
  }

  /// Chooses the polynomial of this degree that is smallest on `spectrum`, a part of D⁻¹A's.
  void aim_at(Interval spectrum, unsigned degree)
  {
    const double centre = (spectrum.greatest + spectrum.least) / 2;
    const double radius = (spectrum.greatest - spectrum.least) / 2;
    steps.assign(1, {0, static_cast<Real>(1 / centre)});
    for (double rho = radius / centre; steps.size() < degree;) {
      const double weight = 2 / (2 * centre - radius * rho);
      steps.push_back({static_cast<Real>(weight * radius / 2 * rho), static_cast<Real>(weight)});
      rho = weight * radius / 2;
    }
  }

  /// λmax(D⁻¹A) from below, by Lanczos. It works in `scratch` and in this object's own vectors.
  double largest_eigenvalue(RealVector &scratch, unsigned lanczos_steps)
  {
    RealVector &v = scratch;
    const MPI_Comm communicator = v.get_mpi_communicator();
    const auto total = [&](double part) { return dealii::Utilities::MPI::sum(part, communicator); };
    const std::size_t first = v.get_partitioner()->local_range().first;
    const Real *d = scaling.begin();
    // v and `previous` are the last two Lanczos vectors, times `norm` and `previous_norm`.
    double norm =
        std::sqrt(total(sum_over(0, size(), [=, x = v.begin(), p = previous.begin()](auto i) {
          x[i] = static_cast<Real>(pseudo_random(first + i, 0));
          p[i] = 0;
          return double{x[i] * x[i] / d[i]};
        })));
    std::vector<double> alpha;
    std::vector<double> beta;
    for (double previous_norm = 1;
         alpha.size() < lanczos_steps && (beta.empty() || beta.back() > 1e-3);) {
      double energy = 0;
      A(product, v, [&](std::size_t begin, std::size_t end) {
        energy += sum_over(begin, end,
                           [x = v.begin(), Ax = product.begin()](auto i) { return x[i] * Ax[i]; });
      });
      alpha.push_back(total(energy) / (norm * norm));
      const auto a = static_cast<Real>(alpha.back());
      const auto b = static_cast<Real>(norm * norm / (previous_norm * previous_norm));
      previous_norm = norm;
      norm = std::sqrt(total(sum_over(
          0, size(), [=, x = v.begin(), p = previous.begin(), Ax = product.begin()](auto i) {
            p[i] = d[i] * Ax[i] - a * x[i] - b * p[i];
            return double{p[i] * p[i] / d[i]};
          })));
      beta.push_back(norm / previous_norm);
      v.swap(previous);
    }
    return tridiagonal_extremes(alpha, beta).greatest;
  }

  void solve_from_zero(RealVector &x, const RealVector &b)
  {
    for_each_index(0, size(),
                   [w = steps[0].weight, x = x.begin(), d = scaling.begin(),
                    b = b.begin()](auto i) { x[i] = w * d[i] * b[i]; });
    for (std::size_t k = 1; k < steps.size(); ++k)
      step(x, b, steps[k], k > 1);
  }

  void improve(RealVector &x, const RealVector &b)
  {
    for (std::size_t k = 0; k < steps.size(); ++k)
      step(x, b, steps[k], k > 0);
  }

  /// b − A x, valid until the next call of any kind.
  const RealVector &residual(const RealVector &x, const RealVector &b)
  {
    A(product, x, [&](std::size_t begin, std::size_t end) {
      for_each_index(begin, end,
                     [r = product.begin(), b = b.begin()](auto i) { r[i] = b[i] - r[i]; });
    });
    return product;
  }

private:
  struct Step
  {
    Real momentum, weight;
  };

  [[nodiscard]] std::size_t size() const { return scaling.locally_owned_size(); }

  /// The new iterate overwrites A x, and the three vectors change places.
  void step(RealVector &x, const RealVector &b, Step c, bool has_previous)
  {
    A(product, x, [&](std::size_t begin, std::size_t end) {
      const auto without_previous = [c, x = x.begin(), d = scaling.begin(), b = b.begin(),
                                     Ax = product.begin()](auto i) {
        return (1 + c.momentum) * x[i] + c.weight * d[i] * (b[i] - Ax[i]);
      };
      Real *next = product.begin();
      if (has_previous)
        for_each_index(begin, end, [=, p = previous.begin()](auto i) {
          next[i] = without_previous(i) - c.momentum * p[i];
        });
      else
        for_each_index(begin, end, [=](auto i) { next[i] = without_previous(i); });
    });
    previous.swap(x);
    x.swap(product);
  }

  Product A;
  RealVector scaling, previous, product;
  std::vector<Step> steps;
};

} // namespace uzawa
