#include "solver/physics/boundary_labels.h"

#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/mesh/mesh_checks.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

FaceLabels labels_of(const Mesh &mesh, const Model &model, const Boundary::Kind natural,
                     const std::vector<FaceKey> &outer) {
  FaceLabels labels;
  for (unsigned int label = 0; label < model.boundaries.size(); ++label) {
    const Boundary &boundary = model.boundaries[label];
    for (const FaceKey &face : mesh.boundary_faces[boundary.group]) {
      const std::string where = mesh.describe(mesh.vertices[face[0]]);
      if ((boundary.kind == natural || boundary.kind == Boundary::Kind::open ||
           boundary.kind == Boundary::Kind::applied_field || boundary.partner) &&
          !std::binary_search(outer.begin(), outer.end(), face))
        throw InputError(fmt::format("{}: it runs inside the domain at {}, where this condition "
                                     "cannot hold; keep it to the outside",
                                     boundary.place, where));
      const Boundary &other = model.boundaries[labels.emplace(face, label).first->second];
      if (&other != &boundary && (other.kind != boundary.kind ||
                                  other.kind == Boundary::Kind::applied_field || other.partner))
        throw InputError(fmt::format("{}: it overlaps {} at {}; give each part one condition",
                                     boundary.place, quote(mesh.boundaries[other.group].name),
                                     where));
    }
  }
  for (const bool is_rotor : {false, true})
    for (const FaceKey &face : mesh.gap_faces[is_rotor ? 1 : 0])
      labels[face] = model.gap_label(is_rotor);
  return labels;
}

} // namespace

FaceLabels label_faces(const Mesh &mesh, const Model &model, const Boundary::Kind natural,
                       const std::function<bool(const Position &)> &is_on_axis, MPI_Comm holders) {
  for (const Boundary &boundary : model.boundaries)
    if (!on_any_rank(holders, !mesh.boundary_faces[boundary.group].empty()))
      throw InputError(boundary.place + ": it touches no cell; embed it in the meshed domain");
  const std::vector<FaceKey> outer = outer_faces(mesh);
  FaceLabels labels;
  on_all_ranks(holders, [&] { labels = labels_of(mesh, model, natural, outer); });

  const auto bare = std::find_if(outer.begin(), outer.end(), [&](const FaceKey &face) {
    return labels.count(face) == 0 &&
           !(is_on_axis(mesh.vertices[face[0]]) && is_on_axis(mesh.vertices[face[1]]));
  });
  std::string where = bare == outer.end() ? "" : mesh.describe(mesh.vertices[(*bare)[0]]);
  where = text_of_largest(holders, where.empty() ? 0 : 1, where);
  if (!where.empty())
    warn(fmt::format("{}: the mesh ends at {} with no condition, so it is taken as {}; list that "
                     "part under [boundaries], or if it is a hole, mesh it",
                     model.place, where,
                     natural == Boundary::Kind::flux_normal ? "flux-normal" : "flux-parallel"));
  return labels;
}

} // namespace remanence::internal
