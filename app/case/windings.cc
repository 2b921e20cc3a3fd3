#include "app/case/windings.h"

#include "app/case/keys.h"
#include "app/case/rotor.h"
#include "material/core/names.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

namespace remanence::internal {

const std::vector<std::string> connection_words = {"star", "delta", "separate"};

namespace {

WindingPlan read_plan(const Setting &setting, const Case &settings) {
  if (settings.mesh_source.dim == 3)
    setting.fail("a winding in slots needs a planar or axisymmetric model; in 3D use [coils]");
  setting.allow_only(keys_of("windings"));
  return {setting, settings.model.n_sectors};
}

/// The currents of the next sector must have the sign that its field has.
void check_sector_sign(const Setting &root, const Setting &setting, const WindingPlan &plan) {
  const std::string wanted = plan.sign_of_next_sector > 0 ? "periodic" : "antiperiodic";
  for (const Setting &boundary : root.entries_of("boundaries"))
    if (const auto pair = periodic_key(boundary); pair && pair->key() != wanted)
      setting.fail(fmt::format("the {} slots in the mesh make this winding {}, but the boundary {} "
                               "is {}; change that, or check slots, poles and mesh.sectors",
                               plan.n_meshed_slots, wanted, quote(boundary.key()), pair->key()));
}

bool is_open_terminal(const Setting &setting) {
  return setting.is_text() && lower_case(setting.text()) == "open";
}

class WindingReader {
public:
  WindingReader(const Setting &setting, const Mesh &mesh, Case &result)
      : setting(setting), mesh(mesh), result(result), plan(read_plan(setting, result)) {}

  void read() {
    winding.name = setting.key();
    winding.first = result.model.coils.size();
    for (const char letter : plan.phases)
      winding.phases.emplace_back(1, letter);
    read_connection();
    read_terminals();
    require_distinct_slots();
    for (std::size_t k = 0; k < winding.size(); ++k)
      result.model.coils.push_back(read_phase(k));
    result.drives.insert(result.drives.end(), terminals.begin(), terminals.end());
    result.model.windings.push_back(winding);
    result.winding_plans.push_back(plan);
  }

private:
  bool is_joined() const { return winding.connection != Polyphase::Connection::separate; }

  void read_connection() {
    if (winding.size() > 1 && !setting.find("connection"))
      setting.fail(R"(say how its phases are joined: connection = "star", "delta" or "separate")");
    if (const auto word = setting.find("connection"))
      winding.connection = static_cast<Polyphase::Connection>(word->choice(connection_words));
    if (is_joined() && winding.size() < 3)
      setting.at("connection").fail(R"(this needs three phases or more; write "separate")");
  }

  void read_terminals() {
    const auto current = setting.find("current"), voltage = setting.find("voltage");
    if (current.has_value() == voltage.has_value())
      setting.fail(R"(give this winding either current or voltage; voltage = "open" leaves its )"
                   "terminals open");
    const Setting &drive = current ? *current : *voltage;
    const Column column = current ? Column{"current", "A"} : Column{"voltage", "V"};
    terminals.resize(winding.size());
    if (drive.is_table() && !drive.find("file"))
      read_balanced_set(drive, column);
    else
      read_waveforms(drive, column);
    for (std::optional<Waveform> &terminal : terminals) {
      winding.has_voltage.push_back(voltage && terminal);
      if (voltage && terminal)
        terminal->prepare_integrals(result.end_time, result.time(1));
    }
    if (is_joined() && current)
      require_no_net_current(drive);
    if (is_joined() &&
        std::count(winding.has_voltage.begin(), winding.has_voltage.end(), true) == 1)
      drive.fail(R"(one terminal alone can carry no current; feed another, or write "open")");
  }

  void read_waveforms(const Setting &drive, const Column &column) {
    const bool is_for_all = winding.size() == 1 || is_open_terminal(drive) ||
                            (!drive.is_list() && !drive.is_text() && !drive.is_table() &&
                             drive.quantity(column.unit) == 0);
    const std::vector<Setting> items =
        is_for_all ? std::vector<Setting>(winding.size(), drive) : drive.items();
    if (items.size() != winding.size())
      drive.fail(fmt::format("give a waveform for each of the {} terminals, or a balanced set "
                             "such as {{ rms = 10, frequency = 50 }}",
                             winding.size()));
    for (std::size_t k = 0; k < items.size(); ++k)
      if (!is_open_terminal(items[k]))
        terminals[k].emplace(items[k], column);
  }

  void read_balanced_set(const Setting &drive, const Column &column) {
    const auto n = static_cast<double>(winding.size());
    std::vector<std::pair<std::string, double>> peak_per = {{"peak", 1}, {"rms", std::sqrt(2)}};
    if (column.name == "voltage" && winding.size() >= 3)
      peak_per.emplace_back("line_rms", std::sqrt(2) / (2 * std::sin(pi / n)));
    std::vector<std::string> keys = {"frequency", "phase"};
    std::vector<double> peaks;
    for (const auto &[key, factor] : peak_per) {
      keys.push_back(key);
      if (const auto size = drive.find(key))
        peaks.push_back(factor * size->quantity(column.unit, Range::at_least(0)));
    }
    drive.allow_only(keys_of("A balanced set"));
    drive.allow_only(keys); // of which this drive may lack one
    if (peaks.size() != 1)
      drive.fail(
          fmt::format("give exactly one of {}", fmt::join(keys.begin() + 2, keys.end(), ", ")));
    const double frequency = drive.at("frequency").quantity("Hz");
    const double phase = drive.find("phase") ? drive.at("phase").quantity("rad") : 0;
    const double lag = winding.size() == 2 ? pi / 2 : 2 * pi / n;
    for (std::size_t k = 0; k < winding.size(); ++k)
      terminals[k].emplace(drive, peaks[0], frequency, phase - lag * static_cast<double>(k));
  }

  void require_no_net_current(const Setting &drive) const {
    constexpr double rounding = 1e-6; // of the peak, as in a table of seven figures
    double peak = 0, worst = 0, worst_time = 0;
    for (unsigned int step = 0; step <= result.n_steps; ++step) {
      double net = 0;
      for (const std::optional<Waveform> &terminal : terminals) {
        const double current = terminal ? (*terminal)(result.time(step)) : 0;
        peak = std::max(peak, std::abs(current));
        net += current;
      }
      if (std::abs(net) > std::abs(worst)) {
        worst = net;
        worst_time = result.time(step);
      }
    }
    if (std::abs(worst) > rounding * peak)
      drive.fail(fmt::format("at t = {:g} s these add up to {:g} A, which has no way back; make "
                             "them cancel, or for a star with a neutral wire write connection = "
                             "\"separate\"",
                             worst_time, worst));
  }

  std::vector<unsigned int> regions_of(const std::size_t layer, const std::size_t slot) const {
    const Setting given = setting.at("regions");
    std::vector<unsigned int> regions;
    try {
      regions = find_regions(given, plan.regions[layer][slot], mesh);
    } catch (const InputError &error) {
      throw InputError(fmt::format("{} (slot {} of the {} that slots and mesh.sectors ask for)",
                                   error.what(), slot + 1, plan.n_meshed_slots));
    }
    for (const unsigned int region : regions)
      if (result.model.regions[region].conductor)
        given.fail(quote(mesh.regions[region].name) +
                   " has a conductivity, but a winding is stranded; remove that, or make each "
                   "solid turn one of [coils]");
    return regions;
  }

  /// Layers may share a region, but slots may not.
  void require_distinct_slots() const {
    std::map<unsigned int, std::size_t> slot_of;
    for (std::size_t layer = 0; layer < plan.layers.size(); ++layer)
      for (std::size_t slot = 0; slot < plan.n_meshed_slots; ++slot)
        if (plan.layers[layer][slot].sign != 0)
          for (const unsigned int region : regions_of(layer, slot))
            if (slot_of.emplace(region, slot).first->second != slot)
              setting.at("regions").fail(quote(mesh.regions[region].name) +
                                         " is in two slots; give each slot a region of its own");
  }

  double read_resistance(const std::size_t phase) const {
    if (!winding.is_voltage_driven() && !winding.is_delta() && !setting.find("resistance"))
      return 0;
    const std::vector<Setting> items = setting.at("resistance").items();
    if (items.size() != 1 && items.size() != winding.size())
      setting.at("resistance")
          .fail(fmt::format("give one for all phases, or one for each of the {}", winding.size()));
    return items[phase % items.size()].quantity("ohm", Range::at_least(0));
  }

  /// What is in series with a phase: in a delta, the difference between its two terminals.
  VoltSeconds source_of(const std::size_t phase) const {
    if (!(winding.is_delta() ? winding.is_voltage_driven() : winding.has_voltage[phase]))
      return {};
    return [start = terminals[phase],
            end = winding.is_delta() ? terminals[winding.next(phase)] : std::nullopt,
            steering = result.steering,
            coil = winding.first + phase](const double from, const double to) {
      return (start ? start->integral(from, to) : 0) - (end ? end->integral(from, to) : 0) +
             steering->volt_seconds(coil, from, to);
    };
  }

  Coil read_phase(const std::size_t phase) const {
    Coil coil;
    coil.name = winding.name + "." + winding.phases[phase];
    for (const Coil &other : result.model.coils)
      if (other.name == coil.name)
        setting.fail("its phase " + quote(coil.name) + " has the name of a coil; rename one");
    coil.place = setting.place();
    coil.leader = winding.first + phase;
    coil.turns = plan.turns_in_series(plan.phases[phase]);
    for (std::size_t layer = 0; layer < plan.layers.size(); ++layer)
      for (std::size_t slot = 0; slot < plan.n_meshed_slots; ++slot)
        if (const double turns = plan.turns_of(plan.phases[phase], layer, slot); turns != 0)
          coil.slots.push_back({regions_of(layer, slot), turns});
    coil.resistance = read_resistance(phase);
    if (const auto inductance = setting.find("end_inductance"))
      coil.end_inductance = inductance->quantity("H", Range::at_least(0));
    coil.volt_seconds = source_of(phase);
    return coil;
  }

  const Setting &setting;
  const Mesh &mesh;
  Case &result;
  WindingPlan plan;
  Polyphase winding;
  std::vector<std::optional<Waveform>> terminals; ///< none for an open one
};

} // namespace

std::vector<std::string> slot_names(const Setting &root, const Case &settings) {
  std::vector<std::string> names;
  for (const Setting &setting : root.entries_of("windings")) {
    const WindingPlan plan = read_plan(setting, settings);
    for (const std::vector<std::string> &layer : plan.regions)
      names.insert(names.end(), layer.begin(), layer.end());
  }
  return names;
}

void read_windings(const Setting &root, const Mesh &mesh, Case &result) {
  for (const Setting &setting : root.entries_of("windings")) {
    WindingReader(setting, mesh, result).read();
    check_sector_sign(root, setting, result.winding_plans.back());
  }
}

} // namespace remanence::internal
