#include "benchmarks/robustness/cases.h"

#include "benchmarks/robustness/coils.h"
#include "benchmarks/robustness/conductors.h"
#include "benchmarks/robustness/materials.h"
#include "benchmarks/robustness/surroundings.h"
#include "benchmarks/robustness/waves.h"
#include "material/io/material_file.h"

#include <remanence/constants.h>

#include <nlohmann/json.hpp>

namespace remanence::benchmarks {
namespace {

// Of small_core.geo, in metres.
constexpr double limb_width = 0.01, iron_length = 0.06;

/// Earlier seeds stay the cases that they are.
constexpr unsigned int first_seed_of_machines = 2301;

class CaseWriter {
public:
  CaseWriter(const unsigned int seed, std::filesystem::path meshes)
      : dice(seed), meshes(std::move(meshes)),
        n_periods(dice["periods"].one_of<double>({1, 1, 1.25, 1.5, 2})),
        frequency(dice["frequency"].scale(1, 5000)), end_time(rounded(n_periods / frequency)) {
    drawn.seed = seed;
    drawn.geometry =
        dice["geometry"].one_of<std::string>({"planar", "planar", "axisymmetric", "3d"});
    drawn.order = dice["order"].count(1, 2);
    drawn.n_steps = dice["steps"].count(8, 30);
    drawn.level = rounded(dice["level"].scale(0.03, 5));
    drawn.drive =
        dice["drive"].one_of<std::string>({"current", "current", is_solid() ? "current" : "voltage",
                                           is_solid() ? "field" : "voltage", "field"});
    iron = draw_material(dice["material"], dim(), frequency);
    drawn.material = iron.material;
    conductors = draw_conductors(seed, drawn.geometry, iron, frequency);
    turns = conductors.of_windings.empty() ? 100 : 1;
    wave = draw_wave(dice["wave"], end_time, drawn.n_steps, n_periods);
    drawn.wave = wave.kind;
  }

  DrawnCase write() {
    if (drawn.seed >= first_seed_of_machines && drawn.geometry == "planar")
      add_machine();
    else if (drawn.drive != "field")
      add_wound_core();
    else if (draw_open_space(drawn.seed))
      add_open_shell();
    else if (!is_solid() && dice["is ball"].chance(0.5))
      add_ball();
    else
      add_bracket();
    add("[materials.iron]\n{}", internal::to_toml(iron.material));
    if (settling)
      add("[time]\n{}", settling->time);
    else
      add("[time]\nend = {}\nsteps = {}\n", end_time, drawn.n_steps);
    drawn.toml = fmt::format("# Seed {}: a {} under a {} ({}) of {} times saturation.\n",
                             drawn.seed, drawn.device, drawn.drive, drawn.wave, drawn.level) +
                 drawn.toml;
    return drawn;
  }

private:
  bool is_solid() const { return drawn.geometry == "3d"; }
  unsigned int dim() const { return is_solid() ? 3 : 2; }

  template <typename... Arguments>
  void add(fmt::format_string<Arguments...> lines, Arguments &&...arguments) {
    drawn.toml += "\n" + fmt::format(lines, std::forward<Arguments>(arguments)...);
  }

  void add_mesh(const std::string &script, const std::string &parameters) {
    add("[mesh]\nfile = {}\ngeometry = \"{}\"\nunit = \"mm\"\norder = {}\n"
        "parameters = {{ {}, quadrilaterals = {:d} }}\n",
        nlohmann::json((meshes / script).string()).dump(), drawn.geometry, drawn.order, parameters,
        dice["has quadrilaterals"].chance(0.5));
  }

  void add_grid(const double gap, const std::string &more = "") {
    add_mesh("small_core.geo",
             fmt::format("n = {}, solid = {:d}, gap = {}{}", (is_solid() ? 2 : 4) / drawn.order,
                         is_solid(), gap, more));
  }

  void add_regions(const std::vector<std::string> &of_iron,
                   const std::vector<std::string> &of_air) {
    const bool has_memory = iron.material.law != "linear" && iron.material.law != "curve";
    std::string keys =
        has_memory && dice["is magnetised"].chance(0.1)
            ? fmt::format(", magnetised = [{}, 1{}]", rounded(dice["magnetised"].between(-1, 1)),
                          is_solid() ? ", 0.3" : "")
            : "";
    keys += draw_texture(drawn.seed, drawn.geometry, iron.material, has_memory && keys.empty());
    keys += conductors.of_iron;
    const std::string entry = keys.empty() ? "\"iron\"" : "{ material = \"iron\"" + keys + " }";
    add("[regions]\n");
    for (const std::string &region : of_iron)
      drawn.toml += region + " = " + entry + "\n";
    for (const std::string &region : of_air)
      drawn.toml += region + " = \"air\"\n";
  }

  void add_wound_core() {
    const auto gap = dice["gap"].one_of<double>({0, 0.05, 0.5}); // mm
    drawn.device = gap > 0 ? "gapped core" : "closed core";
    const DrawnWinding winding = is_solid() ? draw_winding(drawn.seed, turns) : DrawnWinding();
    if (winding.has_voltage)
      drawn.drive = "voltage";
    add_grid(gap > 0 ? gap : 0.5, winding.parameters);
    if (gap > 0)
      add_regions({"limb", "bracket", "foot"}, {"gap", "air"});
    else
      add_regions({"limb", "bracket", "foot", "gap"}, {"air"});
    if (!conductors.of_windings.empty())
      for (const std::string winding : {"primary", "secondary"})
        drawn.toml += winding + " = { material = \"air\"" + conductors.of_windings + " }\n";
    add("[boundaries]\nmiddle = \"flux-normal\"\nsides = \"flux-parallel\"\n{}",
        is_solid() ? "back = \"flux-parallel\"\n" : "");

    const double current = (iron.H_sat * iron_length + iron.B_sat * 1e-3 * gap / mu0) / turns;
    add("[coils.primary]\n{}",
        is_solid() ? winding.keys : fmt::format("turns = {}\nforward = \"primary\"\n", turns));
    const double area =
        drawn.geometry == "planar" ? limb_width : (is_solid() ? 1 : pi) * limb_width * limb_width;
    add_drive(current, turns * area * iron.B_sat);
    if (!is_solid())
      add_secondary(2 * pi * frequency * (turns * area * iron.B_sat) / current);
  }

  /// A ring turns in a wound stator of the same iron, or in an applied field.
  void add_machine() {
    drawn.device = "machine";
    const bool is_wound = drawn.drive != "field";
    const bool is_sector = is_wound && conductors.of_iron.empty() && dice["is sector"].chance(0.5);
    add_mesh("small_machine.geo", fmt::format("size = 2, quadrants = {}, gap = {}, uneven = 1",
                                              is_sector ? 1 : 4, dice["air gap"].count(0, 2)));
    if (is_wound)
      add_regions({"ring", "stator"}, {"hub", "rotor_air", "stator_air"});
    else
      add_regions({"ring"}, {"hub", "rotor_air", "stator_air", "stator", "go", "return"});
    add("[rotor]\nregions = [\"hub\", \"ring\", \"rotor_air\"]\nangle = \"{} * t\"\n",
        rounded(2 * pi * frequency * dice["speed"].between(-1, 1)));
    if (!is_wound)
      return add("[boundaries]\nouter.B = [0, {}]\n", wave.as_toml(applied_peak(1.0 / 3)));
    add("[boundaries]\nouter = \"flux-parallel\"\n{}",
        is_sector ? "last.antiperiodic = \"first\"\n" : "");
    constexpr double n_turns = 100, path = 0.04, gaps = 0.004, yoke = 0.005;
    add("[coils.phase]\nturns = {}\nforward = \"go\"\n{}", n_turns,
        is_sector ? "" : "backward = \"return\"\n");
    add_drive((iron.H_sat * path + iron.B_sat * gaps / mu0) / n_turns, n_turns * yoke * iron.B_sat);
  }

  /// From the current and the linkage that saturate the core.
  void add_drive(const double current, const double linkage) {
    const double reactance = 2 * pi * frequency * linkage / current;
    if (drawn.drive == "current") {
      drawn.toml += "current = " + wave.as_toml(drawn.level * current) + "\n";
    } else {
      const double resistance =
          dice["is ideal"].chance(0.15) ? 0 : reactance * dice["resistance"].scale(1e-3, 10);
      const double voltage = linkage / wave.peak_of_integral() + resistance * current;
      if (drawn.device != "machine") // its rotor keeps no period
        settling = draw_settling(drawn.seed, frequency, drawn.n_steps,
                                 drawn.level * reactance * current, resistance * current);
      if (settling)
        drawn.wave = "settling";
      drawn.toml += fmt::format("resistance = {}\nvoltage = {}\n", rounded(resistance),
                                settling ? settling->voltage : wave.as_toml(drawn.level * voltage));
    }
  }

  void add_secondary(const double reactance) {
    add("[coils.secondary]\nturns = {}\nforward = \"secondary\"\n{}\n", turns,
        dice["is loaded"].chance(0.25)
            ? fmt::format("voltage = 0\nresistance = {}",
                          rounded(reactance * dice["load"].scale(0.01, 100)))
            : "current = 0");
  }

  /// The peak of an applied field, for a body with this demagnetising factor.
  double applied_peak(const double factor) const {
    return drawn.level * (factor * iron.B_sat + (1 - factor) * mu0 * iron.H_sat);
  }

  void add_ball() {
    drawn.device = "ball";
    add_mesh("ball.geo", fmt::format("n = {}", drawn.order == 1 ? 5 : 3));
    add_regions({"ball"}, {"air"});
    add("[boundaries]\naxis = \"flux-parallel\"\nequator = \"flux-normal\"\nouter.B = [0, {}]\n",
        wave.as_toml(applied_peak(drawn.geometry == "planar" ? 1.0 / 2 : 1.0 / 3)));
  }

  void add_open_shell() {
    drawn.device = "open shell";
    // Curved hexahedra would make it many times dearer than any other case.
    drawn.order = is_solid() && dice["has quadrilaterals"].chance(0.5) ? 1 : drawn.order;
    add_mesh("shell.geo",
             is_solid() ? "solid = 1, cuts = 3, size = 0.7, bore = 0.7" : "cuts = 2, size = 0.3");
    add_regions({"shell"}, {"core", "air"});
    add("[boundaries]\nx0 = \"flux-parallel\"\ny0 = \"flux-normal\"\n{}outer.open = true\n"
        "outer.B = [0, {}{}]\n",
        is_solid() ? "z0 = \"flux-parallel\"\n" : "", wave.as_toml(applied_peak(1.0 / 3)),
        is_solid() ? ", 0" : "");
  }

  /// Off the axis the field has two waves, and so it turns.
  void add_bracket() {
    drawn.device = "bracket";
    add_grid(5);
    add_regions({"bracket"}, is_solid() ? std::vector<std::string>{"limb", "foot", "gap", "air"}
                                        : std::vector<std::string>{"limb", "foot", "gap", "air",
                                                                   "primary", "secondary"});
    const double peak = applied_peak(1.0 / 3);
    const std::string across =
        drawn.geometry == "axisymmetric"
            ? "0"
            : draw_wave(dice["wave across"], end_time, drawn.n_steps, n_periods)
                  .as_toml(peak * dice["share across"].between(0, 1));
    add("[boundaries]\n{}", is_solid() ? "back = \"flux-parallel\"\n" : "");
    drawn.toml +=
        fmt::format("round.B = [{}, {}{}]\n", across, wave.as_toml(peak), is_solid() ? ", 0" : "");
  }

  Dice dice;
  std::filesystem::path meshes;
  double n_periods, frequency, end_time;
  DrawnMaterial iron{};
  DrawnConductors conductors;
  double turns = 0;
  Wave wave;
  std::optional<DrawnSettling> settling;
  DrawnCase drawn;
};

} // namespace

DrawnCase draw_case(const unsigned int seed, const std::filesystem::path &meshes) {
  return CaseWriter(seed, meshes).write();
}

} // namespace remanence::benchmarks
