// Approximate inverses of a matrix whose values change but whose pattern does not.
#pragma once

#include <memory>
#include <string>

class Epetra_CrsMatrix;
class Epetra_Operator;

namespace remanence::internal {

class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  /// Collective. Takes up the matrix's present values; false if this rank finds it singular.
  virtual bool rebuild() = 0;
  /// Its ApplyInverse does the work.
  virtual Epetra_Operator &inverse() = 0;

  /// Whether it solves exactly just after `rebuild`.
  virtual bool is_exact() const = 0;
  virtual std::string name() const = 0;
};

/// Whether a sparse LU beats multigrid.
bool is_small(const Epetra_CrsMatrix &matrix);

std::unique_ptr<Preconditioner> make_sparse_lu(Epetra_CrsMatrix &matrix);
std::unique_ptr<Preconditioner> make_multigrid(Epetra_CrsMatrix &matrix);

} // namespace remanence::internal
