// Approximate inverses of a matrix whose values change but whose pattern does not.
#pragma once

#include <memory>
#include <string>

namespace remanence::internal {

class RowMatrix;

/// It refers to its matrix.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  /// Collective. Takes up the matrix's present values; false if this rank finds that it cannot.
  virtual bool rebuild() = 0;
  /// Collective. Unless it is exact, `x` needs room for the ghosts, and is left with anything
  /// there.
  virtual void apply(const double *b, double *x) = 0;

  /// Whether it solves exactly just after `rebuild`.
  virtual bool is_exact() const = 0;
  /// In iterations of GMRES.
  virtual double rebuilding_cost() const = 0;
  virtual std::string name() const = 0;
};

/// Collective. Whether a sparse LU beats multigrid.
bool is_small(const RowMatrix &matrix);

/// Collective. For a small matrix, which every rank factorises whole, with no pivoting.
std::unique_ptr<Preconditioner> make_frontal_lu(const RowMatrix &matrix);
/// Collective. Trilinos's, for any matrix.
std::unique_ptr<Preconditioner> make_pivoting_lu(const RowMatrix &matrix);
std::unique_ptr<Preconditioner> make_multigrid(const RowMatrix &matrix);

} // namespace remanence::internal
