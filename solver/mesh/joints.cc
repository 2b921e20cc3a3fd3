#include "solver/mesh/joints.h"

#include "material/core/names.h"
#include "solver/mesh/box_tree.h"
#include "solver/mesh/contacts.h"

#include <remanence/diagnostics.h>

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

namespace remanence::internal {
namespace {

[[noreturn]] void refuse_parts(const Mesh &mesh, const Side &one, const Side &other,
                               const std::string &how, const Xyz &point) {
  const unsigned int a = mesh.cells[one.cell].region, b = mesh.cells[other.cell].region;
  throw InputError(fmt::format("{}: {} is not joined to {}{}{} at {}; mesh the air between them, "
                               "and {}",
                               mesh.name, quote(mesh.regions[a].name),
                               a == b ? "another part of " : "", quote(mesh.regions[b].name), how,
                               mesh.describe(point.entries), joining_remedy(mesh)));
}

} // namespace

void refuse_hinge(const Mesh &mesh, const Shores &shores) {
  std::vector<const Side *> own_side_at(mesh.vertices.size());
  for (const Side &side : shores.own)
    for (const unsigned int corner : corners_of(mesh, side))
      own_side_at[mesh.cells[side.cell].vertices[corner]] = &side;
  for (const Side &side : shores.other)
    for (const unsigned int corner : corners_of(mesh, side))
      if (const unsigned int v = mesh.cells[side.cell].vertices[corner]; own_side_at[v] != nullptr)
        refuse_parts(mesh, *own_side_at[v], side,
                     mesh.dim == 2 ? ": they share only a point"
                                   : ": they share only a point or an edge",
                     vertex(mesh, v));
}

void refuse_gap(const Mesh &mesh, const Shores &shores) {
  const auto centre = [&](const Side &side) {
    return centre_of(mesh, mesh.cells[side.cell], corners_of(mesh, side));
  };
  std::vector<Box> centres;
  for (const Side &side : shores.other)
    centres.emplace_back().add(centre(side));
  const BoxTree tree(centres);
  // A search across a wide gap visits much of the tree, so only some sides start one.
  constexpr std::size_t most_searches = 2000;
  Side own{}, other{};
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < shores.own.size(); i += 1 + shores.own.size() / most_searches) {
    const Side &facing = shores.other[tree.nearest(centre(shores.own[i]))];
    if (const double gap = norm(centre(facing) - centre(shores.own[i])); gap < least) {
      least = gap;
      own = shores.own[i];
      other = facing;
    }
  }
  refuse_parts(mesh, own, other, ", which it faces across a gap",
               0.5 * (centre(own) + centre(other)));
}

void check_joined(const Mesh &mesh) {
  boost::disjoint_sets_with_storage<> pieces(mesh.cells.size());
  const std::vector<Side> outer =
      outer_sides(mesh, [&](std::size_t a, std::size_t b) { pieces.union_set(a, b); });
  if (const auto contact = find_contact(mesh, outer))
    refuse(mesh, *contact);
  Shores shores;
  for (const Side &side : outer)
    (pieces.find_set(side.cell) == pieces.find_set(outer[0].cell) ? shores.own : shores.other)
        .push_back(side);
  if (shores.other.empty())
    return;
  refuse_hinge(mesh, shores);
  refuse_gap(mesh, shores);
}

} // namespace remanence::internal
