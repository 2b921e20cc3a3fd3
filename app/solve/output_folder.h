// The files of one run. Every call is collective, and throws InputError on all ranks.
#pragma once

#include "app/solve/folder_lock.h"
#include "app/solve/record.h"
#include "solver/results/field_files.h"

namespace remanence::internal {

class OutputFolder {
public:
  OutputFolder(std::filesystem::path path, const Record &record, MPI_Comm communicator);

  std::filesystem::path checkpoint() const { return path / "checkpoint.bin"; }
  bool has_checkpoint() const;
  /// Refuses a folder that another run is using, and keeps others out while this object lives.
  void lock_if_used_before();
  /// Refuses to start again over a run that could go on.
  void protect_unfinished_run() const;

  /// Locks the folder, and makes its files agree with the record, which is empty unless resumed.
  void open();
  /// Writes the record's last row, and the fields if they are due.
  void append_step(const Solver &solver);
  void write_summary_and_report() const;

  /// How far the files have got.
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

  const std::filesystem::path path;

private:
  void append(const std::string &name, const std::string &text) const;

  const Record &record;
  MPI_Comm communicator;
  FieldFiles field_files;
  FolderLock lock{path};         ///< held by rank 0
  std::uintmax_t lines_size = 0; ///< on rank 0
};

} // namespace remanence::internal
