#include "solver/linear/gmres.h"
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

/// A square of n by n unknowns, shared out in rows, with the first one fixed. Each pair of
/// neighbours is a cell: a spring, a thousand times stiffer in an island, and a skew part.
class SpringGrid {
public:
  explicit SpringGrid(const int n) : n(n) {
    const int rank = rank_of(MPI_COMM_WORLD), n_ranks = n_ranks_of(MPI_COMM_WORLD);
    const int first = n * (n * rank / n_ranks), end = n * (n * (rank + 1) / n_ranks);
    layout.n_owned = end - first;
    for (int k = first; k < std::min(end + n, n * n); ++k) {
      layout.global_numbers.push_back(k);
      layout.is_fixed.push_back(k == 0);
    }
    for (int k = first; k < end; ++k)
      for (const int other : neighbours_after(k))
        layout.cell_dofs.push_back(
            {static_cast<unsigned int>(k - first), static_cast<unsigned int>(other - first)});
    matrix.emplace(layout);
  }

  /// The even cells are the constant part. The odd ones are scaled.
  void assemble(const double scale) {
    const auto add = [&](const std::size_t parity) {
      for (std::size_t cell = 0; cell < layout.cell_dofs.size(); ++cell)
        if (const int k = layout.global_numbers[layout.cell_dofs[cell][0]];
            static_cast<std::size_t>(k % 2) == parity)
          matrix->add(cell, spring(k, scale));
    };
    matrix->reset();
    if (!std::exchange(has_constant_part, true)) {
      add(0);
      matrix->keep();
    }
    add(1);
    matrix->finish();
  }

  /// Of this rank's rows, found without the matrix.
  std::vector<double> load(const double scale) const {
    std::vector<double> all(n * n);
    for (int k = 0; k < n * n; ++k)
      for (const int other : neighbours_after(k)) {
        const std::vector<double> entries = spring(k, scale);
        all[k] += entries[0] * exact(k) + entries[1] * exact(other);
        all[other] += entries[2] * exact(k) + entries[3] * exact(other);
      }
    all[0] = 0;
    const auto first = all.begin() + layout.global_numbers[0];
    return {first, first + static_cast<std::ptrdiff_t>(layout.n_owned)};
  }

  double error(const std::vector<double> &x) const {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
      sum += std::abs(x[i] - exact(layout.global_numbers[i])) / (n * n);
    return sum;
  }

  std::optional<TangentMatrix> matrix;

private:
  std::vector<int> neighbours_after(const int k) const {
    std::vector<int> result;
    if ((k + 1) % n != 0)
      result.push_back(k + 1);
    if (k + n < n * n)
      result.push_back(k + n);
    return result;
  }
  std::vector<double> spring(const int k, const double scale) const {
    const bool is_stiff = std::abs(k % n - n / 2) < n / 4 && std::abs(k / n - n / 2) < n / 4;
    const double stiffness = (is_stiff ? 1000 : 1) * (k % 2 == 0 ? 1 : scale), skew = 0.5 / n;
    return {stiffness * (1 + skew), -stiffness * (1 + skew), -stiffness, stiffness};
  }
  double exact(const int k) const { return std::sin(3.0 * (k % n) / n) + 1.0 * k / (n * n); }

  int n;
  TangentMatrix::Layout layout{MPI_COMM_WORLD, {}, 0, {}, {}};
  bool has_constant_part = false;
};

TEST_CASE("Every linear solver finds a known solution, also after the matrix has changed") {
  const auto [n, method, name] = GENERATE(
      table<int, LinearMethod, std::string>({{23, LinearMethod::automatic, "Multifrontal LU"},
                                             {5, LinearMethod::iterative, "GMRES with multigrid"},
                                             {150, LinearMethod::automatic, "GMRES with multigrid"},
                                             {150, LinearMethod::direct, "Amesos"}}));
  SpringGrid grid(n);
  LinearSolver solver(grid.matrix->rows(), method);
  for (const double scale : {1.0, 1.01, 3.0}) {
    grid.assemble(scale);
    solver.invalidate();
    const std::vector<double> b = grid.load(scale);
    std::vector<double> x(b.size());
    REQUIRE(solver.solve(b.data(), 1e-11, x.data()));
    CHECK(grid.error(x) < 1e-6);
  }
  CHECK_THAT(solver.name(), Catch::StartsWith(name));
}

TEST_CASE("Multigrid takes few iterations, however fine the grid") {
  SpringGrid grid(GENERATE(50, 200));
  grid.assemble(1);
  const auto multigrid = make_multigrid(grid.matrix->rows());
  REQUIRE(multigrid->rebuild());
  const std::vector<double> b = grid.load(1);
  std::vector<double> x(b.size());
  CHECK(
      Gmres(grid.matrix->rows()).solve(*multigrid, b.data(), 1e-6, 30, true, x.data()).reduction <=
      1e-6);
}

TEST_CASE("A matrix that needs pivoting gets it, and a singular one is refused") {
  TangentMatrix matrix({MPI_COMM_SELF, {0, 1}, 2, {false, false}, {{0, 1}}});
  LinearSolver solver(matrix.rows(), LinearMethod::automatic);
  const std::array<double, 2> b = {4, 9};
  std::array<double, 2> x{};
  matrix.keep();
  matrix.add(0, {0, 2, 3, 0});
  matrix.finish();
  REQUIRE(solver.solve(b.data(), 1e-8, x.data()));
  CHECK(x[0] == Approx(3));
  CHECK(x[1] == Approx(2));

  matrix.reset();
  matrix.add(0, {1, 1, 1, 1});
  matrix.finish();
  solver.invalidate();
  CHECK_FALSE(solver.solve(b.data(), 1e-8, x.data()));
}

} // namespace solver_tests
