#pragma once

#include "plugin/solver/solver.h"

namespace remanence::internal {

/// Writes fields.pvd and the files under fields/ that it lists. Each rank writes its own cells.
class FieldFiles {
public:
  FieldFiles(std::filesystem::path folder, const Mesh &mesh, MPI_Comm communicator);

  /// Collective; throws InputError on all ranks if a file cannot be written.
  void write(unsigned int step, double time, const std::vector<CellField> &cells);

  /// Removes what an earlier run wrote into `folder`, and nothing else.
  static void remove_from(const std::filesystem::path &folder);

private:
  std::filesystem::path folder;
  int dim;
  std::vector<PhysicalGroup> regions;
  MPI_Comm communicator;
  std::vector<std::pair<double, std::string>> frames;
};

} // namespace remanence::internal
