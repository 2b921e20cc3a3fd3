#pragma once

#include "tests/plugin/specimen.h"

#include <remanence/checkpoint.h>

#include <unistd.h>

/// A file that all ranks share.
struct SharedFile {
  std::filesystem::path file =
      std::filesystem::temp_directory_path() /
      ("remanence-" +
       std::to_string(dealii::Utilities::MPI::max(static_cast<int>(getpid()), MPI_COMM_WORLD)));

  SharedFile() = default;
  SharedFile(const SharedFile &) = delete;
  SharedFile &operator=(const SharedFile &) = delete;
  ~SharedFile() {
    MPI_Barrier(MPI_COMM_WORLD);
    std::error_code ignored;
    remove(file, ignored);
    MPI_Barrier(MPI_COMM_WORLD);
  }

  template <typename Work>
  static void on_one_rank(const Work &work) {
    MPI_Barrier(MPI_COMM_WORLD);
    if (is_last_rank())
      work();
    MPI_Barrier(MPI_COMM_WORLD);
  }

  /// Every rank has a serial mesh of its own, so one of them saves.
  template <int dim>
  void save(const Specimen<dim> &specimen, const remanence::CheckpointNotes &notes = {}) const {
    MPI_Barrier(MPI_COMM_WORLD); // another may still be reading the last one
    if (remanence::internal::communicator_of(*specimen.mesh) != MPI_COMM_SELF || is_last_rank())
      remanence::Checkpoint<dim>::save(file, *specimen.history, notes);
    MPI_Barrier(MPI_COMM_WORLD);
  }

  template <int dim>
  void load(Specimen<dim> &specimen) const {
    const remanence::Checkpoint<dim> checkpoint(
        file, remanence::internal::communicator_of(*specimen.mesh));
    checkpoint.refine(*specimen.mesh);
    checkpoint.load(*specimen.history);
  }
};
