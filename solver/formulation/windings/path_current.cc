#include "solver/formulation/windings/path_current.h"

#include "solver/mesh/box_tree.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

using Outline = std::vector<Xyz>;

/// The part where `depth` is not negative.
template <typename Depth>
Outline part_within(const Outline &outline, const Depth &depth) {
  Outline kept;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Xyz &a = outline[i], &b = outline[(i + 1) % outline.size()];
    const double from = depth(a), to = depth(b);
    if (from >= 0)
      kept.push_back(a);
    if (from * to < 0)
      kept.push_back(a + from / (from - to) * (b - a));
  }
  return kept;
}

double twice_area(const Xyz &a, const Xyz &b) {
  return a[0] * b[1] - a[1] * b[0];
}

/// Twice the signed area that the unit disc shares with the triangle of its centre, `a` and `b`.
double twice_area_in_disc(const Xyz &a, const Xyz &b) {
  const auto sector = [](const Xyz &from, const Xyz &to) {
    return dot(from, from) + dot(to, to) < 1 // the edge ends inside, and there is none
               ? 0
               : std::atan2(twice_area(from, to), dot(from, to));
  };
  const Xyz edge = b - a;
  const double square = dot(edge, edge), nearest = -dot(a, edge) / square,
               spread = nearest * nearest - (dot(a, a) - 1) / square;
  if (!(square > negligible && spread > 0))
    return sector(a, b);
  const Xyz in = a + std::clamp(nearest - std::sqrt(spread), 0.0, 1.0) * edge,
            out = a + std::clamp(nearest + std::sqrt(spread), 0.0, 1.0) * edge;
  return sector(a, in) + twice_area(in, out) + sector(out, b);
}

/// One straight piece, between two planes.
struct Piece {
  std::array<Xyz, 2> ends, normals; ///< both normals point along the current
  Xyz along, across, up;            ///< `across` and `up` are half of the section's size
};

class SweptPath {
public:
  explicit SweptPath(const Coil &coil) : path(*coil.path), place(coil.place) {
    const std::size_t n = path.points.size() - 1;
    const auto direction = [&](const std::size_t piece) {
      const Xyz chord = Xyz{path.points[piece % n + 1]} - Xyz{path.points[piece % n]};
      return chord / norm(chord);
    };
    const auto mitre = [&](const std::size_t point) {
      if (!path.is_closed() && point % n == 0)
        return direction(point == 0 ? 0 : n - 1);
      const Xyz sum = direction(point + n - 1) + direction(point);
      return sum / norm(sum);
    };
    Xyz up = Xyz{path.axis} - dot(Xyz{path.axis}, direction(0)) * direction(0);
    up = up / norm(up);
    for (std::size_t i = 0; i < n; ++i) {
      pieces.push_back({{Xyz{path.points[i]}, Xyz{path.points[i + 1]}},
                        {mitre(i), mitre(i + 1)},
                        direction(i),
                        path.width / 2 * cross(up, direction(i)),
                        path.height / 2 * up});
      check_joints(pieces.back(), i);
      up = up - 2 * dot(up, mitre(i + 1)) * mitre(i + 1);
    }
    if (path.is_closed() && !path.is_round)
      check_twist(up);
  }

  Box box_of(const Piece &piece) const {
    Box box;
    for (const std::size_t end : {0, 1})
      for (const double x : {-1, 1})
        for (const double y : {-1, 1}) {
          const Xyz offset = x * piece.across + y * piece.up;
          box.add(piece.ends[end] + offset + overhang(piece, end, offset) * piece.along);
        }
    box.widen(2 * slack());
    return box;
  }

  /// The share of the piece's current that crosses a triangle.
  double share_through(const Piece &piece, Outline outline) const {
    const auto beyond = [&](const std::size_t end, const Xyz &point) {
      const double distance = dot(point - piece.ends[end], piece.normals[end]);
      return std::abs(distance) < slack() ? 0 : distance;
    };
    // A face that lies in a joint counts for the next piece alone.
    if ((path.is_closed() || &piece != &pieces.back()) &&
        std::all_of(outline.begin(), outline.end(),
                    [&](const Xyz &point) { return beyond(1, point) == 0; }))
      return 0;
    outline = part_within(outline, [&](const Xyz &point) { return beyond(0, point); });
    outline = part_within(outline, [&](const Xyz &point) { return -beyond(1, point); });
    for (Xyz &point : outline)
      point = {{dot(point - piece.ends[0], piece.across) / dot(piece.across, piece.across),
                dot(point - piece.ends[0], piece.up) / dot(piece.up, piece.up), 0}};
    for (int side = 0; side < 4 && !path.is_round; ++side)
      outline = part_within(
          outline, [side](const Xyz &point) { return 1 + (side < 2 ? 1 : -1) * point[side % 2]; });
    double sum = 0;
    for (std::size_t i = 0; i < outline.size(); ++i)
      sum += (path.is_round ? twice_area_in_disc : twice_area)(outline[i],
                                                               outline[(i + 1) % outline.size()]);
    return sum / (2 * (path.is_round ? pi : 4));
  }

  std::vector<Piece> pieces;

private:
  /// A point this near to a joint lies in it.
  double slack() const { return 1e-9 * (path.width + path.height); }

  /// How far along the piece its joint lies from its end, at this offset from the path.
  static double overhang(const Piece &piece, const std::size_t end, const Xyz &offset) {
    return -dot(offset, piece.normals[end]) / dot(piece.along, piece.normals[end]);
  }

  void check_joints(const Piece &piece, const std::size_t index) const {
    const auto shortening = [&](const Xyz &offset) {
      return std::abs(overhang(piece, 0, offset) - overhang(piece, 1, offset));
    };
    const double x = shortening(piece.across), y = shortening(piece.up);
    if (!((path.is_round ? std::hypot(x, y) : x + y) <=
          norm(piece.ends[1] - piece.ends[0]) + slack()))
      throw InputError(fmt::format("{}: its section folds over between the points {} and {} of its "
                                   "path; make the bends wider, or the section smaller",
                                   place, index + 1, index + 2));
  }

  /// A path that leaves its plane can bring the section back turned.
  void check_twist(const Xyz &last_up) const {
    const double angle = std::atan2(dot(last_up, pieces[0].across) / path.width,
                                    dot(last_up, pieces[0].up) / path.height);
    const double twist = std::remainder(angle, path.width == path.height ? pi / 2 : pi);
    if (std::abs(twist) > 1e-7)
      throw InputError(fmt::format("{}: its section comes back turned by {:.2g} degrees, and does "
                                   "not meet itself; give it a radius instead, or mesh the coil",
                                   place, std::abs(twist) * 180 / pi));
  }

  const CoilPath &path;
  std::string place;
};

} // namespace

Eigen::VectorXd path_current(const MeshFaces &faces, const Coil &coil) {
  const SweptPath path(coil);
  std::vector<Box> boxes(faces.faces.size());
  for (std::size_t face = 0; face < boxes.size(); ++face)
    for (const Xyz &corner : faces.corners(face))
      boxes[face].add(corner);
  BoxTree tree(boxes);
  Eigen::VectorXd currents = Eigen::VectorXd::Zero(faces.curl.rows());
  for (const Piece &piece : path.pieces)
    for (const std::size_t face : tree.touching(path.box_of(piece))) {
      const Outline corners = faces.corners(face);
      for (std::size_t i = 2; i < corners.size(); ++i)
        currents[static_cast<Eigen::Index>(face)] +=
            path.share_through(piece, {corners[0], corners[i - 1], corners[i]});
    }
  return currents;
}

} // namespace remanence::internal
