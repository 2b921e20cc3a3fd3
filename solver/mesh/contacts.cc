#include "solver/mesh/contacts.h"

#include "solver/mesh/box_tree.h"

#include <boost/container/static_vector.hpp>

namespace remanence::internal {
namespace {

/// A gap is a crack if it is narrower than this share of a side's width...
constexpr double crack_per_width = 1e-4;
/// ...plus this share of its bulge, which covers a parabola's miss of a quarter circle.
constexpr double crack_per_bulge = 0.05;
/// In unit coordinates, clear of rounding.
constexpr double least_depth = 1e-6, touching_depth = -1e-8;

/// Room for a triangle that four planes have cut.
using Polygon = boost::container::static_vector<Xyz, 16>;

/// The places by an outer side where no other cell may be.
struct Feeler {
  unsigned int cell;
  bool is_flat;
  FaceKey vertices;
  Xyz behind; ///< the centre of its own cell
  boost::container::static_vector<Xyz, 4> corners;
  /// Just outside: halfway from each corner to the centre, and last the centre. They keep away
  /// from the corners, where a sharp notch is as narrow as a crack.
  boost::container::static_vector<Xyz, 5> ahead;
};

double width_of(const Feeler &feeler) {
  const auto &x = feeler.corners;
  if (x.size() == 2)
    return norm(x[1] - x[0]);
  double longest = 0;
  for (std::size_t i = 0; i < x.size(); ++i)
    longest = std::max(longest, norm(x[(i + 1) % x.size()] - x[i]));
  return norm(cross(x[1] - x[0], x[2] - x[0])) / longest;
}

Feeler feeler_of(const Mesh &mesh, const Side &side, const CellShape &shape) {
  const MeshCell &cell = mesh.cells[side.cell];
  const Corners &corners = corners_of(mesh, side);
  Feeler feeler{side.cell, shape.is_polytope(), {}, shape(shape.unit_centre()), {}, {}};
  Xyz centre;
  for (const unsigned int corner : corners) {
    feeler.vertices[feeler.corners.size()] = cell.vertices[corner];
    feeler.corners.push_back(vertex(mesh, cell.vertices[corner]));
    centre = centre + 1 / static_cast<double>(corners.size()) * shape.unit_corner(corner);
  }
  const Xyz normal = outward_normal(mesh, cell, corners);
  const double gap = crack_per_width * width_of(feeler);
  const auto add = [&](const Xyz &unit) {
    const double bulge = std::abs(dot(normal, shape.bulge(unit)));
    feeler.ahead.push_back(shape(unit) + (gap + crack_per_bulge * bulge) * normal);
  };
  for (const unsigned int corner : corners)
    add(0.5 * (centre + shape.unit_corner(corner)));
  add(centre);
  return feeler;
}

/// A cell, as something that points and polygons may lie in.
class Obstacle {
public:
  Obstacle(const Mesh &mesh, const unsigned int number, const CellShape &shape, const Box &box)
      : number(number), cell(mesh.cells[number]), shape(shape), box(box) {
    if (!shape.is_polytope())
      return;
    for (const Corners &side : sides_of(mesh.dim, cell.vertices.size())) {
      const Xyz origin = vertex(mesh, cell.vertices[side[0]]);
      const Xyz normal = outward_normal(mesh, cell, side);
      double height = 0;
      for (const unsigned int v : cell.vertices)
        height = std::max(height, dot(normal, origin - vertex(mesh, v)));
      planes.push_back({origin, -1 / height * normal});
    }
  }

  std::optional<Contact> contact_with(const Feeler &feeler) const {
    const auto contact = [&](Contact::Kind kind, const Xyz &point) {
      return Contact{kind, {feeler.cell, number}, point};
    };
    if (depth_of(feeler.behind) > touching_depth)
      return contact(Contact::Kind::overlap, feeler.behind);
    if (feeler.is_flat && shape.is_polytope()) {
      if (const auto point = inner_point(feeler.corners.begin(), feeler.corners.end()))
        return contact(Contact::Kind::overlap, *point);
      if (const auto point = inner_point(feeler.ahead.begin(), feeler.ahead.end() - 1))
        return contact(Contact::Kind::crack, *point);
    }
    for (const Xyz &point : feeler.ahead)
      if (depth_of(point) > touching_depth)
        return contact(Contact::Kind::crack, point);
    for (std::size_t i = 0; i < feeler.corners.size(); ++i)
      if (std::count(cell.vertices.begin(), cell.vertices.end(), feeler.vertices[i]) == 0)
        if (const double depth = depth_of(feeler.corners[i]); depth > touching_depth)
          return contact(depth > crack_per_bulge ? Contact::Kind::overlap : Contact::Kind::touch,
                         feeler.corners[i]);
    return std::nullopt;
  }

private:
  struct Plane {
    Xyz origin, slope;

    double depth_of(const Xyz &point) const { return dot(slope, point - origin); }
  };

  double depth_of(const Xyz &point) const {
    if (!box.holds(point))
      return -1;
    if (planes.empty())
      return shape.depth_of(point);
    double depth = 1;
    for (const Plane &plane : planes)
      depth = std::min(depth, plane.depth_of(point));
    return depth;
  }

  /// A point of a segment or triangle that lies in the cell, by Sutherland and Hodgman's clipping.
  template <typename Iterator>
  std::optional<Xyz> inner_point(const Iterator &first, const Iterator &last) const {
    for (const Plane &plane : planes)
      if (std::all_of(first, last, [&](const Xyz &x) { return plane.depth_of(x) <= least_depth; }))
        return std::nullopt;
    Polygon polygon(first, last);
    for (const Plane &plane : planes) {
      Polygon kept;
      for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Xyz &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
        const double a = plane.depth_of(from) - least_depth, b = plane.depth_of(to) - least_depth;
        if (a > 0)
          kept.push_back(from);
        if ((a > 0) != (b > 0))
          kept.push_back(from + a / (a - b) * (to - from));
      }
      polygon = kept;
    }
    return polygon.empty() ? std::nullopt : std::optional(polygon[0]);
  }

  unsigned int number;
  const MeshCell &cell;
  const CellShape &shape;
  Box box;
  boost::container::static_vector<Plane, 4> planes;
};

/// Nodes that hang on a curved border leave a shallow lens over the coarse side. Unlike a notch or
/// a slot, it closes at every corner of that side.
std::optional<Contact> find_lens(const Mesh &mesh, const std::vector<Side> &outer,
                                 const std::vector<Feeler> &feelers) {
  constexpr double cosine_of_rim = 0.866; // 30 degrees
  std::vector<Xyz> normals, centres;
  std::vector<std::vector<unsigned int>> sides_at(mesh.vertices.size());
  for (unsigned int i = 0; i < outer.size(); ++i) {
    const MeshCell &cell = mesh.cells[outer[i].cell];
    normals.push_back(outward_normal(mesh, cell, corners_of(mesh, outer[i])));
    centres.push_back(centre_of(mesh, cell, corners_of(mesh, outer[i])));
    for (std::size_t corner = 0; corner < feelers[i].corners.size(); ++corner)
      sides_at[feelers[i].vertices[corner]].push_back(i);
  }
  for (unsigned int i = 0; i < outer.size(); ++i) {
    const auto faces_it = [&](const unsigned int other) {
      return dot(normals[i], normals[other]) < -cosine_of_rim &&
             dot(normals[i], centres[other] - centres[i]) > 0;
    };
    for (std::size_t corner = 0; corner < feelers[i].corners.size(); ++corner) {
      const std::vector<unsigned int> &around = sides_at[feelers[i].vertices[corner]];
      const auto opposite = std::find_if(around.begin(), around.end(), faces_it);
      if (opposite == around.end())
        break;
      if (corner + 1 == feelers[i].corners.size())
        return Contact{Contact::Kind::crack, {outer[i].cell, outer[*opposite].cell}, centres[i]};
    }
  }
  return std::nullopt;
}

} // namespace

std::optional<Contact> find_contact(const Mesh &mesh, const std::vector<Side> &outer) {
  const std::vector<bool> is_bent = CellShape::bent_vertices(mesh);
  std::vector<Feeler> feelers;
  std::vector<Box> reaches;
  feelers.reserve(outer.size());
  for (const Side &side : outer) {
    const Feeler &feeler =
        feelers.emplace_back(feeler_of(mesh, side, {mesh, mesh.cells[side.cell], is_bent}));
    Box &reach = reaches.emplace_back();
    reach.add(feeler.behind);
    for (const Xyz &point : feeler.corners)
      reach.add(point);
    for (const Xyz &point : feeler.ahead)
      reach.add(point);
  }

  BoxTree tree(reaches);
  std::optional<Contact> strongest = find_lens(mesh, outer, feelers);
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell) {
    const CellShape shape(mesh, mesh.cells[cell], is_bent);
    const Box box = shape.box();
    const std::vector<std::size_t> &near = tree.touching(box);
    if (near.empty())
      continue;
    const Obstacle obstacle(mesh, cell, shape, box);
    for (const std::size_t i : near)
      if (const auto contact =
              feelers[i].cell == cell ? std::nullopt : obstacle.contact_with(feelers[i])) {
        if (contact->kind == Contact::Kind::overlap)
          return contact;
        if (!strongest || contact->kind > strongest->kind)
          strongest = contact;
      }
  }
  return strongest;
}

} // namespace remanence::internal
