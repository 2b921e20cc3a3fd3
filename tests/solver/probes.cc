#include "solver/solver.h"
#include "tests/solver/specimen.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>

namespace solver_tests {
namespace {

/// Vacuum, but it finds no H for a point on its own, which only a probe is.
struct FailsAlone final : Law {
  void h_from_b(const Batch &batch) const override {
    vacuum->h_from_b(batch);
    if (batch.n_points == 1)
      batch.status[0] = Status::failed;
  }
  void b_from_h(const Batch &batch) const override { vacuum->b_from_h(batch); }
  std::vector<std::string> state_names(unsigned int /*n*/) const override { return {}; }
  bool has_symmetric_tangent() const override { return true; }

  std::shared_ptr<const Law> vacuum = load("air");
};

} // namespace

TEST_CASE("A probe whose law fails warns, reads its cell, and vetoes no step") {
  Block block(Geometry::planar, Cells::boxes, 1);
  block.model.regions[0].law = std::make_shared<FailsAlone>();
  block.model.boundaries[0].kind = Boundary::Kind::applied_field;
  block.model.probes = {{"p", "probes.p", {0.3, 0.4, 0}}};
  PhaseTimes times;
  const Warnings warnings;
  const auto solver = Solver::create(block.mesh, block.model, MPI_COMM_WORLD, times);
  const StepReport report = solver->start({{}, {{0.2, 0, 0}}});
  CHECK(report.converged);
  CHECK(report.n_cutbacks == 0);
  CHECK(solver->observe().probes[0].H[0] == Approx(0.2 / mu0));
  CHECK_THAT(warnings.text, CONTAINS("probes.p: its law finds no answer"));
}

} // namespace solver_tests
