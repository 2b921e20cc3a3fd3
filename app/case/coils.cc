#include "app/case/case.h"

#include "app/case/conductors.h"
#include "material/core/names.h"
#include "material/core/small_vector.h"

#include <algorithm>

namespace remanence::internal {
namespace {

void read_sides(const Setting &setting, const Mesh &mesh, Coil &coil) {
  std::vector<unsigned int> used;
  for (const auto &[key, side] :
       {std::pair("forward", &coil.forward), std::pair("backward", &coil.backward)})
    for (const Setting &item : setting.find(key) ? setting.at(key).items() : std::vector<Setting>())
      for (const unsigned int region : find_regions(item, item.name(), mesh)) {
        if (std::count(used.begin(), used.end(), region) != 0)
          item.fail(quote(item.name()) + " is in this coil twice; keep one");
        used.push_back(region);
        side->push_back(region);
      }
  if (used.empty())
    setting.fail("this coil has no regions; add forward = [\"name\"], and backward for its return");
}

CoilShape read_shape(const Setting &setting) {
  CoilShape shape{};
  if (const auto centre = setting.find("centre"))
    shape.centre = read_position(*centre, 3);
  shape.axis = setting.find("axis") ? read_direction(setting.at("axis"), 3) : Position{0, 0, 1};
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

std::optional<Waveform> read_drive(const Setting &setting, const std::vector<Setting> &all,
                                   const Case &input, Coil &coil) {
  const auto current = setting.find("current"), voltage = setting.find("voltage"),
             series = setting.find("in_series_with");
  if (current.has_value() + voltage.has_value() + series.has_value() != 1)
    setting.fail("give this coil exactly one of current, voltage and in_series_with");
  if ((voltage && !input.model.is_solid(coil)) || setting.find("resistance"))
    coil.resistance = setting.at("resistance").quantity("ohm", Range::at_least(0));
  if (current)
    return Waveform(*current, {"current", "A"});
  if (voltage) {
    Waveform waveform(*voltage, {"voltage", "V"});
    waveform.prepare_integrals(input.end_time, input.time(1));
    coil.volt_seconds = [waveform](double from, double to) { return waveform.integral(from, to); };
    return waveform;
  }
  std::vector<std::string> names(all.size());
  std::transform(all.begin(), all.end(), names.begin(),
                 [](const Setting &other) { return other.key(); });
  coil.leader = series->one_of(names);
  if (all[coil.leader].find("in_series_with"))
    series->fail("name the coil that has the current or the voltage");
  return std::nullopt;
}

} // namespace

void read_coils(const Setting &root, const Mesh &mesh, Case &result) {
  const std::vector<Setting> all = root.entries_of("coils");
  for (const Setting &setting : all) {
    std::vector<std::string> keys = {"turns", "current", "voltage", "resistance", "in_series_with"};
    if (mesh.dim == 2)
      keys.insert(keys.end(), {"forward", "backward"});
    else
      keys.insert(keys.end(), {"centre", "axis", "x_axis", "inner_radius", "outer_radius", "height",
                               "straight"});
    setting.allow_only(keys);
    if (const auto voltage = setting.find("voltage"); voltage && mesh.dim == 3)
      voltage->fail("in 3D a coil is driven by its current; give that instead");

    Coil coil;
    coil.name = setting.key();
    coil.leader = result.model.coils.size();
    coil.turns = setting.at("turns").quantity("", Range::above(0));
    if (mesh.dim == 2)
      read_sides(setting, mesh, coil);
    else
      coil.shape = read_shape(setting);
    check_solid_sides(setting, coil, result.model);
    result.drives.push_back(read_drive(setting, all, result, coil));
    result.model.coils.push_back(coil);
  }
}

} // namespace remanence::internal
