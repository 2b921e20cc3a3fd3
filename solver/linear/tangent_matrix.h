// A distributed matrix whose pattern is set once, and which is refilled cell by cell.
#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

namespace remanence::internal {

class RowMatrix;

class TangentMatrix {
public:
  /// Which unknowns each cell couples. Local numbers put the owned unknowns first, which are one
  /// run of global numbers, after those of the ranks before.
  struct Layout {
    MPI_Comm communicator;
    std::vector<int> global_numbers; ///< by local number
    std::size_t n_owned;
    std::vector<bool> is_fixed; ///< by local number; these rows and columns become the identity's
    std::vector<std::vector<unsigned int>> cell_dofs;
  };

  /// Collective.
  explicit TangentMatrix(const Layout &layout);
  TangentMatrix(const TangentMatrix &) = delete;
  TangentMatrix &operator=(const TangentMatrix &) = delete;
  ~TangentMatrix();

  /// Makes what was added so far the constant part.
  void keep();
  /// Goes back to that.
  void reset();
  /// Goes back to zero, for a new constant part.
  void forget_kept();
  /// Adds a cell's matrix, given row by row.
  void add(std::size_t cell, const std::vector<double> &entries);
  /// Collective. Sends other ranks their rows. Call it once between `keep` or `reset` and a solve.
  void finish();

  const RowMatrix &rows() const;

private:
  struct Parts;
  std::unique_ptr<Parts> parts;
};

} // namespace remanence::internal
