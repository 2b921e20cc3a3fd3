#include "app/exit_status.h"
#include "app/solve/command.h"

#include <CLI/CLI.hpp>

namespace {

using namespace remanence::internal;

CLI::App *add_solve(CLI::App &app, SolveOptions &options) {
  CLI::App *const command = app.add_subcommand("solve", "Solve a case; also runs under mpirun");
  command->add_option("case", options.case_file, "The case file, in TOML")
      ->required()
      ->type_name("FILE");
  command->add_option("--output", options.output, "Folder for the results [CASE-out]")
      ->type_name("DIR");
  command->add_option("--set", options.overrides, "Override one key, as in time.steps=50")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command->add_flag("--dry-run", options.dry_run, "Check the case and its mesh, and write nothing");
  return command;
}

int run(const int argc, char **argv) {
  CLI::App app("Magnetostatics with hysteresis", "remanence");
  app.set_version_flag("--version", REMANENCE_VERSION);
  app.require_subcommand(1);
  SolveOptions solve_options;
  add_solve(app, solve_options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  } catch (const CLI::ParseError &error) {
    std::cerr << "error: " << error.what() << "; see --help\n";
    return exit_bad_input;
  }
  return solve_command(solve_options);
}

} // namespace

int main(int argc, char **argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception &error) {
    std::cerr << "error: stopped unexpectedly: " << error.what() << '\n';
    return exit_not_converged;
  }
}
