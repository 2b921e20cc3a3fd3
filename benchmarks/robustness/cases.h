#pragma once

#include <remanence/parameters.h>

#include <filesystem>

namespace remanence::benchmarks {

struct DrawnCase {
  unsigned int seed = 0;
  Material material;
  std::string geometry, device, drive, wave;
  unsigned int order = 1, n_steps = 0;
  double level = 0; ///< the drive's peak, as a multiple of what saturates the material
  std::string toml; ///< the case file
};

/// It depends on the seed alone. `meshes` is the folder of the Gmsh scripts.
DrawnCase draw_case(unsigned int seed, const std::filesystem::path &meshes);

} // namespace remanence::benchmarks
