// The patch test: on any mesh, every formulation must hold a uniform field exactly.

#include "solver/field_problem.h"
#include "solver/results/observer.h"
#include "tests/solver/specimen.h"

#include <remanence/constants.h>

namespace solver_tests {
namespace {

template <int dim>
void check_patch(Block &block, const Position &applied, const Span &section, const double flux) {
  const Position mu_r = {50, 20, 7};
  for (Region &region : block.model.regions)
    region = {region.name, make_law({"linear", {{"mu_r", {mu_r[0], mu_r[1], mu_r[2]}}}}), {}, true};
  block.model.boundaries[0].kind = Boundary::Kind::applied_field;
  block.model.sections = {section};
  Assembled<dim> parts(block);
  const Materials<dim> &materials = parts.equations->materials;
  FieldProblem<dim> problem(*parts.equations, [](const TimeStep & /*step*/) {});
  REQUIRE(problem.start({{}, {applied}}).converged);

  // A vector potential imposes B, and a scalar one mu0 H.
  const auto B = [&](int i) { return applied[i] * (dim == 3 ? mu_r[i] : 1); };
  double error = 0, volume = 0;
  for (std::size_t cell = 0; cell < parts.space->cells.size(); ++cell)
    for (std::size_t q = 0; q < parts.space->n_points_per_cell(); ++q) {
      volume += parts.space->volume(cell, q);
      for (int i = 0; i < dim; ++i)
        error += parts.space->volume(cell, q) *
                 (std::abs(materials.B(cell, q)[i] - B(i)) +
                  std::abs(mu0 * mu_r[i] * materials.H(cell, q)[i] - B(i)));
    }
  CHECK(reduce(MPI_COMM_WORLD, MPI_SUM, error) < 1e-10);
  CHECK(reduce(MPI_COMM_WORLD, MPI_SUM, volume) ==
        Approx(block.model.geometry == Geometry::axisymmetric ? pi : block.model.depth)
            .epsilon(1e-12));
  const Observer<dim> observer(*parts.space, materials, parts.equations->coils,
                               parts.equations->conductors, parts.equations->rotor);
  // Warped faces graze the plane, and a cut follows them only as closely as its lattice does.
  CHECK(observer.observe(problem.state().solution()).fluxes[0] ==
        Approx(flux).epsilon(dim == 3 && block.cells != Cells::simplices ? 1e-3 : 1e-9));
}

} // namespace

TEST_CASE("Every formulation passes the patch test") {
  const Cells cells = GENERATE(Cells::simplices, Cells::boxes, Cells::hanging);
  const unsigned int order = GENERATE(1, 2);
  CAPTURE(cells, order);
  SECTION("planar") {
    Block block(Geometry::planar, cells, order);
    check_patch<2>(block, {0.3, -0.7}, {"", "", {0.1, 0.2}, {0.9, 0.7}},
                   0.3 * (-0.7 * 0.8 - 0.3 * 0.5));
  }
  SECTION("axisymmetric") {
    Block block(Geometry::axisymmetric, cells, order);
    check_patch<2>(block, {0, 0.7}, {"", "", {0, 0.2}, {0.9, 0.7}}, 0.7 * pi * 0.81);
  }
  SECTION("3D") {
    Block block(Geometry::three_dimensional, cells, order);
    block.model.linear_method = LinearMethod::direct;
    check_patch<3>(block, {0.03, -0.02, 0.1}, {"", "", {0.1, 0.2, 0.5}, {0.9, 0.7, 0.5}},
                   7 * 0.1 * 0.8 * 0.5);
  }
}

} // namespace solver_tests
