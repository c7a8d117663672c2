#include "algebra/vectors.h"

#include <uzawa/base/error.h>

#include <cmath>

namespace uzawa {
namespace mpi = dealii::Utilities::MPI;

void BlockVector::add(double factor, const BlockVector &other)
{
  x.add(factor, other.x);
  y.add(factor, other.y);
}

BlockVector &BlockVector::operator*=(double factor)
{
  x *= factor;
  y *= factor;
  return *this;
}

double BlockVector::operator*(const BlockVector &other) const
{
  return mpi::sum(local_product(x, other.x) + local_product(y, other.y), x.get_mpi_communicator());
}

double BlockVector::l2_norm() const
{
  return std::sqrt(*this * *this);
}

double local_product(const Vector &u, const Vector &v)
{
  return sum_over(0, u.locally_owned_size(),
                  [u = u.begin(), v = v.begin()](auto i) { return u[i] * v[i]; });
}

Layout even_layout(std::size_t size, MPI_Comm communicator)
{
  return std::make_shared<mpi::Partitioner>(
      mpi::create_evenly_distributed_partitioning(communicator, size), communicator);
}

Vector constant_vector(const Layout &layout, double value)
{
  Vector v(layout);
  std::fill(v.begin(), v.end(), value);
  return v;
}

Vector random_vector(const Layout &layout, unsigned seed)
{
  Vector v(layout);
  const std::size_t first = layout->local_range().first;
  for (unsigned i = 0; i < v.locally_owned_size(); ++i)
    v.local_element(i) = pseudo_random(first + i, seed);
  return v;
}

void project_out(const std::vector<Vector> &basis, Vector &v)
{
  for (const Vector &direction : basis)
    v.add(-(v * direction) / direction.norm_sqr(), direction);
}

std::vector<double> gathered(const Vector &v)
{
  std::vector<double> all(v.size());
  std::copy(v.begin(), v.end(), all.begin() + v.get_partitioner()->local_range().first);
  mpi::sum(all, v.get_mpi_communicator(), all);
  return all;
}

void require_one_rank(const Layout &layout, const std::string &what)
{
  if (mpi::n_mpi_processes(layout->get_mpi_communicator()) > 1)
    throw InputError(what + " is sequential by nature: run it without mpirun");
}

} // namespace uzawa
