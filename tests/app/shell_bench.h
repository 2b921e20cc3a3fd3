#pragma once

#include "tests/app/fixture.h"

#include <fmt/format.h>

inline Words operator+(Words first, const Words &second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// meshes/shell.geo in open space, all of air until it is told otherwise.
struct ShellBench : Workbench {
  Path shell = scratch.write("shell.toml", fmt::format(R"(
mesh = {{ file = '{}', order = 2 }}
regions = {{ core = "air", shell = "air", air = "air" }}
boundaries.outer = "open"
)",
                                                       source("meshes/shell.geo").string()));

  /// With the planes of symmetry of a field along y, and a probe in the core.
  static Words shell_mesh(const std::string &geometry, const int cuts) {
    const bool is_solid = geometry == "3d";
    Words settings = {fmt::format("mesh.geometry='{}'", geometry),
                      fmt::format("mesh.parameters={{solid={:d}, cuts={}}}", is_solid, cuts),
                      is_solid ? "probes.core=[0.1, 0.2, 0.1]" : "probes.core=[0.1, 0.2]"};
    const Words planes = {"boundaries.x0='flux-parallel'", "boundaries.y0='flux-normal'",
                          "boundaries.z0='flux-parallel'"};
    settings.insert(settings.end(), planes.begin(), planes.begin() + cuts);
    return settings;
  }
};
