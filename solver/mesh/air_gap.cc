#include "solver/mesh/air_gap.h"

#include "material/core/names.h"
#include "solver/mesh/band.h"
#include "solver/mesh/joints.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Of the radius. Files with six digits pass, and no gap is nearly so thin.
constexpr double off_the_circle = 2e-5;
/// The corners of a square lie on a circle too.
constexpr double widest_arc = 1.001 * pi / 4;
/// Every rank holds all of the circle.
constexpr std::size_t most_gap_edges = 20'000;

/// A vertex at which a part reaches furthest in or out.
struct Reach {
  unsigned int vertex = no_vertex, region = 0;
  double radius = 0;
};

class GapFinder {
public:
  GapFinder(Mesh &mesh, const Model &model) : mesh(mesh), model(model) {}

  AirGap part() {
    separate();
    const bool is_rotor_inside = reach(true, 1).radius < reach(false, 1).radius;
    const Reach inner = reach(is_rotor_inside, 1), outer = reach(!is_rotor_inside, -1);
    if (inner.radius > (1 + off_the_circle) * outer.radius)
      fail(fmt::format("no circle about the origin parts the rotor from the rest: {} reaches out "
                       "to a radius of {:.6g} m at {}, and {} in to {:.6g} m at {}",
                       name_of(inner), inner.radius, where(inner.vertex), name_of(outer),
                       outer.radius, where(outer.vertex)));
    for (const bool is_rotor : {true, false})
      check_joined(part_of(is_rotor));
    const Reach &rotor = is_rotor_inside ? inner : outer, &stator = is_rotor_inside ? outer : inner;
    mesh.gap_faces = {circle_at(stator, false), circle_at(rotor, true)};
    refuse_conditions_on_circle();

    AirGap gap;
    gap.has_band = outer.radius > (1 + off_the_circle) * inner.radius;
    const std::optional<Reach> on_rotor = matter_on(true), on_stator = matter_on(false);
    if (on_rotor && on_stator && !gap.has_band)
      fail(fmt::format("the rotor's edge is not in air: {} touches it at {}, and {} from the other "
                       "side",
                       name_of(*on_rotor), where(on_rotor->vertex), name_of(*on_stator)));
    warn_of_wide_cells(is_rotor_inside);
    gap.has_air_on_rotor = !on_rotor;
    gap.has_air_on_stator = !on_stator || gap.has_band;
    if (gap.has_band)
      mesh.gap_faces[0] = fill_band(mesh, mesh.gap_faces[0], rotor.radius,
                                    static_cast<unsigned int>(model.regions.size()));
    return gap;
  }

private:
  [[noreturn]] void fail(const std::string &cause) const {
    throw InputError(
        model.rotor->place + ": " + cause +
        "; draw a circle about the origin in the middle of the air gap, and list every "
        "region on one side of it, air too");
  }
  std::string name_of(const Reach &at) const { return quote(mesh.regions[at.region].name); }
  std::string where(const unsigned int v) const { return mesh.describe(mesh.vertices[v]); }
  double radius_of(const unsigned int v) const {
    return std::hypot(mesh.vertices[v][0], mesh.vertices[v][1]);
  }

  /// Gives the rotor its own copy of each vertex that it shares.
  void separate() {
    std::vector<bool> is_still(mesh.vertices.size());
    for (const MeshCell &cell : mesh.cells)
      for (const unsigned int v : cell.vertices)
        is_still[v] = is_still[v] || !model.turns(cell.region);
    std::map<unsigned int, unsigned int> copies;
    std::map<FaceKey, FaceKey> moved_edges;
    for (MeshCell &cell : mesh.cells) {
      if (!model.turns(cell.region))
        continue;
      const MeshCell before = cell;
      for (unsigned int &v : cell.vertices)
        if (is_still[v]) {
          const auto [entry, is_new] = copies.emplace(v, mesh.vertices.size());
          if (is_new)
            mesh.vertices.push_back(Position(mesh.vertices[v]));
          v = entry->second;
        }
      for (const Corners &side : sides_of(2, cell.vertices.size()))
        if (key_of(before, side) != key_of(cell, side))
          moved_edges[key_of(before, side)] = key_of(cell, side);
    }
    for (const auto &[before, after] : moved_edges)
      if (const auto curved = mesh.edge_midpoints.find(before); curved != mesh.edge_midpoints.end())
        mesh.edge_midpoints[after] = curved->second;
    for (std::vector<FaceKey> &faces : mesh.boundary_faces)
      for (FaceKey &face : faces)
        if (const auto moved = moved_edges.find(face); moved != moved_edges.end())
          face = moved->second;
  }

  Mesh part_of(const bool is_rotor) const {
    Mesh part = mesh;
    part.cells.clear();
    std::copy_if(mesh.cells.begin(), mesh.cells.end(), std::back_inserter(part.cells),
                 [&](const MeshCell &cell) { return model.turns(cell.region) == is_rotor; });
    return part;
  }

  /// `sense` is 1 for outwards, and -1 for inwards.
  Reach reach(const bool is_rotor, const double sense) const {
    Reach furthest;
    for (const MeshCell &cell : mesh.cells)
      for (const unsigned int v : cell.vertices)
        if (model.turns(cell.region) == is_rotor &&
            (furthest.vertex == no_vertex || sense * radius_of(v) > sense * furthest.radius))
          furthest = {v, cell.region, radius_of(v)};
    return furthest;
  }

  bool is_on_periodic_side(const unsigned int v) const {
    for (const Boundary &boundary : model.boundaries)
      for (const FaceKey &face : mesh.boundary_faces[boundary.group])
        if (boundary.partner && (face[0] == v || face[1] == v))
          return true;
    return false;
  }

  /// The edge of a part at that radius. It must be closed, or run between periodic sides.
  std::vector<FaceKey> circle_at(const Reach &at, const bool is_rotor) const {
    const Mesh part = part_of(is_rotor);
    const auto is_on_circle = [&](const unsigned int v) {
      return std::abs(radius_of(v) - at.radius) <= off_the_circle * at.radius;
    };
    std::vector<FaceKey> faces;
    std::map<unsigned int, unsigned int> n_faces_at = {{at.vertex, 0}};
    for (const Side &side : outer_sides(part, [](unsigned int, unsigned int) {})) {
      const FaceKey face = key_of(part.cells[side.cell], corners_of(part, side));
      if (!is_on_circle(face[0]) || !is_on_circle(face[1]) ||
          norm(vertex(mesh, face[0]) - vertex(mesh, face[1])) >
              2 * at.radius * std::sin(widest_arc / 2))
        continue;
      faces.push_back(face);
      ++n_faces_at[face[0]];
      ++n_faces_at[face[1]];
    }
    unsigned int n_ends = 0;
    for (const auto &[v, count] : n_faces_at)
      if (count != 2 && (count != 1 || !is_on_periodic_side(v) || ++n_ends > 2))
        fail(fmt::format("the edge of the {} leaves the circle of radius {:.6g} m at {}, where no "
                         "periodic boundary goes on",
                         is_rotor ? "rotor" : "stator", at.radius, where(v)));
    if (faces.size() > most_gap_edges)
      throw InputError(fmt::format("{}: its circle has {} edges, and the limit is {}; coarsen the "
                                   "mesh there",
                                   model.rotor->place, faces.size(), most_gap_edges));
    return faces;
  }

  void refuse_conditions_on_circle() const {
    for (const Boundary &boundary : model.boundaries)
      for (const FaceKey &face : mesh.boundary_faces[boundary.group])
        for (const std::vector<FaceKey> &circle : mesh.gap_faces)
          if (std::binary_search(circle.begin(), circle.end(), face))
            throw InputError(fmt::format("{}: it runs along the air gap at {}, where the rotor is "
                                         "joined to the rest; give that circle no condition",
                                         boundary.place, where(face[0])));
  }

  /// The field of a slot or a magnet's edge varies over about the width of the gap.
  void warn_of_wide_cells(const bool is_rotor_inside) const {
    double inner = -HUGE_VAL, outer = HUGE_VAL, width = 0;
    for (const MeshCell &cell : mesh.cells)
      for (const unsigned int v : cell.vertices) {
        if (model.regions[cell.region].is_vacuum)
          continue;
        if (model.turns(cell.region) == is_rotor_inside)
          inner = std::max(inner, radius_of(v));
        else
          outer = std::min(outer, radius_of(v));
      }
    for (const std::vector<FaceKey> &circle : mesh.gap_faces) {
      double length = 0;
      for (const FaceKey &face : circle)
        length += norm(vertex(mesh, face[0]) - vertex(mesh, face[1]));
      width = std::max(width, length / static_cast<double>(circle.size()));
    }
    if (width > outer - inner)
      warn(
          fmt::format("{}: the cells on its circle are {:.2g} m wide, and the magnetic gap only "
                      "{:.2g} m, so a cogging torque may be off by a tenth or more; refine the gap "
                      "until they are narrower than it",
                      model.rotor->place, width, outer - inner));
  }

  /// Where anything but air touches that side of the circle.
  std::optional<Reach> matter_on(const bool is_rotor) const {
    std::vector<bool> is_on_circle(mesh.vertices.size());
    for (const FaceKey &face : mesh.gap_faces[is_rotor ? 1 : 0])
      is_on_circle[face[0]] = is_on_circle[face[1]] = true;
    for (const MeshCell &cell : mesh.cells)
      for (const unsigned int v : cell.vertices)
        if (is_on_circle[v] && !model.is_plain_air(cell.region))
          return Reach{v, cell.region, radius_of(v)};
    return std::nullopt;
  }

  Mesh &mesh;
  const Model &model;
};

} // namespace

AirGap part_at_air_gap(Mesh &mesh, const Model &model) {
  return GapFinder(mesh, model).part();
}

} // namespace remanence::internal
