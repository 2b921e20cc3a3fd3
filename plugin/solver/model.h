// What the solver is asked to solve, in SI. Each `place` is where the user said so, for messages.
#pragma once

#include "plugin/mesh/mesh.h"

#include <remanence/law.h>
#include <remanence/newton.h>

#include <memory>
#include <string>
#include <vector>

namespace remanence::internal {

/// In an axisymmetric model x is the radius, and y runs along the axis.
enum class Geometry { planar, axisymmetric };

struct Region {
  std::string name;
  std::shared_ptr<const Law> law;
  /// If not zero, a saturating H that the region has seen and left before the run.
  Position magnetising_field = {};
};

/// A stranded winding: its turns are spread evenly over each side.
struct Coil {
  std::string name;
  double turns = 1;
  std::vector<unsigned int> forward; ///< regions where the current runs along +z, or +phi
  std::vector<unsigned int> backward;
};

struct Boundary {
  enum class Kind { flux_parallel, flux_normal, applied_field };

  std::string place;
  unsigned int group; ///< among the mesh's boundaries
  Kind kind;
};

struct Probe {
  std::string name;
  std::string place;
  Position position;
};

enum class LinearMethod { automatic, direct, iterative };

struct Model {
  std::string place;
  Geometry geometry = Geometry::planar;
  double depth = 1;
  unsigned int order = 1;
  std::vector<Region> regions; ///< one for each of the mesh's regions
  std::vector<Coil> coils;
  std::vector<Boundary> boundaries;
  std::vector<Probe> probes;
  NewtonSettings newton;
  LinearMethod linear_method = LinearMethod::automatic;

  bool has_memory(unsigned int region) const {
    return !regions[region].law->state_names(1).empty();
  }
};

/// The sources at one time. Between two requested times they vary linearly.
struct Loads {
  std::vector<double> currents;    ///< by coil
  std::vector<Position> applied_B; ///< by boundary

  static Loads zero(const Model &model) {
    return {std::vector<double>(model.coils.size()),
            std::vector<Position>(model.boundaries.size())};
  }

  Loads towards(const Loads &end, double share) const {
    Loads result = *this;
    for (std::size_t i = 0; i < currents.size(); ++i)
      result.currents[i] = (1 - share) * currents[i] + share * end.currents[i];
    for (std::size_t i = 0; i < applied_B.size(); ++i)
      for (std::size_t j = 0; j < applied_B[i].size(); ++j)
        result.applied_B[i][j] = (1 - share) * applied_B[i][j] + share * end.applied_B[i][j];
    return result;
  }
};

} // namespace remanence::internal
