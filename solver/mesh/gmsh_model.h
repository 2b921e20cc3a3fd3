// What Gmsh holds of a mesh, as plain data that can pass from one process to another.
#pragma once

#include "solver/mesh/mesh.h"

#include <functional>

namespace remanence::internal {

/// The elements of one type in one entity.
struct ElementBlock {
  std::string type_name;
  int order = 0;
  int n_nodes = 0;
  int n_corners = 0;
  std::vector<double> reference_nodes;
  std::vector<std::size_t> tags; ///< by element
  std::vector<std::size_t> nodes;

  /// Removes the elements for which `is_kept` is false. It is asked once about each, in order.
  void keep_if(const std::function<bool(std::size_t element)> &is_kept);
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
  std::size_t n_partitions = 0; ///< of the mesh that it is, or is a part of; MSH 2 does not tell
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
