#include "solver/mesh/sides.h"

#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <numeric>
#include <tuple>

namespace remanence::internal {
namespace {

struct KeyedSide {
  FaceKey key;
  bool turn; ///< differs between the two sides of a face
  Side side;

  bool operator<(const KeyedSide &other) const {
    return std::tie(key, turn, side.cell) < std::tie(other.key, other.turn, other.side.cell);
  }
};

KeyedSide keyed(const Mesh &mesh, const Side &side) {
  const MeshCell &cell = mesh.cells[side.cell];
  const Corners &corners = corners_of(mesh, side);
  const std::size_t n = corners.size();
  const auto at = [&](std::size_t i) { return cell.vertices[corners[i < n ? i : i - n]]; };
  const FaceKey key = key_of(cell, corners);
  std::size_t lowest = 0;
  while (at(lowest) != key[0])
    ++lowest;
  return {key, n == 2 ? lowest == 0 : at(lowest + 1) < at(lowest + n - 1), side};
}

/// Calls `visit` with each side and its lowest vertex.
template <typename Visit>
void for_each_side(const Mesh &mesh, const Visit &visit) {
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell) {
    const std::vector<unsigned int> &vertices = mesh.cells[cell].vertices;
    unsigned int number = 0;
    for (const Corners &corners : sides_of(mesh.dim, vertices.size())) {
      unsigned int lowest = no_vertex;
      for (const unsigned int corner : corners)
        lowest = std::min(lowest, vertices[corner]);
      visit(Side{cell, number++}, lowest);
    }
  }
}

} // namespace

std::string joining_remedy(const Mesh &mesh) {
  const std::string remedy =
      "make neighbours share their boundary: use BooleanFragments or Coherence in Gmsh";
  return remedy + (mesh.dim == 2 ? "; a machine's air gap needs [rotor] instead" : "");
}

void refuse(const Mesh &mesh, const Contact &contact) {
  const auto [first, second] =
      std::minmax(mesh.cells[contact.cells[0]].region, mesh.cells[contact.cells[1]].region);
  const std::string one = quote(mesh.regions[first].name);
  const std::string other =
      first == second ? "another part of " + one : quote(mesh.regions[second].name);
  const std::string where = mesh.describe(contact.point.entries);
  if (contact.kind == Contact::Kind::overlap)
    throw InputError(fmt::format("{}: {} overlaps {} at {}, or meets it in a curved crack whose "
                                 "nodes do not match; mesh each place once, and {}",
                                 mesh.name, one, other, where, joining_remedy(mesh)));
  throw InputError(fmt::format("{}: {} is not joined to {} at {}: they {} without sharing their "
                               "nodes, so no flux could cross; {}",
                               mesh.name, one, other, where,
                               contact.kind == Contact::Kind::crack ? "meet in a crack" : "touch",
                               joining_remedy(mesh)));
}

std::vector<Side>
outer_sides(const Mesh &mesh,
            const std::function<void(unsigned int, unsigned int)> &on_neighbours) {
  // Dealing the sides out by their lowest vertex leaves only a few at a time to sort.
  std::vector<std::ptrdiff_t> ends(mesh.vertices.size() + 1);
  for_each_side(mesh, [&](const Side &, unsigned int lowest) { ++ends[lowest + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<KeyedSide> all(ends.back());
  for_each_side(mesh, [&](const Side &side, unsigned int lowest) {
    all[ends[lowest]++] = keyed(mesh, side);
  });
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
    std::sort(all.begin() + (v == 0 ? 0 : ends[v - 1]), all.begin() + ends[v]);

  std::vector<Side> outer;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Side &side = all[i].side;
    if (i > 0 && all[i - 1].key == all[i].key) {
      if (all[i - 1].turn == all[i].turn)
        refuse(mesh, {Contact::Kind::overlap,
                      {all[i - 1].side.cell, side.cell},
                      centre_of(mesh, mesh.cells[side.cell], corners_of(mesh, side))});
      on_neighbours(all[i - 1].side.cell, side.cell);
    } else if ((i + 1 == all.size() || all[i + 1].key != all[i].key) &&
               all[i].key[0] < mesh.first_ghost_vertex) {
      outer.push_back(side);
    }
  }
  return outer;
}

} // namespace remanence::internal
