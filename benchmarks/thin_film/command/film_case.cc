#include "benchmarks/thin_film/command/film_case.h"

#include "material/core/plausibility.h"
#include "material/core/validation.h"
#include "material/io/material_file.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence::film {
namespace {

using internal::Setting;

constexpr std::size_t max_points = std::size_t{1} << 23U; // of all films at all stages

class Reader {
public:
  Reader(const Setting &root, std::filesystem::path folder)
      : root(root), folder(std::move(folder)) {}

  FilmCase read() && {
    root.allow_only({"format", "units", "geometry", "period", "modes", "keeper", "films", "drive",
                     "levels", "sense"});
    root.check_format("case");
    if (const auto units = root.find("units"); units && units->choice({"si", "mil-oersted"}) == 1)
      result.units = {"mil", "Oe", "Oe", "G", 25.4e-6, 1e-4 / mu0, 1e-4};
    problem.is_cylindrical = root.at("geometry").choice({"flat", "cylindrical"}) == 1;
    problem.period = length(root.at("period"), Range::above(0));
    if (const auto modes = root.find("modes")) {
      problem.n_modes = modes->count(8, 1U << 20U);
      if ((problem.n_modes & (problem.n_modes - 1)) != 0)
        modes->fail("give a power of two, such as 1024 or 65536");
    }
    if (const auto keeper = root.find("keeper"))
      problem.keeper = level(*keeper);
    for (const Setting &film : root.at("films").entries())
      read_film(film);
    if (problem.films.empty() || problem.films.size() > 64)
      root.at("films").fail("give from 1 to 64 films, each under [films.NAME]");
    read_drive(root.at("drive"));
    for (const Setting &line : root.entries_of("levels"))
      result.levels.emplace_back(
          line.key(), length(line, problem.is_cylindrical ? Range::at_least(0) : Range::any()));
    for (const Setting &winding : root.entries_of("sense"))
      result.windings.emplace_back(winding.key(), conductors(winding));
    const std::size_t n_films = problem.films.size();
    if (problem.n_points() * std::max((n_films + result.levels.size()) * result.drives.size(),
                                      n_films * n_films / 4) >
        max_points)
      root.fail("more than 8 million points over all films, levels and stages; lower modes");
    return std::move(result);
  }

private:
  static double scaled(const Setting &setting, const std::string &unit, const double bare,
                       const Range &range) {
    const bool is_bare = !setting.is_text() || internal::parse_number(setting.text());
    return setting.quantity(unit, range) * (is_bare ? bare : 1);
  }
  double length(const Setting &setting, const Range &range = Range::any()) const {
    return scaled(setting, "m", result.units.length, range);
  }
  double field(const Setting &setting, const Range &range = Range::any()) const {
    return scaled(setting, "A/m", result.units.field, range);
  }
  double level(const Setting &setting) const {
    return length(setting, problem.is_cylindrical ? Range::above(0) : Range::any());
  }

  Span span(const Setting &setting) const {
    const std::vector<Setting> ends = setting.items();
    if (ends.size() != 2 || !(length(ends[0]) < length(ends[1])) ||
        std::max(-length(ends[0]), length(ends[1])) > 0.500001 * problem.period)
      setting.fail("give [from, to], rising, within half a period of x = 0");
    return {length(ends[0]), length(ends[1])};
  }

  Value::Columns table(const Setting &setting, const Column &value, const double bare) const {
    Value::Columns columns = setting.table({{"x", "m"}, value});
    for (std::size_t row = 0; setting.is_list() && row < columns[0].size(); ++row) {
      const std::vector<Setting> cells = setting.items()[row].items();
      columns[0][row] = length(cells[0]);
      columns[1][row] = scaled(cells[1], value.unit, bare, Range::any());
    }
    if (columns[0].size() < 2)
      setting.fail("give two or more rows");
    setting.locating_errors([&] { internal::require_rising("x", {"x", "m"}, columns[0]); });
    return columns;
  }

  void check_clear_of_layers(const Setting &setting, const double at) const {
    if (at == problem.keeper || std::any_of(problem.films.begin(), problem.films.end(),
                                            [&](const Film &film) { return film.level == at; }))
      setting.fail("a film or the keeper is at this level already; move it");
  }

  void read_film(const Setting &setting) {
    const bool has_law = setting.find("material").has_value();
    setting.allow_only(
        has_law ? std::vector<std::string>{"level", "thickness", "extent", "zones", "material"}
                : std::vector<std::string>{"level", "thickness", "extent", "zones", "material",
                                           "Js", "Hk", "bias", "reversed"});
    Film film;
    film.level = problem.is_cylindrical || setting.find("level") ? level(setting.at("level")) : 0;
    check_clear_of_layers(setting, film.level);
    const Setting thickness = setting.at("thickness");
    if (thickness.is_list() || thickness.is_table()) {
      film.thickness_table = table(thickness, {"thickness", "m"}, result.units.length);
      if (*std::min_element(film.thickness_table[1].begin(), film.thickness_table[1].end()) < 0)
        thickness.fail("a thickness is negative; use 0 for a gap");
    } else {
      film.thickness = length(thickness, Range::above(0));
      if (film.thickness > problem.period / 4)
        thickness.fail("this is no thin film beside the period; check its unit");
    }
    if (has_law)
      read_law(setting.at("material"), film);
    else
      read_rotation(setting, film);
    for (const Setting &zone :
         setting.find("zones") ? setting.at("zones").items() : std::vector<Setting>()) {
      zone.allow_only(has_law ? std::vector<std::string>{"x", "thickness"}
                              : std::vector<std::string>{"x", "thickness", "Hk"});
      Zone &added = film.zones.emplace_back(Zone{span(zone.at("x"))});
      if (const auto own = zone.find("thickness"))
        added.thickness = length(*own, Range::at_least(0));
      if (const auto own = zone.find("Hk"))
        added.Hk = field(*own, Range::above(0));
    }
    if (const auto extent = setting.find("extent"))
      film.zones.insert(film.zones.end(), {{{-problem.period, span(*extent).from}, 0.0},
                                           {{span(*extent).to, problem.period}, 0.0}});
    problem.films.push_back(film);
    result.film_names.push_back(setting.key());
  }

  void read_law(const Setting &material, Film &film) const {
    film.law = material.is_table() ? internal::build_material(material).law
                                   : material.locating_errors([&, name = material.text()] {
                                       return internal::find_material(name, folder).law;
                                     });
    material.locating_errors([&] { film.law->check_components(1); });
  }

  void read_rotation(const Setting &setting, Film &film) const {
    film.Ms = scaled(setting.at("Js"), "T", result.units.flux, Range::above(0)) / mu0;
    if (mu0 * film.Ms > internal::largest_real_polarisation)
      setting.at("Js").fail("no real material has this; check its unit");
    film.Hk = field(setting.at("Hk"), Range::above(0));
    if (const auto bias = setting.find("bias"))
      film.bias = field(*bias);
    if (const auto reversed = setting.find("reversed"))
      film.reversed = span(*reversed);
  }

  std::vector<Conductor> conductors(const Setting &list) const {
    std::vector<Conductor> all;
    for (const Setting &setting : list.items()) {
      setting.allow_only({"height", "radius", "x", "width", "turns"});
      const bool is_loop = setting.find("radius").has_value();
      if (is_loop == setting.find("height").has_value())
        setting.fail("give a height for a wire or a strap, or a radius for a loop");
      if (is_loop ? !problem.is_cylindrical : problem.is_cylindrical && problem.keeper)
        setting.fail(is_loop
                         ? "a loop needs cylindrical films; give a height"
                         : "inside a cylindrical keeper only loops can be solved; give a radius");
      Conductor conductor{is_loop,
                          is_loop ? level(setting.at("radius")) : length(setting.at("height"))};
      if (is_loop || !problem.is_cylindrical)
        check_clear_of_layers(setting, conductor.level);
      else if (std::any_of(problem.films.begin(), problem.films.end(), [&](const Film &film) {
                 return film.level >= std::abs(conductor.level);
               }))
        setting.fail("this conductor cuts through a tube; raise it above the radius");
      conductor.x = setting.find("x") ? length(setting.at("x")) : 0;
      conductor.width = setting.find("width") ? length(setting.at("width"), Range::at_least(0)) : 0;
      conductor.turns = setting.find("turns") ? setting.at("turns").quantity("") : 1;
      all.push_back(conductor);
    }
    return all;
  }

  void read_drive(const Setting &drive) {
    drive.allow_only(
        {"conductors", "current", "saturated_width", "uniform_field", "field_table", "steps"});
    const auto current = drive.find("current"), width = drive.find("saturated_width"),
               uniform = drive.find("uniform_field");
    if (drive.find("conductors").has_value() != (current || width) || (current && width))
      drive.fail(
          "conductors need either a current or a saturated_width, and those need conductors");
    if (current || width)
      problem.conductors = conductors(drive.at("conductors"));
    if (const auto tabulated = drive.find("field_table"))
      problem.field_table = table(*tabulated, {"H", "A/m"}, result.units.field);
    if (width)
      result.saturated_width = length(*width, Range::at_least(0));
    if (const auto steps = drive.find("steps"))
      result.n_steps = steps->count(1, 10000);

    const std::vector<double> currents =
        current ? current->quantities("A") : std::vector<double>{0};
    std::vector<double> fields;
    for (const Setting &item : uniform ? uniform->items() : std::vector<Setting>())
      fields.push_back(field(item));
    fields.resize(std::max<std::size_t>(fields.size(), 1));
    if (currents.empty() ||
        (currents.size() != fields.size() && std::min(currents.size(), fields.size()) > 1))
      drive.fail("current and uniform_field list different numbers of stages; give one value, or "
                 "one for each stage");
    for (std::size_t stage = 0; stage < std::max(currents.size(), fields.size()); ++stage)
      result.drives.push_back({currents[stage % currents.size()], fields[stage % fields.size()]});
  }

  const Setting &root;
  std::filesystem::path folder;
  FilmCase result;
  Problem &problem = result.problem;
};

} // namespace

FilmCase read_film_case(const internal::Setting &root, const std::filesystem::path &folder) {
  return Reader(root, folder).read();
}

} // namespace remanence::film
