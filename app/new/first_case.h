// The text of a case that a user fills in: what the mesh tells, and the rest as comments.
#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// The case's [mesh] table.
struct MeshTable {
  std::string file, geometry, unit;
  double metres_per_unit;
  bool has_axis;
};

/// Every region is air, and every outer boundary flux-parallel, so it is valid as it stands.
std::string first_case(const Mesh &mesh, const MeshTable &table);

} // namespace remanence::internal
