// Solutions that the elements hold exactly, or that a formula gives.
#include "support.h"

namespace uzawa::test {
namespace {

const Assignments tight{"Solver/Tolerance=1e-12"};

TEST(Flow, PoiseuilleIsExactWithItsForces)
{
  for (const char *element : {"Q2-Q1", "Q2-P1"}) {
    const Outcome channel =
        run(tight + Assignments{"Problem/Name=channel", "Mesh/Cells=4",
                                fmt::format("Problem/Element={}", element),
                                "Exact/Velocity=4*y*(1 - y); 0", "Exact/Pressure=8*(4 - x)",
                                "Boundary top/Report force=true", "Output/Derived fields=true"});
    EXPECT_LT(channel.errors.at("velocity_l2") + channel.errors.at("pressure_l2"), 1e-8);
    EXPECT_NEAR(channel.quantities.at("top.force_x"), 16, 1e-8);
    EXPECT_NEAR(channel.quantities.at("top.force_y"), 64, 1e-8);
    EXPECT_NEAR(channel.quantities.at("stream_function.max"), 2.0 / 3, 1e-3);
  }
}

TEST(Flow, SlipsAlongStraightAndSlantedWalls)
{
  for (const char *turn : {"x; y", "0.8*x - 0.6*y; 0.6*x + 0.8*y"}) {
    const std::string along = turn[0] == 'x' ? "1; 0" : "0.8; 0.6";
    const Outcome plug =
        run(tight + Assignments{"Problem/Name=flow", "Mesh/Cells=4",
                                fmt::format("Mesh/Transform={}", turn), "Boundary all/Slip=true",
                                "Boundary left/Velocity=" + along, "Boundary right/Traction=0; 0",
                                "Exact/Velocity=" + along});
    EXPECT_LT(plug.errors.at("velocity_l2"), 1e-9) << turn;
  }
}

TEST(Flow, ACurvedSlipWallLetsNothingThrough)
{
  const Outcome at_rest =
      run(tight + Assignments{"Problem/Name=flow", "Mesh/File=meshes/pipe.msh",
                              "Boundary wall/Slip=true", "Boundary inlet/Velocity=0; 0; 1",
                              "Boundary outlet/Velocity=0; 0; 1", "Exact/Velocity=0; 0; 1"});
  EXPECT_TRUE(at_rest.result.succeeded());
  EXPECT_LT(at_rest.errors.at("velocity_l2"), 1e-9);
}

TEST(Flow, ShearsTwoViscosities)
{
  const std::string profile = "if(y < 0.5, 10*y, 4.5 + y); 0";
  const Outcome couette =
      run(tight + Assignments{"Problem/Name=flow", "Mesh/Cells=16",
                              "Problem/Viscosity=if(y < 0.5, 1, 10)",
                              "Boundary all/Velocity=" + profile, "Exact/Velocity=" + profile});
  EXPECT_LT(couette.errors.at("velocity_l2"), 1e-9);
}

TEST(Flow, StreamlineDiffusionCalmsAnUnresolvedLayer)
{
  const Assignments layer{"Problem/Name=flow",
                          "Mesh/Cells=8",
                          "Problem/Viscosity=1e-3",
                          "Problem/Wind=1; 0",
                          "Boundary right/Velocity=0; 1",
                          "Boundary top/Traction=0; 0",
                          "Boundary bottom/Traction=0; 0",
                          "Line a/From=0; 0.5",
                          "Line a/To=0.7; 0.5"};
  const auto wiggle = [&](const char *on) {
    return -run(layer + Assignments{fmt::format("Problem/Streamline diffusion={}", on)})
                .quantities.at("a.min_velocity_y");
  };
  EXPECT_GT(wiggle("false"), 0.1);
  EXPECT_LT(wiggle("true"), 0.01);
}

TEST(Elasticity, ABarStretchesByHookesLawAtEveryPoissonRatio)
{
  for (const double ratio : {0.0, 0.3, 0.5}) {
    const Outcome bar =
        run(tight + Assignments{"Problem/Name=elasticity", "Mesh/Dimension=3", "Mesh/Cells=2",
                                "Problem/Young=2e11", fmt::format("Problem/Poisson={}", ratio),
                                "Boundary left/Slip=true", "Boundary bottom/Slip=true",
                                "Boundary back/Slip=true", "Boundary right/Traction=2e8; 0; 0",
                                "Point p/Position=1; 1; 1"});
    EXPECT_NEAR(bar.quantities.at("p.displacement_x"), 1e-3, 1e-10) << ratio;
    EXPECT_NEAR(bar.quantities.at("p.displacement_y"), -1e-3 * ratio, 1e-10) << ratio;
  }
}

TEST(Elasticity, EachMaterialHasItsOwnConstants)
{
  // The two materials are the same, each in its own terms, and neither is that of the Problem.
  const Outcome block =
      run(tight + Assignments{"Problem/Name=elasticity", "Mesh/File=meshes/layers.msh",
                              "Problem/Lambda=3", "Problem/Mu=1", "Material clay/Young=3",
                              "Material clay/Poisson=0.2", "Material sand/Lambda=5/6",
                              "Material sand/Mu=1.25", "Boundary all/Displacement=x; y",
                              "Exact/Velocity=x; y", "Exact/Pressure=-5/3"});
  EXPECT_LT(block.errors.at("displacement_l2") + block.errors.at("pressure_l2"), 1e-9);
}

TEST(Darcy, LayersInSeriesHaveTheHarmonicMean)
{
  for (const char *element : {"RT0", "RT1"})
    for (const char *dim : {"2", "3"}) {
      const Outcome column = run(
          tight + Assignments{"Problem/Name=darcy", "Mesh/Cells=4",
                              fmt::format("Problem/Element={}", element),
                              fmt::format("Mesh/Dimension={}", dim),
                              "Problem/Permeability=if(x < 0.5, 1, 1e-3)", "Boundary left/Flux=-2",
                              "Boundary right/Pressure=0", "Point p/Position=0.125; 0.3; 0.3"});
      EXPECT_NEAR(column.quantities.at("right.flux"), 2, 1e-8);
      EXPECT_NEAR(column.quantities.at("p.pressure"), 1000.75, 1e-5);
    }
}

TEST(Darcy, FluxesMatchAcrossTheFacesOfUnstructuredMeshes)
{
  const Outcome flat =
      run(tight + Assignments{"Problem/Name=darcy", "Problem/Element=RT1",
                              "Mesh/File=meshes/step.msh", "Mesh/Refinements=1",
                              "Boundary all/Pressure=x + 2*y", "Exact/Velocity=-1; -2"});
  EXPECT_LT(flat.errors.at("velocity_l2"), 1e-8);
  // Curved cells do not hold a uniform flow, but approach it.
  for (const auto &[element, order] : {std::pair{"RT0", 1}, {"RT1", 2}}) {
    const Assignments pipe{"Problem/Name=darcy",         fmt::format("Problem/Element={}", element),
                           "Mesh/File=meshes/pipe.msh",  "Boundary inlet/Pressure=3",
                           "Boundary outlet/Pressure=0", "Exact/Velocity=0; 0; 1"};
    const double gain = run(pipe).errors.at("velocity_l2") /
                        run(pipe + Assignments{"Mesh/Refinements=1"}).errors.at("velocity_l2");
    EXPECT_GT(std::log2(gain), order - 0.15) << element;
  }
}

} // namespace
} // namespace uzawa::test
