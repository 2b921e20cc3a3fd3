// A case file, read and checked. docs/case-files.md describes its keys.
#pragma once

#include "app/case/steering.h"
#include "app/case/waveform.h"
#include "app/case/winding_plan.h"
#include "material/io/material_file.h"
#include "solver/model.h"

namespace remanence::internal {

struct Case {
  std::filesystem::path file;
  MeshSource mesh_source;
  Model model;

  std::vector<Material> materials;             ///< by region
  std::vector<std::optional<Waveform>> drives; ///< by coil; for a phase, at its terminal
  std::vector<WindingPlan> winding_plans;
  std::vector<std::vector<Waveform>> applied_B; ///< by boundary and component; none if not applied
  std::optional<Waveform> angle;                ///< of the rotor

  double end_time = 1;
  unsigned int n_steps = 1;
  unsigned int fields_every = 1;
  unsigned int checkpoint_every = 0; ///< 0 for only on a signal
  double settling_tolerance = 0;     ///< 0 to run to the end
  /// The loads and each coil's `volt_seconds` include it.
  std::shared_ptr<Steering> steering = std::make_shared<Steering>();

  /// A whole number if the run is to settle.
  unsigned int steps_per_period() const {
    return static_cast<unsigned int>(std::lround(model.period / time(1)));
  }
  double time(unsigned int step) const { return end_time * step / n_steps; }
  /// Throws InputError.
  Loads loads(double time) const;
};

extern const std::vector<std::string> geometry_words;
extern const std::vector<std::string> boundary_words;
extern const std::vector<std::string> linear_method_words;

/// With as many coordinates as the mesh has dimensions.
Position read_position(const Setting &setting, int dim, const std::string &unit = "m");
/// The same, scaled to unit length.
Position read_direction(const Setting &setting, int dim);

/// The position of a physical name or number among the mesh's `groups`.
unsigned int find_group(const Setting &setting, const std::string &name, const Mesh &mesh,
                        const std::vector<PhysicalGroup> &groups);

/// The regions that make up a physical group: one, unless it shares entities with another.
std::vector<unsigned int> find_regions(const Setting &setting, const std::string &name,
                                       const Mesh &mesh);

void read_coils(const Setting &root, const Mesh &mesh, Case &result);

/// Everything that does not need the mesh, so that most mistakes show before meshing.
Case read_settings(const Setting &root, const std::filesystem::path &file);

MeshUse read_mesh_use(const Setting &root, const Case &settings);

/// The regions, coils and boundaries, whose names must be in the mesh.
void read_physics(const Setting &root, const Mesh &mesh, Case &result);

} // namespace remanence::internal
