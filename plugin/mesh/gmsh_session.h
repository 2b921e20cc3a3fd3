#pragma once

#include "plugin/mesh/mesh.h"

namespace remanence::internal {

inline constexpr std::size_t max_cells = 20'000'000;

/// While this lives, Gmsh's API holds the meshed model of one file.
class GmshSession {
public:
  /// Throws InputError if the file cannot be read or meshed.
  explicit GmshSession(const MeshSource &source);
  GmshSession(const GmshSession &) = delete;
  GmshSession &operator=(const GmshSession &) = delete;
  ~GmshSession();
};

} // namespace remanence::internal
