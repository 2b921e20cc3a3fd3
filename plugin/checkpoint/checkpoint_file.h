// A checkpoint as a record for each cell, with no knowledge of the mesh or of who owned what.
// Every call is collective, and throws InputError on all ranks.
#pragma once

#include "plugin/checkpoint/block_file.h"

#include <remanence/checkpoint_notes.h>

#include <optional>
#include <tuple>

namespace remanence::internal {

struct CellKey {
  static constexpr unsigned int bits_per_level = 3, max_level = 21;

  std::uint64_t coarse_cell;
  std::uint64_t path = 1; ///< this 1, and then the child's number on each level

  CellKey child(unsigned int number) const {
    return {coarse_cell, path << bits_per_level | number};
  }
  CellKey parent() const { return {coarse_cell, path >> bits_per_level}; }
  bool operator<(const CellKey &other) const {
    return std::tie(coarse_cell, path) < std::tie(other.coarse_cell, other.path);
  }
};

/// What must be the same when a checkpoint is loaded, by a name that a message can use.
using Identity = std::map<std::string, std::string>;

class CheckpointWriter {
public:
  /// This alone is not collective.
  void add(const CellKey &key, const std::vector<double> &record);
  void write(const std::filesystem::path &file, const Identity &identity,
             const CheckpointNotes &notes, MPI_Comm communicator);

private:
  BlockFile content;
};

class CheckpointFile {
public:
  CheckpointFile(const std::filesystem::path &path, MPI_Comm communicator);

  /// For each cell its record, an empty one if it was refined, or nothing if it did not exist.
  std::vector<std::optional<std::vector<double>>> find(const std::vector<CellKey> &keys) const;

  std::filesystem::path path;
  MPI_Comm communicator;
  Identity identity;
  CheckpointNotes notes;

private:
  /// The rank that answers for a cell, so that none holds the whole file.
  std::size_t keeper_of(const CellKey &key) const;

  std::map<CellKey, std::vector<double>> kept;
};

} // namespace remanence::internal
