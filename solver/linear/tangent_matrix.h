// A distributed Trilinos matrix whose pattern is set once, and which is refilled cell by cell.
#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

class Epetra_CrsMatrix;
class Epetra_Export;

namespace remanence::internal {

class TangentMatrix {
public:
  /// Which unknowns each cell couples. Local numbers put the owned unknowns first.
  struct Layout {
    MPI_Comm communicator;
    std::vector<int> global_numbers; ///< by local number
    std::size_t n_owned;
    std::vector<bool> is_fixed; ///< by local number; these rows and columns become the identity's
    std::vector<std::vector<unsigned int>> cell_dofs;
  };

  explicit TangentMatrix(const Layout &layout);
  TangentMatrix(const TangentMatrix &) = delete;
  TangentMatrix &operator=(const TangentMatrix &) = delete;
  ~TangentMatrix();

  /// Goes back to zero, or to what was kept.
  void reset() { values = kept; }
  void keep() { kept = values; }
  void forget_kept() { kept.assign(kept.size(), 0); }
  /// Adds a cell's matrix, given row by row.
  void add(std::size_t cell, const std::vector<double> &entries) {
    const unsigned int *const slot = &slots[first_slots[cell]];
    for (std::size_t i = 0; i < entries.size(); ++i)
      values[slot[i]] += entries[i];
  }
  /// Collective. Sends other ranks their rows, and returns the finished matrix, always the same
  /// one.
  Epetra_CrsMatrix &finish();

private:
  std::unique_ptr<Epetra_CrsMatrix> owned;
  std::unique_ptr<Epetra_CrsMatrix> ghost_rows;
  std::unique_ptr<Epetra_Export> to_owners;
  std::vector<double> values; ///< of the owned rows, the ghost rows, and one for dropped entries
  std::vector<double> kept;
  std::vector<unsigned int> slots;
  std::vector<std::size_t> first_slots;
  std::vector<unsigned int> identity_slots;
};

} // namespace remanence::internal
