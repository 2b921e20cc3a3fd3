// What Gmsh holds of a mesh, as plain data that can pass from one process to another.
#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// The elements of one type in one entity.
struct ElementBlock {
  std::string type_name;
  int order = 0;
  int n_nodes = 0;
  int n_corners = 0;
  std::vector<double> reference_nodes;
  std::vector<std::size_t> nodes;
};

/// An entity as the user drew it, or its share of a partition.
struct Entity {
  int number = 0; ///< as drawn
  std::vector<int> partitions;
  std::vector<PhysicalGroup> groups;
  std::vector<ElementBlock> blocks;
};

/// What only a .msh file's own text tells.
struct MshTraits {
  bool is_version_2 = false;
  bool has_group_names = false;
};

struct GmshModel {
  std::string error; ///< if there is one, the rest is empty
  MshTraits traits;
  std::vector<std::size_t> node_numbers;
  std::vector<double> coordinates;
  std::vector<Entity> of_cells; ///< those that have elements
  std::vector<Entity> of_faces;
};

/// From Gmsh's current model, without ghost cells and the borders between partitions.
GmshModel current_gmsh_model(int dim);

std::string packed(GmshModel model);
GmshModel unpacked(std::string_view bytes);

} // namespace remanence::internal
