#include "tests/solver/specimen.h"

namespace solver_tests {

TEST_CASE("Constraints may chain, and act alike on values, loads and matrices") {
  const auto partitioner = std::make_shared<const dealii::Utilities::MPI::Partitioner>(4);
  Constraints constraints(partitioner);
  constraints.tie(3, {{2, 2.0}, {0, 1.0}});
  constraints.tie(2, {{1, -1.0}}); // as an antiperiodic boundary would, so that x3 = x0 - 2 x1
  constraints.fix(0);
  constraints.close();

  DofVector x(partitioner), whole(partitioner), load(partitioner);
  x[0] = 5;
  x[1] = 7;
  constraints.complete(x, whole);
  CHECK(whole[2] == -7);
  CHECK(whole[3] == -9);

  load[3] = 1;
  constraints.compress(load);
  CHECK(load[1] == -2);
  CHECK(constraints.clear_rows(load) == 1);
  CHECK(load.l1_norm() == 2);

  const std::array<unsigned int, 2> dofs = {1, 3};
  std::vector<double> matrix = {1, 0, 0, 1};
  constraints.condense(dofs.data(), dofs.size(), matrix);
  CHECK(constraints.masters(dofs.data(), dofs.size()) == std::vector<unsigned int>{1, 0});
  CHECK(matrix == std::vector<double>{5, -2, -2, 1});
}

TEST_CASE("A linear solve that stalls short of its tolerance has failed") {
  Block block(Geometry::planar, Cells::simplices, 2);
  block.model.linear_method = LinearMethod::iterative;
  block.add_coil(1);
  Assembled<2> parts(block);
  DofVector x = parts.space->make_vector(), r = x, d = x;
  parts.equations->begin_step({0, 1, {{1}, {{}}}}, x);
  REQUIRE(parts.equations->residual(x, r));
  CHECK(parts.equations->newton_step(r, 1e-6, d));
  CHECK_FALSE(parts.equations->newton_step(r, 1e-25, d));
}

} // namespace solver_tests
