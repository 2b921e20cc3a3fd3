// Each term's tangent against differences of its residual: along a Newton step d for the residual
// r, the residual must change by r.

#include "solver/field_problem.h"
#include "tests/solver/specimen.h"

namespace solver_tests {
namespace {

/// Takes one step to `first`, so that there is a history, and checks the next at `second`.
template <int dim>
void check_tangent(Block &block, const Loads &first, const Loads &second) {
  block.model.linear_method = LinearMethod::direct;
  Assembled<dim> parts(block);
  Equations<dim> &equations = *parts.equations;
  FieldProblem<dim> problem(equations, [](const TimeStep & /*step*/) {});
  REQUIRE(problem.start(Loads::zero(block.model)).converged);
  REQUIRE(problem.advance(1, first).converged);

  // Well clear of the last solution, where a law with memory has a kink.
  DofVector x = problem.state().solution(), r = x, d = x, above = x, below = x;
  x *= 0.6;
  equations.begin_step({1, 2, second}, x);
  REQUIRE(equations.residual(x, r));
  REQUIRE(r.l2_norm() > 1e-3 * equations.source_size());
  REQUIRE(equations.newton_step(r, 1e-12, d));
  // So short that no point straddles one of its law's other kinks.
  const double h = 1e-7 * x.l2_norm() / d.l2_norm();
  x.add(h, d);
  REQUIRE(equations.residual(x, above));
  x.add(-2 * h, d);
  REQUIRE(equations.residual(x, below));
  above -= below;
  above.sadd(1 / (2 * h), -1, r);
  CHECK(above.l2_norm() < 1e-5 * r.l2_norm());
}

void check_in_any_dimension(Block &block, const Loads &first, const Loads &second) {
  (block.mesh.dim == 2 ? check_tangent<2> : check_tangent<3>)(block, first, second);
}

void drive_by_voltage(Coil &coil, const double volts, const double resistance) {
  coil.volt_seconds = [volts](double from, double to) { return volts * (to - from); };
  coil.resistance = resistance;
}

} // namespace

TEST_CASE("Materials, boundaries and coils have the tangent of their residual") {
  const Geometry geometry =
      GENERATE(Geometry::planar, Geometry::axisymmetric, Geometry::three_dimensional);
  const Cells cells = GENERATE(Cells::simplices, Cells::hanging);
  CAPTURE(geometry, cells);
  Block block(geometry, cells, geometry == Geometry::three_dimensional ? 1 : 2);
  SECTION("in an applied field") {
    block.model.boundaries[0].kind = Boundary::Kind::applied_field;
    const double B = block.mesh.dim == 3 ? 0.004 : 0.2;
    check_in_any_dimension(block, {{}, {{0, B, 0}}}, {{}, {{0, B / 2, 0}}});
  }
  SECTION("with a given current") {
    block.add_coil(1);
    check_in_any_dimension(block, {{500}, {{}}}, {{200}, {{}}});
  }
}

TEST_CASE("Circuits have the tangent of their residual") {
  const Geometry geometry = GENERATE(Geometry::planar, Geometry::axisymmetric);
  const Cells cells = GENERATE(Cells::simplices, Cells::hanging);
  const double resistance = GENERATE(0.01, 0.0);
  CAPTURE(geometry, cells, resistance);
  Block block(geometry, cells, 2);
  drive_by_voltage(block.add_coil(0), 2, resistance);
  SECTION("beside a loaded winding") {
    drive_by_voltage(block.add_coil(1), 0, 0.02);
    check_tangent<2>(block, {{0, 0}, {{}}}, {{0, 0}, {{}}});
  }
  SECTION("inside a flux-normal boundary") {
    block.add_coil(1);
    block.model.boundaries[0].kind = Boundary::Kind::flux_normal;
    check_tangent<2>(block, {{0, 30}, {{}}}, {{0, 10}, {{}}});
  }
}

TEST_CASE("Solid conductors have the tangent of their residual") {
  const Geometry geometry = GENERATE(Geometry::planar, Geometry::axisymmetric);
  const Cells cells = GENERATE(Cells::simplices, Cells::hanging);
  CAPTURE(geometry, cells);
  Block block(geometry, cells, 2);
  block.model.regions[0].conductor = Conductor{"iron", 1e5, geometry == Geometry::axisymmetric};
  block.model.regions[1].conductor = Conductor{"metal", 1e7};
  SECTION("in an applied field") {
    block.model.boundaries[0].kind = Boundary::Kind::applied_field;
    check_tangent<2>(block, {{}, {{0, 0.2, 0}}}, {{}, {{0, 0.1, 0}}});
  }
  SECTION("as a turn that a voltage drives") {
    drive_by_voltage(block.add_coil(1), 0.02, 0);
    block.model.coils[0].turns = 1;
    check_tangent<2>(block, {{0}, {{}}}, {{0}, {{}}});
  }
}

TEST_CASE("Circuits whose coils add a field have the tangent of their residual") {
  const Cells cells = GENERATE(Cells::simplices, Cells::hanging);
  CAPTURE(cells);
  Block block(Geometry::three_dimensional, cells, 1);
  drive_by_voltage(block.add_coil(0), 0.5, 0);
  Coil &loaded = block.add_coil(0);
  loaded.shape->axis = {0, 0.6, 0.8};
  drive_by_voltage(loaded, 0, 0.02);
  check_tangent<3>(block, {{0, 0}, {{}}}, {{0, 0}, {{}}});
}

} // namespace solver_tests
