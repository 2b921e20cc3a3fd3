#include "app/case/coil_shapes.h"

#include "app/case/keys.h"
#include "material/core/small_vector.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

constexpr std::size_t max_path_points = 10'000;

Position read_axis(const Setting &setting) {
  return setting.find("axis") ? read_direction(setting.at("axis"), 3) : Position{0, 0, 1};
}

CoilShape read_racetrack(const Setting &setting) {
  CoilShape shape{};
  if (const auto centre = setting.find("centre"))
    shape.centre = read_position(*centre, 3);
  shape.axis = read_axis(setting);
  const Vector<3> axis{shape.axis};
  Vector<3> first{std::abs(axis[0]) > 0.9 ? Position{0, 1, 0} : Position{1, 0, 0}};
  if (const auto given = setting.find("x_axis"))
    first.entries = read_direction(*given, 3);
  first = first - dot(first, axis) * axis;
  if (norm(first) < 1e-6)
    setting.at("x_axis").fail("it is parallel to axis; give a direction across it");
  shape.x_axis = ((1 / norm(first)) * first).entries;
  shape.inner_radius = setting.at("inner_radius").quantity("m", Range::at_least(0));
  shape.outer_radius = setting.at("outer_radius").quantity("m", Range::above(shape.inner_radius));
  shape.height = setting.at("height").quantity("m", Range::above(0));
  if (const auto straight = setting.find("straight")) {
    const Position lengths = read_position(*straight, 2);
    if (std::min(lengths[0], lengths[1]) < 0)
      straight->fail("give two lengths of 0 or more");
    shape.straight = {lengths[0], lengths[1]};
  }
  return shape;
}

std::vector<Position> read_points(const Setting &list, const double section) {
  const std::vector<Setting> items = list.items();
  if (items.size() < 2 || items.size() > max_path_points || !items[0].is_list())
    list.fail(fmt::format("give 2 to {} points, as in [[0, 0, -1], [0, 0, 1]]", max_path_points));
  const auto coincide = [&](const Position &a, const Position &b) {
    return norm(Vector<3>{a} - Vector<3>{b}) < 1e-6 * section;
  };
  std::vector<Position> points;
  for (const Setting &item : items) {
    points.push_back(read_position(item, 3));
    if (points.size() > 1 && coincide(points.back(), points.end()[-2]))
      list.fail(fmt::format("its points {} and {} are the same; remove one", points.size() - 1,
                            points.size()));
  }
  if (coincide(points.back(), points.front()))
    points.back() = points.front();
  return points;
}

CoilPath read_path(const Setting &setting) {
  CoilPath path{};
  path.is_round = setting.find("radius").has_value();
  if (path.is_round == (setting.find("width") || setting.find("height")))
    setting.fail("give its section either a radius, or a width and a height");
  const auto length = [&](const char *key) {
    return setting.at(key).quantity("m", Range::above(0));
  };
  path.width = path.is_round ? 2 * length("radius") : length("width");
  path.height = path.is_round ? path.width : length("height");
  path.points = read_points(setting.at("path"), path.width + path.height);

  const Vector<3> first = Vector<3>{path.points[1]} - Vector<3>{path.points[0]};
  const auto sine = [&](const Position &axis) {
    return norm(cross(first, Vector<3>{axis})) / norm(first);
  };
  path.axis = read_axis(setting);
  if (path.is_round && setting.find("axis"))
    setting.at("axis").fail("a round section has no direction; remove it");
  if (path.is_round && sine(path.axis) < 0.5)
    path.axis = {1, 0, 0};
  if (sine(path.axis) < 1e-6)
    setting.fail("its path starts along its axis; give as axis the direction of its height there");
  const auto leaves_plane = [&](const Position &point) {
    return std::abs(point[2] - path.points[0][2]) > 1e-6 * path.height;
  };
  if (path.width != path.height && !setting.find("axis") &&
      std::any_of(path.points.begin(), path.points.end(), leaves_plane))
    setting.fail("its path does not lie across z, so its height may point several ways; give as "
                 "axis the direction of its height at the start");
  return path;
}

CoilVolume read_volume(const Setting &setting, const Mesh &mesh) {
  CoilVolume volume{{}, std::nullopt, read_axis(setting)};
  for (const Setting &item : setting.at("regions").items())
    for (const unsigned int region : find_regions(item, item.name(), mesh))
      volume.regions.push_back(region);
  if (volume.regions.empty())
    setting.at("regions").fail("list the regions that the winding fills");
  if (!setting.find("from") && !setting.find("to"))
    return volume;
  if (const auto axis = setting.find("axis"))
    axis->fail("from and to give the sense of the current already; remove it");
  const auto end = [&](const char *key) {
    return find_group(setting.at(key), setting.at(key).name(), mesh, mesh.boundaries);
  };
  volume.ends = {end("from"), end("to")};
  return volume;
}

} // namespace

std::vector<std::string> shape_keys(const Setting &setting) {
  if (setting.find("path"))
    return keys_of("A path in 3D");
  if (setting.find("regions"))
    return keys_of("A meshed coil in 3D");
  std::vector<std::string> keys = keys_of("A round coil in 3D");
  keys.insert(keys.end(), {"path", "regions"}); // so that a slip in either gets its suggestion
  return keys;
}

void read_shape(const Setting &setting, const Mesh &mesh, Coil &coil) {
  if (setting.find("path"))
    coil.path = read_path(setting);
  else if (setting.find("regions"))
    coil.volume = read_volume(setting, mesh);
  else
    coil.shape = read_racetrack(setting);
}

} // namespace remanence::internal
