#include "solver/physics/boundary_labels.h"

#include "material/core/names.h"
#include "solver/mesh/mesh_checks.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {

FaceLabels label_faces(const Mesh &mesh, const Model &model, const Boundary::Kind natural,
                       const std::function<bool(const Position &)> &is_on_axis) {
  const auto on_axis = [&](const FaceKey &face) {
    return is_on_axis(mesh.vertices[face[0]]) && is_on_axis(mesh.vertices[face[1]]);
  };
  const std::vector<FaceKey> outer = outer_faces(mesh);
  FaceLabels labels;
  for (unsigned int label = 0; label < model.boundaries.size(); ++label) {
    const Boundary &boundary = model.boundaries[label];
    if (mesh.boundary_faces[boundary.group].empty())
      throw InputError(boundary.place + ": it touches no cell; embed it in the meshed domain");
    for (const FaceKey &face : mesh.boundary_faces[boundary.group]) {
      const std::string where = mesh.describe(mesh.vertices[face[0]]);
      if ((boundary.kind == natural || boundary.kind == Boundary::Kind::applied_field) &&
          !std::binary_search(outer.begin(), outer.end(), face))
        throw InputError(fmt::format("{}: it runs inside the domain at {}, where this condition "
                                     "cannot hold; keep it to the outside",
                                     boundary.place, where));
      const Boundary &other = model.boundaries[labels.emplace(face, label).first->second];
      if (&other != &boundary &&
          (other.kind != boundary.kind || other.kind == Boundary::Kind::applied_field))
        throw InputError(fmt::format("{}: it overlaps {} at {}; give each part one condition",
                                     boundary.place, quote(mesh.boundaries[other.group].name),
                                     where));
    }
  }

  for (const FaceKey &face : outer)
    if (labels.count(face) == 0 && !on_axis(face)) {
      warn(fmt::format("{}: the mesh ends at {} with no condition, so it is taken as {}; list that "
                       "part under [boundaries], or if it is a hole, mesh it",
                       model.place, mesh.describe(mesh.vertices[face[0]]),
                       natural == Boundary::Kind::flux_normal ? "flux-normal" : "flux-parallel"));
      break;
    }
  return labels;
}

} // namespace remanence::internal
