#include "benchmarks/thin_film/command/results.h"

#include "app/report/escape.h"
#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::film {

using namespace internal;

Results::Results(const FilmCase &input)
    : input(input), polarisation{"Polarisation along x", "x (" + input.units.length_name + ")",
                                 "J (" + input.units.flux_name + ")"},
      fields{"Field along x", polarisation.x_label, "H (" + input.units.field_name + ")"} {
  const Units &units = input.units;
  std::vector<std::string> headings = {"stage", "x_" + units.length_name};
  for (const std::string &name : input.film_names)
    headings.insert(headings.end(),
                    {name + ".applied_H_" + units.field_suffix, name + ".H_" + units.field_suffix,
                     name + ".J_" + units.flux_name});
  for (const auto &[name, level] : input.levels)
    headings.push_back(name + ".films_H_" + units.field_suffix);
  table = csv_header(headings);
}

void Results::draw(Plot &plot, const std::string &name, const Profile &values,
                   const double unit) const {
  Series &series = plot.series.emplace_back(
      Series{input.drives.size() > 1 ? fmt::format("{}, stage {}", name, stages.size()) : name});
  for (std::size_t p = 0; p < values.size(); ++p)
    series.add(input.problem.x(p) / input.units.length, values[p] / unit);
}

void Results::add(const Solver &solver, const Drive &drive) {
  const Units &units = input.units;
  Json &stage = stages.emplace_back(
      Json{{"current_A", drive.current}, {"uniform_field_A_per_m", drive.uniform_field}});
  fmt::print("Stage {}: {:.6g} A\n", stages.size(), drive.current);
  std::vector<std::pair<Profile, double>> columns;
  for (std::size_t f = 0; f < input.film_names.size(); ++f) {
    const std::string &name = input.film_names[f];
    const FilmProfiles film = solver.film(f);
    const auto [lowest, highest] = std::minmax_element(film.M.begin(), film.M.end());
    const double peak = mu0 * (-*lowest > *highest ? *lowest : *highest);
    Json &entry = stage["films"][name] = {{"peak_J_T", peak}, {"stable", !film.unstable}};
    fmt::print("  {}: peak J {:.5g} {}", name, peak / units.flux, units.flux_name);
    if (!input.problem.films[f].law) {
      entry.update(
          {{"saturated_width_m", film.saturated_width}, {"readout_length_m", film.readout_length}});
      fmt::print(", saturated over {0:.4g} {2}, read-out length {1:.4g} {2}",
                 film.saturated_width / units.length, film.readout_length / units.length,
                 units.length_name);
    }
    fmt::print("\n");
    if (film.unstable)
      warn(fmt::format("stage {}: the balance of torques in {} is unstable between x = {:.4g} and "
                       "{:.4g} {}, so the film would "
                       "switch there; widen its reversed domain, or lower the drive",
                       stages.size(), quote(name), film.unstable->from / units.length,
                       film.unstable->to / units.length, units.length_name));
    columns.insert(
        columns.end(),
        {{film.applied_H, units.field}, {film.H, units.field}, {film.M, units.flux / mu0}});
    draw(polarisation, name, film.M, units.flux / mu0);
    draw(fields, "applied at " + name, film.applied_H, units.field);
    draw(fields, "in " + name, film.H, units.field);
  }
  for (const auto &[name, level] : input.levels) {
    columns.emplace_back(solver.field_at(level), units.field);
    draw(fields, "the films' at " + name, columns.back().first, units.field);
  }
  for (const auto &[name, winding] : input.windings) {
    const double linkage = solver.linkage(winding);
    const bool is_whole = input.problem.is_cylindrical;
    stage["sense"][name][is_whole ? "linkage_Wb" : "linkage_Wb_per_m"] = linkage;
    if (drive.current != 0)
      stage["sense"][name][is_whole ? "mutual_inductance_H" : "mutual_inductance_H_per_m"] =
          linkage / drive.current;
    fmt::print("  {}: the films link {:.5g} {}\n", name, linkage, is_whole ? "Wb" : "Wb/m");
  }
  for (std::size_t p = 0; p < input.problem.n_points(); ++p) {
    std::vector<double> row = {static_cast<double>(stages.size()),
                               input.problem.x(p) / units.length};
    for (const auto &[values, unit] : columns)
      row.push_back(values[p] / unit);
    table += csv_row(row);
  }
}

void Results::write(const std::filesystem::path &folder) const {
  std::error_code ignored; // write_text reports a missing folder
  create_directories(folder, ignored);
  write_text(folder / "profile.csv", table);
  write_text(folder / "profile.svg", to_svg({polarisation, fields}));
  write_text(folder / "summary.json", to_text({{"version", REMANENCE_VERSION},
                                               {"converged", stages.size() == input.drives.size()},
                                               {"modes", input.problem.n_modes},
                                               {"stages", stages}}));
  fmt::print("Results: {}\n", folder.string());
}

} // namespace remanence::film
