#include "solver/formulation/windings/path_symmetry.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// A sine, or a share of the section, that is only the user's rounding.
constexpr double path_slack = 0.02;

/// If the face slices the section along a segment: its distance from that one, over the section.
std::optional<double> offset_of_slice(const MeshFaces &all, const std::size_t face,
                                      const CoilPath &path) {
  const double section = std::min(path.width, path.height);
  const Xyz centre = all.centre(face), area = all.area(face), normal = (1 / norm(area)) * area;
  for (std::size_t i = 1; i < path.points.size(); ++i) {
    const Xyz segment = Xyz{path.points[i]} - Xyz{path.points[i - 1]},
              arm = centre - Xyz{path.points[i - 1]};
    const double share = dot(arm, segment) / dot(segment, segment);
    if (share >= 0 && share <= 1 && norm(arm - share * segment) < (0.5 - path_slack) * section &&
        std::abs(dot(normal, segment)) < path_slack * norm(segment))
      return std::abs(dot(normal, arm)) / section;
  }
  return std::nullopt;
}

} // namespace

void check_path_symmetry(const MeshFaces &all, const Model &model, const Coil &coil,
                         const Eigen::VectorXd &currents) {
  std::vector<bool> has_current(all.mesh.cells.size()), is_flux_normal(all.faces.size());
  for (std::size_t face = 0; face < all.faces.size(); ++face)
    for (const unsigned int cell : all.faces[face].cells)
      if (cell != MeshFaces::no_cell && currents[static_cast<Eigen::Index>(face)] != 0)
        has_current[cell] = true;
  for (const Boundary &boundary : model.boundaries)
    for (const std::size_t face : all.faces_in(boundary.group))
      is_flux_normal[face] = boundary.kind != Boundary::Kind::flux_parallel;

  for (std::size_t face = 0; face < all.faces.size(); ++face) {
    if (!all.faces[face].is_outer() || !has_current[all.faces[face].cells[0]])
      continue;
    if (const std::optional<double> offset = offset_of_slice(all, face, *coil.path);
        offset && (*offset > path_slack || !is_flux_normal[face]))
      return warn(fmt::format(
          "{}: the edge of the mesh slices its section lengthwise at {}, {}, so the model stands "
          "for another coil; a plane of symmetry there is flux-normal, and the path lies in it",
          coil.place, all.describe(face),
          is_flux_normal[face] ? "off its middle" : "and is flux-parallel"));
  }
}

} // namespace remanence::internal
