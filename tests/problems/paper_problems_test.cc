// The norms are those of IFISS 3.7 and of an independent SciPy implementation.
#include "support.h"

#include "algebra/matrix.h"

namespace uzawa::test {
namespace {

TEST(MiaoZhang, TheCavityAsRunAndAsDescribedIsIfisss)
{
  const SaddlePointSystem as_run = Instance(settings_of({}, "papers/miao-zhang/table2.prm")).system;
  EXPECT_NEAR(as_run.A.entries().frobenius_norm(), 100.5778465, 1e-7);
  EXPECT_NEAR(as_run.B.entries().frobenius_norm(), 1.708615605, 1e-9);
  EXPECT_NEAR(as_run.f.l2_norm(), 1.047483757, 1e-9);

  const std::string file = "papers/miao-zhang/as-described.prm";
  const SaddlePointSystem described =
      Instance(settings_of({"Problem/Right-hand side=problem"}, file)).system;
  EXPECT_NEAR(described.A.entries().frobenius_norm(), 14.95422269, 1e-8);
  EXPECT_NEAR(described.A.diagonal().l1_norm(), 312.8184879, 1e-7);
  EXPECT_NEAR(described.B.entries().frobenius_norm(), 1.547847968, 1e-9);
  EXPECT_NEAR(described.f.l2_norm(), 4.160956013, 1e-9);
  EXPECT_EQ(run({}, file).result.iterations, 37U);
}

TEST(MiaoZhang, KroneckerNorms)
{
  const SaddlePointSystem system = Instance(settings_of({}, "papers/miao-zhang/table4.prm")).system;
  EXPECT_NEAR(system.A.entries().frobenius_norm(), 29063.77594, 1e-5);
  EXPECT_NEAR(system.B.entries().frobenius_norm(), 552.4346115, 1e-7);
  for (const Vector &mode : system.pressure_kernel)
    EXPECT_LT((system.Bt * mode).l2_norm(), 1e-10);
}

TEST(BramblePasciakVassilev, StartVector)
{
  const Instance instance(settings_of({}, "papers/bramble-pasciak-vassilev/table1.prm"));
  const BlockVector z = instance.start_vector();
  EXPECT_NEAR(z.x * (instance.system.A * z.x), 193.4138295, 1e-7);
  EXPECT_NEAR(z.y * (instance.system.pressure_mass * z.y), 0.494613861, 1e-9);
}

TEST(CaoLinWei, FirstResiduals)
{
  const Result result = run({"Problem/Viscosity=0.1"}, "papers/cao-lin-wei/table1.prm").result;
  EXPECT_NEAR(result.history.at(1).residual, 0.32287441, 1e-8);
  EXPECT_NEAR(result.history.at(5).residual, 8.7069451e-4, 1e-11);
}

TEST(ItoXiangZou, TheQuadraticProgrammeLosesItsPenaltyByRepeating)
{
  const std::string file = "benchmarks/quadratic-programme.prm";
  const Assignments small{"Problem/Size=40", "Problem/Constraints=5"};
  SaddlePointSystem constrained = Instance(settings_of(small, file)).system;
  constrained.C = {};
  const Vector x = dense_solution(constrained).x;
  const double least = x * (constrained.A * x) / 2 - constrained.f * x;
  EXPECT_NEAR(run(small, file).quantities.at("objective"), least, 1e-6);
  EXPECT_LT(run(small + Assignments{"Problem/Repeat=false"}, file).quantities.at("objective"),
            least - 1e-3);
}

} // namespace
} // namespace uzawa::test
