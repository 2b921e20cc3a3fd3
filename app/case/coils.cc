#include "app/case/coil_shapes.h"

#include "app/case/conductors.h"
#include "app/case/keys.h"
#include "app/case/windings.h"
#include "material/core/names.h"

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
    coil.volt_seconds = [waveform, steering = input.steering, index = coil.leader](double from,
                                                                                   double to) {
      return waveform.integral(from, to) + steering->volt_seconds(index, from, to);
    };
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
    std::vector<std::string> keys = keys_of("coils");
    for (const std::string &key : mesh.dim == 2 ? keys_of("A coil in 2D") : shape_keys(setting))
      keys.push_back(key);
    setting.allow_only(keys);

    Coil coil;
    coil.name = setting.key();
    coil.place = setting.place();
    coil.leader = result.model.coils.size();
    coil.turns = setting.at("turns").quantity("", Range::above(0));
    if (mesh.dim == 2)
      read_sides(setting, mesh, coil);
    else
      read_shape(setting, mesh, coil);
    check_solid_sides(setting, coil, result.model);
    result.drives.push_back(read_drive(setting, all, result, coil));
    result.model.coils.push_back(coil);
  }
  const auto output = root.find("output"), emf = output ? output->find("emf") : std::nullopt;
  result.model.wants_emf = (emf ? emf->flag() : root.find("rotor").has_value()) && !all.empty();
  read_windings(root, mesh, result);
}

} // namespace remanence::internal
