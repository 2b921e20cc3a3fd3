// A mesh as it was read, in metres. Either rank 0 holds it whole, and the others only its names, or
// each rank holds a part.
#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace remanence::internal {

using Position = std::array<double, 3>;

/// Such as "(0.01, 0.02) m".
std::string describe_position(const Position &position, int dim);

/// Anticlockwise about the z axis.
Position turned(const Position &position, double angle);

struct PhysicalGroup {
  std::string name; ///< its number, if Gmsh gave it no name
  int number = 0;
};

/// Sorted vertex numbers, padded with `no_vertex`.
using FaceKey = std::array<unsigned int, 4>;
inline constexpr unsigned int no_vertex = ~0U;

FaceKey face_key(const std::vector<unsigned int> &vertices);

/// Whether an edge joins two vertices of a tetrahedron or hexahedron, in deal.II's order. The ends
/// of a hexahedron's edge differ in one bit of their numbers.
inline bool is_edge(std::size_t a, std::size_t b, std::size_t n_vertices) {
  return n_vertices == 4 || ((a ^ b) & ((a ^ b) - 1)) == 0;
}

/// Each face that has a condition, with the position of that condition in the model's list.
using FaceLabels = std::map<FaceKey, unsigned int>;

/// Coordinates that differ by less than this share of the mesh's size are the same.
inline constexpr double coordinate_rounding = 1e-10;

struct MeshCell {
  std::vector<unsigned int> vertices; ///< in Gmsh's order, positively oriented
  unsigned int region;
  int ghost_of = -1; ///< the rank that owns it, if that is another
  /// Gmsh's tag at first. In a finished part, the cell's position in the whole mesh.
  std::size_t number = 0;

  bool is_ghost() const { return ghost_of >= 0; }
};

/// Groups may share entities. A region is then the entities that lie in the same groups.
struct RegionOrigin {
  int entity = 0; ///< one of them, for messages
  std::vector<PhysicalGroup> groups;
};

struct Mesh {
  std::string name; ///< of the file, for messages
  int dim = 2;
  std::vector<PhysicalGroup> regions;
  std::vector<PhysicalGroup> boundaries;

  std::vector<Position> vertices;
  std::vector<MeshCell> cells;
  std::vector<std::vector<FaceKey>> boundary_faces; ///< by boundary; some may lie inside
  std::map<FaceKey, Position> edge_midpoints;       ///< of the edges that are curved

  std::vector<RegionOrigin> origins = {}; ///< by region, on all ranks
  /// The circle on which a rotor slides: the stator's edges, and the rotor's.
  std::array<std::vector<FaceKey>, 2> gap_faces = {};

  /// A part has its own cells and vertices first, and then the ghosts: all cells of other ranks
  /// that touch its own. Of the boundaries, it has the faces that touch its own cells.
  bool is_part = false;
  unsigned int first_ghost_vertex = no_vertex;

  bool is_simplex(const MeshCell &cell) const { return cell.vertices.size() == dim + 1U; }
  std::string describe(const Position &position) const { return describe_position(position, dim); }
};

struct MeshSource {
  std::filesystem::path file; ///< .msh or .geo
  int dim = 2;
  double unit = 1;                          ///< metres in one unit of the file
  unsigned int order = 1;                   ///< at which a .geo is meshed
  std::map<std::string, double> parameters; ///< for a .geo's DefineConstant
  unsigned int n_parts = 1;                 ///< if more, NAME.msh stands for NAME_1.msh and so on
};

/// What the case does with the mesh, as far as reading it depends on that.
struct MeshUse {
  std::vector<std::string> region_names; ///< to choose among groups that share an entity
  bool has_axis = false;
  bool has_rotor = false; ///< it is then in two pieces, which are checked once they are known
};

/// The position of the group with this name, or else with this number, or else `groups.size()`.
std::size_t position_of(const std::string &name, const std::vector<PhysicalGroup> &groups);

/// Gmsh's word for an entity of one to three dimensions, such as "Surface".
std::string entity_kind(int dim);

} // namespace remanence::internal
