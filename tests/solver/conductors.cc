#include "solver/field_problem.h"
#include "solver/results/joule_losses.h"
#include "tests/solver/specimen.h"

namespace solver_tests {
namespace {

/// A plate of 1 m and two skin depths, in a field of sin(t).
Block metal_block(const Cells cells) {
  Block block(Geometry::planar, cells, 1);
  block.model.regions[0] = block.model.regions[1];
  for (Region &region : block.model.regions)
    region.conductor = Conductor{"metal", 6e6};
  block.model.boundaries[0].kind = Boundary::Kind::applied_field;
  return block;
}

/// To t = 2, in rounds of four steps of which two are halved. Returns the whole loss.
double run_unevenly(Assembled<2> &parts, JouleLosses<2> &losses, const int n_rounds) {
  FieldProblem<2> problem(*parts.equations, [&](const TimeStep & /*step*/) { losses.advance(); });
  bool has_converged = problem.start(Loads::zero(parts.space->model)).converged;
  for (int round = 0; round < n_rounds; ++round)
    for (const double share : {2.0 / 6, 3.0 / 6, 4.0 / 6, 1.0}) {
      const double time = 2 * (round + share) / n_rounds;
      has_converged &= problem.advance(time, {{}, {{0, std::sin(time), 0}}}).converged;
    }
  REQUIRE(has_converged);
  return losses.of_region(0) + losses.of_region(1);
}

} // namespace

TEST_CASE("Eddy currents are of second order on uneven steps") {
  const Block block = metal_block(Cells::simplices);
  std::vector<double> results;
  // The corner at t = 0 stirs the mesh's fastest modes, and the order shows once they are resolved.
  for (const int n_rounds : {160, 320, 640}) {
    Assembled<2> parts(block);
    JouleLosses<2> losses(*parts.space, parts.equations->conductors);
    results.push_back(run_unevenly(parts, losses, n_rounds));
  }
  CHECK((results[0] - results[1]) / (results[1] - results[2]) == Approx(4).epsilon(0.15));
}

TEST_CASE("The cells' Joule losses add up to the whole, on a finer or a coarser mesh too") {
  const bool refines = GENERATE(false, true);
  const Block first = metal_block(refines ? Cells::boxes : Cells::hanging),
              second = metal_block(refines ? Cells::hanging : Cells::boxes);
  Assembled<2> before(first), after(second);
  JouleLosses<2> losses(*before.space, before.equations->conductors),
      carried(*after.space, after.equations->conductors);
  const double whole = run_unevenly(before, losses, 2);
  losses.end_lap();
  CheckpointNotes notes;
  losses.save(notes);
  carried.restore(notes);
  std::vector<double> sums(2);
  for (std::size_t cell = 0; cell < after.space->cells.size(); ++cell) {
    sums[0] += carried.of_cell(cell);
    sums[1] += carried.in_lap(cell);
  }
  reduce(MPI_COMM_WORLD, MPI_SUM, sums);
  CHECK(sums[0] == Approx(whole).epsilon(1e-12));
  CHECK(sums[1] == Approx(whole).epsilon(1e-12));
}

} // namespace solver_tests
