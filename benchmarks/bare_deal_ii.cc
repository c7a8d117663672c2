// The yardstick for what a run costs besides its solver. It starts deal.II and, given a number of
// refinements, refines the unit square and numbers the unknowns of Q2–Q1.
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/grid_generator.h>

#include <iostream>

int main(int argc, char **argv)
{
  using namespace dealii;
  try {
    const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    if (argc < 2)
      return 0;
    parallel::distributed::Triangulation<2> triangulation(MPI_COMM_WORLD);
    GridGenerator::hyper_cube(triangulation);
    triangulation.refine_global(std::stoi(argv[1]));
    DoFHandler<2> dofs(triangulation);
    dofs.distribute_dofs(FESystem<2>(FE_Q<2>(2), 2, FE_Q<2>(1), 1));
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 3;
  }
}
