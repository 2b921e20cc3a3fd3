// Settings for benchmarks/open_space/case.toml.
#pragma once

#include "benchmarks/support/solve_runner.h"

#include <fmt/format.h>

namespace remanence::benchmarks {

/// With the planes of symmetry of a field along y, and a probe in the core.
inline Words shell_mesh(const std::string &geometry, const int cuts) {
  const bool is_solid = geometry == "3d";
  const Words planes = {"boundaries.x0='flux-parallel'", "boundaries.y0='flux-normal'",
                        "boundaries.z0='flux-parallel'"};
  return joined({fmt::format("mesh.geometry='{}'", geometry),
                 fmt::format("mesh.parameters={{solid={:d}, cuts={}}}", is_solid, cuts),
                 is_solid ? "probes.core=[0.1, 0.2, 0.1]" : "probes.core=[0.1, 0.2]"},
                {planes.begin(), planes.begin() + cuts});
}

/// The core and the shell as one ball of this material.
inline Words ball_of(const std::string &material) {
  return {"materials.ball=" + material, "regions.core='ball'", "regions.shell='ball'"};
}

} // namespace remanence::benchmarks
