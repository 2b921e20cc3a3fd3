#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// The field at the step with the largest integral of B^2 so far. It keeps the cells until they
/// are asked for, and from then on only what the report needs. Every call is collective.
class PeakField {
public:
  PeakField(const Record &record, MPI_Comm communicator)
      : record(record), communicator(communicator) {}

  /// After each new row of the record.
  void update(const Solver &solver);

  const FieldPicture &picture();
  void warn_if_impossible();

  void save(CheckpointNotes &notes);
  /// This alone is not collective.
  void restore(const CheckpointNotes &notes);

private:
  void digest();

  const Record &record;
  MPI_Comm communicator;
  std::size_t row = 0;
  std::optional<std::vector<CellField>> cells;
  FieldPicture drawn;
  std::string warning;
};

} // namespace remanence::internal
