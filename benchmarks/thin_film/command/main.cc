#include "app/exit_status.h"
#include "benchmarks/thin_film/command/results.h"

#include <CLI/CLI.hpp>

namespace {

using namespace remanence;
using namespace remanence::film;

/// The series has to resolve the field of the nearest conductor.
void warn_if_unresolved(const Problem &problem, const std::string &place) {
  for (const Conductor &conductor : problem.conductors)
    for (const Film &film : problem.films)
      if (std::abs(conductor.level -
                   (conductor.is_loop || !problem.is_cylindrical ? film.level : 0)) <
          2 * problem.spacing())
        return warn(place + ": a conductor is less than two points away from a film; raise modes");
}

void solve(const std::filesystem::path &file, const std::filesystem::path &folder,
           const std::vector<std::string> &overrides) {
  const internal::Setting root = internal::Setting::read(file, overrides);
  const FilmCase input = read_film_case(root, file.parent_path());
  warn_if_unresolved(input.problem, root.place());
  Solver solver(input.problem);
  Results results(input);
  try {
    Drive last;
    for (Drive drive : input.drives) {
      if (input.saturated_width)
        drive.current = root.at("drive").at("saturated_width").locating_errors([&] {
          return solver.saturate(*input.saturated_width, drive.uniform_field);
        });
      for (unsigned int step = 1; !input.saturated_width && step <= input.n_steps; ++step) {
        const double share = static_cast<double>(step) / input.n_steps;
        solver.solve({last.current + share * (drive.current - last.current),
                      last.uniform_field + share * (drive.uniform_field - last.uniform_field)});
      }
      results.add(solver, last = drive);
    }
  } catch (const ConvergenceError &error) {
    if (!results.is_empty())
      results.write(folder);
    throw ConvergenceError(root.place() + ": " + error.what());
  }
  results.write(folder);
}

int run(const int argc, char **argv) {
  CLI::App app("Demagnetising fields in thin films, by Fourier series", "remanence-film");
  app.set_version_flag("--version", REMANENCE_VERSION);
  std::filesystem::path file, folder;
  std::vector<std::string> overrides;
  app.add_option("case", file, "The case file, in TOML")->required()->type_name("FILE");
  app.add_option("--output", folder, "Folder for the results [CASE-out]")->type_name("DIR");
  app.add_option("--set", overrides, "Override one key, as in modes=4096")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  } catch (const CLI::ParseError &error) {
    std::cerr << "error: " << error.what() << "; see --help\n";
    return internal::exit_bad_input;
  }
  return internal::exit_status_of([&] {
    solve(file, folder.empty() ? file.stem().string() + "-out" : folder.string(), overrides);
  });
}

} // namespace

int main(int argc, char **argv) {
  return internal::guarded_main(run, argc, argv);
}
