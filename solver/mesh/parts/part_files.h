// The files that Gmsh saves with -part N -part_split, and which cells of them a rank takes.
#pragma once

#include "solver/mesh/gmsh_model.h"

namespace remanence::internal {

/// Parts count from 1.
std::filesystem::path part_file(const MeshSource &source, unsigned int part);

/// Throws InputError if there is no whole mesh of this name, but there are parts of one.
void check_not_in_parts(const MeshSource &source);

/// The remedy for any part that does not belong.
std::string saving_remedy(const MeshSource &source);

/// By part. The parts are laid end to end and dealt out evenly, so a rank may get several, or a
/// slice of one. Throws InputError.
std::map<unsigned int, GmshModel> read_part_files(const MeshSource &source, std::size_t rank,
                                                  std::size_t n_ranks);

} // namespace remanence::internal
