// A V-cycle of algebraic multigrid, with a Gauss-Seidel sweep forwards on the way down, and one
// backwards on the way up. Between ranks the sweeps are Jacobi's. The finest level always has the
// matrix's present values.

#include "solver/linear/coarsening.h"
#include "solver/linear/preconditioners.h"

#include <deque>

namespace remanence::internal {
namespace {

/// Each rank factorises a level of up to so many rows.
constexpr unsigned int coarsest_size = 400;
/// A level that keeps more than this share of its rows is the last.
constexpr double stalled_share = 0.8;

class Multigrid final : public Preconditioner {
public:
  explicit Multigrid(const RowMatrix &finest) : finest(finest) {}

  bool rebuild() override {
    coarsest.reset();
    levels.clear(); // two hierarchies at once would be the run's peak of memory
    const RowMatrix *matrix = &finest;
    for (bool shrinks = true; shrinks;) {
      const unsigned int size = matrix->numbers.owners.n_global();
      levels.push_back({coarsen(*matrix), {}, {}});
      Level &level = levels.back();
      matrix = &level.coarse.matrix;
      // Even a rank with no coarse rows has weights of zero on the first.
      level.b.resize(matrix->n_rows() + 1);
      level.x.resize(matrix->numbers.size() + 1);
      const unsigned int new_size = matrix->numbers.owners.n_global();
      shrinks = new_size > coarsest_size && new_size < stalled_share * size;
    }
    coarsest = make_frontal_lu(*matrix);
    return coarsest->rebuild();
  }

  void apply(const double *const b, double *const x) override { cycle(finest, 0, b, x); }
  bool is_exact() const override { return false; }
  double rebuilding_cost() const override { return 6; }
  std::string name() const override { return "GMRES with multigrid"; }

private:
  struct Level {
    Coarsening coarse;
    std::vector<double> b, x;
  };

  void cycle(const RowMatrix &matrix, const std::size_t depth, const double *const b,
             double *const x) {
    if (depth == levels.size())
      return coarsest->apply(b, x);
    const unsigned int n = matrix.n_rows();
    for (unsigned int row = 0; row < n; ++row)
      x[row] = (b[row] - matrix.left_times(row, x)) * (1 / matrix.diagonal(row));
    matrix.to_ghosts.copy(x);

    // That sweep began at zero, so the right half of a row is all of its residual.
    Level &level = levels[depth];
    const std::vector<Interpolation> &prolongator = level.coarse.prolongator;
    std::fill(level.b.begin(), level.b.end(), 0.0);
    for (unsigned int row = 0; row < n; ++row) {
      const double excess = matrix.right_times(row, x);
      for (std::size_t k = 0; k < Interpolation::width; ++k)
        level.b[prolongator[row].columns[k]] -= prolongator[row].weights[k] * excess;
    }
    cycle(level.coarse.matrix, depth + 1, level.b.data(), level.x.data());
    for (unsigned int row = 0; row < n; ++row) {
      double sum = x[row];
      for (std::size_t k = 0; k < Interpolation::width; ++k)
        sum += prolongator[row].weights[k] * level.x[prolongator[row].columns[k]];
      x[row] = sum;
    }

    matrix.to_ghosts.copy(x);
    for (unsigned int row = n; row-- > 0;)
      x[row] = (b[row] - matrix.left_times(row, x) - matrix.right_times(row, x)) *
               (1 / matrix.diagonal(row));
  }

  const RowMatrix &finest;
  std::deque<Level> levels;
  std::unique_ptr<Preconditioner> coarsest;
};

} // namespace

std::unique_ptr<Preconditioner> make_multigrid(const RowMatrix &matrix) {
  return std::make_unique<Multigrid>(matrix);
}

} // namespace remanence::internal
