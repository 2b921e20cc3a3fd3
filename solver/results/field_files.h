#pragma once

#include "solver/results/readings.h"

#include <mpi.h>

namespace remanence::internal {

/// Writes fields.pvd and the files under fields/ that it lists. Each rank writes its own cells.
class FieldFiles {
public:
  FieldFiles(std::filesystem::path folder, const Mesh &mesh, const Model &model,
             MPI_Comm communicator);

  /// Collective; throws InputError on all ranks if a file cannot be written.
  void write(unsigned int step, double time, const std::vector<CellField> &cells);

  /// The time and step of each frame so far, one after another.
  std::vector<double> frames;

  /// On rank 0. Removes what an earlier run wrote after the last of `frames`, and nothing else.
  void remove_later_frames() const;

private:
  void write_collection() const;

  std::filesystem::path folder;
  int dim;
  std::vector<PhysicalGroup> regions;
  std::vector<std::string> names; ///< of the data
  MPI_Comm communicator;
};

} // namespace remanence::internal
