// Restarted GMRES, preconditioned on the right, so that it minimises the true residual.
#pragma once

#include "solver/linear/preconditioners.h"

#include <functional>
#include <vector>

namespace remanence::internal {

class Gmres {
public:
  /// Collective. Adds its product with `x` to `product`; both hold this rank's rows.
  using DensePart = std::function<void(const double *x, double *product)>;

  struct Outcome {
    double n_iterations;
    double reduction; ///< of the residual, which is computed anew at the end
  };

  explicit Gmres(const RowMatrix &matrix) : matrix(matrix) {}

  /// Collective. Goes on from `x`, or from zero, until the residual is that share of `b`.
  Outcome solve(Preconditioner &preconditioner, const double *b, double tolerance,
                double max_iterations, bool starts_at_zero, double *x);

  /// It solves for the sum of the matrix and these.
  std::vector<DensePart> dense_parts;

private:
  using Array = std::vector<double>;

  void multiply(Array &x, Array &product) const;
  double norm(const double *x) const;
  /// Collective. Makes basis vector k orthonormal to those before, and returns its coordinates.
  Array orthonormalise(std::size_t k);
  /// Collective. From the residual in the first basis vector. Returns the iterations taken.
  std::size_t cycle(Preconditioner &preconditioner, double target, std::size_t max_iterations);

  const RowMatrix &matrix;
  /// Grown as needed. The first few images under the preconditioner are kept too, which spares a
  /// short solve one more application.
  std::vector<Array> basis, images;
  Array solution;
};

} // namespace remanence::internal
