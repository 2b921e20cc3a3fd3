#include "app/case/keys.h"
#include "app/exit_status.h"
#include "app/fit/fit_command.h"
#include "app/hand_over.h"
#include "app/new/new_command.h"
#include "app/point/loop_command.h"
#include "app/point/materials_command.h"
#include "app/solve/command.h"
#include "material/core/names.h"
#include "material/io/material_file.h"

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
  command->add_flag("--resume", options.resume, "Go on from the checkpoint in the output folder");
  command->add_flag("--dry-run", options.dry_run, "Check the case and its mesh, and write nothing");
  command->add_flag("--independent", options.is_independent,
                    "Run alone, though srun or mpirun started several tasks");
  return command;
}

CLI::App *add_new(CLI::App &app, NewOptions &options) {
  CLI::App *const command = app.add_subcommand("new", "Write a commented case for a mesh");
  command->add_option("mesh", options.mesh, "A Gmsh .geo or .msh")->required()->type_name("FILE");
  command->add_option("--geometry", options.geometry, "Axisymmetric has x as the radius [planar]")
      ->transform(CLI::IsMember({"planar", "axisymmetric", "3d"}, CLI::ignore_case));
  command->add_option("--unit", options.unit, "Of the mesh's coordinates, as in mm [m]");
  command->add_option("--output", options.output, "Write the case here, not to standard output")
      ->type_name("TOML");
  return command;
}

template <typename Options>
std::vector<CLI::Option *> add_table_options(CLI::App &command, Options &options) {
  return {command.add_option("--columns", options.columns,
                             "Headings to use instead of the file's, as in \"H (Oe), B (kG)\""),
          command
              .add_option("--decimal", options.decimal,
                          "The decimal mark, if the file leaves it in doubt")
              ->check(CLI::IsMember({".", ","}))};
}

CLI::App *add_loop(CLI::App &app, LoopOptions &options) {
  CLI::App *const command =
      app.add_subcommand("loop", "Drive a material round a loop or along a path");
  command->add_option("material", options.material, "A material file or a built-in name")
      ->required();
  CLI::Option *const path =
      command->add_option("--path", options.path, "A table of H or B, with or without time")
          ->type_name("CSV");
  for (CLI::Option *const option : add_table_options(*command, options.table))
    option->needs(path);
  CLI::Option *const amplitude =
      command
          ->add_option("--amplitude", options.amplitude, "Peak H, in A/m or with a unit, as in 5Oe")
          ->type_name("H")
          ->excludes(path);
  CLI::Option *const peak_B =
      command->add_option("--peak-b", options.peak_B, "Drive B instead, to this peak, as in 1.5T")
          ->type_name("B")
          ->excludes(path)
          ->excludes(amplitude);
  command->add_option("--angle", options.angle, "Of the field, from the material's first axis [0]")
      ->type_name("DEG")
      ->excludes(path);
  command->add_option("--cycles", options.n_cycles, "After the initial curve [2, or until settled]")
      ->check(CLI::Range(1, 1000))
      ->excludes(path);
  CLI::Option *const rate =
      command->add_option("--rate", options.rate, "dH/dt of a triangular wave, as in 96e6Oe/s")
          ->excludes(path)
          ->excludes(peak_B);
  command
      ->add_option("--frequency", options.frequency, "Of a sine; with neither, the field is slow")
      ->excludes(path)
      ->excludes(rate);
  command->add_flag("--rotating", options.is_rotating, "Turn a field of constant size in the plane")
      ->excludes(path)
      ->excludes(rate);
  command->add_option("--set", options.overrides, "Change one parameter")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command->add_option("--output", options.output, "Write every point")->type_name("CSV");
  command->add_option("--plot", options.plot, "Draw the loop")->type_name("SVG");
  command->add_option("--units", options.units, "Of the text, CSV and plot [si]")
      ->transform(CLI::IsMember({"si", "gaussian"}, CLI::ignore_case));
  command->add_flag("--json", options.json, "Print the figures as JSON, always in SI");
  return command;
}

void add_data_options(CLI::App &command, DataOptions &options) {
  add_table_options(command, options);
  command
      .add_option("--coercivity", options.coercivity,
                  "Intrinsic, at the last point of a normal curve")
      ->type_name("H");
  command.add_option("--volume", options.volume,
                     "Of a sample whose moment was measured, as in 10.6mm3");
  command
      .add_option("--demagnetising", options.demagnetising_factor,
                  "The sample's factor, from 0 to 1")
      ->type_name("N");
  command.add_option("--where", options.where, "Read only the rows with this value, as in T=25")
      ->type_name("COLUMN=VALUE")
      ->allow_extra_args(false);
}

void add_loss_options(CLI::App &command, FitOptions &options) {
  command.add_option("--loss", options.losses, "One figure, as in \"2.7 W/kg at 1.5 T and 50 Hz\"")
      ->type_name("FIGURE")
      ->allow_extra_args(false);
  command
      .add_option("--frequency", options.data.frequencies,
                  "Of files that do not say: one, or one for each")
      ->type_name("F")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_option("--turns", options.data.turns, "Of a ring core's primary and secondary")
      ->type_name("N1,N2")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_option("--section", options.data.section, "Of the ring's iron, as in 120mm2");
  command.add_option("--path-length", options.data.path_length, "Round the ring, as in 0.31m");
  command
      .add_option("--shunt", options.data.shunt,
                  "If the current was recorded as the voltage across one")
      ->type_name("OHM");
}

CLI::App *add_fit(CLI::App &app, FitOptions &options) {
  CLI::App *const command =
      app.add_subcommand("fit", "Make a material from loops, a normal curve or a data sheet");
  command
      ->add_option("data", options.data.files,
                   "Tables, instrument files, data sheets in TOML, or a material to convert")
      ->transform([](const std::string &name) { return with_built_in_spelling(name); })
      ->required();
  command
      ->add_option("--law", options.law,
                   "stop, jiles-atherton, hodgdon, hodgdon-isoperm or hodgdon-uniaxial")
      ->transform(lower_case)
      ->required();
  command->add_option("--output", options.output, "The material file to write")->type_name("TOML");
  command->add_option("--plot", options.plot, "Draw the data and the model")->type_name("SVG");
  command->add_flag("--json", options.json, "Print the parameters and errors as JSON");
  command->add_option("--form", options.form, "Jiles-Atherton: standard or 1992");
  command->add_option("--anhysteretic", options.anhysteretic,
                      "Jiles-Atherton: langevin, tanh, planar, table or general");
  command->add_option("--set,--fix", options.fixed, "Hold one parameter at a value")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command->add_option("--bounds", options.bounds, "Keep one parameter in a range")
      ->type_name("KEY=LOW:HIGH")
      ->allow_extra_args(false);
  command->add_option("--angles", options.angles, "Each file's direction in degrees, as in 0,90")
      ->delimiter(',')
      ->allow_extra_args(false);
  command->add_option("--skip-loop", options.skipped_loops, "Leave out these loops, counted from 1")
      ->delimiter(',')
      ->allow_extra_args(false);
  command
      ->add_option("--max-field", options.largest_field, "Leave out the points beyond this field")
      ->type_name("H");
  command->add_flag("--reference-points", options.by_reference_points,
                    "Meet the largest loop's tip, Br, Hc and slopes, not its every point");
  add_loss_options(*command, options);
  add_data_options(*command, options.data);
  return command;
}

CLI::App *add_construct(CLI::App &app, ConstructOptions &options) {
  CLI::App *const command =
      app.add_subcommand("construct", "Make loops from a normal curve and a coercivity");
  command->add_option("curve", options.data.files, "A table of H and B")->required()->expected(1);
  command
      ->add_option("--amplitudes", options.amplitudes,
                   "Of the loops, as in 100,1kA/m; five by default")
      ->delimiter(',')
      ->allow_extra_args(false);
  command->add_option("--output", options.output, "Write the loops here, not to standard output")
      ->type_name("CSV");
  command->add_option("--plot", options.plot, "Draw them")->type_name("SVG");
  add_data_options(*command, options.data);
  return command;
}

int run(const int argc, char **argv) {
  CLI::App app("Magnetostatics with hysteresis", "remanence");
  app.ignore_case()->option_defaults()->ignore_case();
  app.set_version_flag("--version", REMANENCE_VERSION);
  app.require_subcommand(1);
  NewOptions new_options;
  const CLI::App *const new_case = add_new(app, new_options);
  SolveOptions solve_options;
  const CLI::App *const solve = add_solve(app, solve_options);
  LoopOptions loop_options;
  const CLI::App *const loop = add_loop(app, loop_options);
  FitOptions fit_options;
  const CLI::App *const fit = add_fit(app, fit_options);
  ConstructOptions construct_options;
  const CLI::App *const construct = add_construct(app, construct_options);
  std::string material_name;
  bool lists_laws = false;
  CLI::App *const materials =
      app.add_subcommand("materials", "List or print the built-in materials");
  materials->add_flag("--laws", lists_laws, "Print the parameters of every law")
      ->excludes(materials->add_option("name", material_name, "A built-in material, or a law"));
  const CLI::App *const keys = app.add_subcommand("keys", "Print every key of a case file");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  } catch (const CLI::ParseError &error) {
    const bool has_command = !app.get_subcommands().empty();
    std::cerr << "error: "
              << (has_command ? error.what()
                              : "start with new, solve, loop, fit, construct, materials or keys")
              << "; see --help\n";
    return exit_bad_input;
  }
#ifdef REMANENCE_WITH_SOLVER
  if (solve->parsed())
    return solve_command(solve_options);
  if (new_case->parsed())
    return exit_status_of([&] { new_command(new_options); });
#else
  if (solve->parsed() || new_case->parsed())
    return hand_over_to_solver(argv);
#endif
  remanence::set_warning_handler(
      [](const std::string &message) { std::cerr << "warning: " << with_flags(message) << '\n'; });
  return exit_status_of([&] {
    if (loop->parsed())
      loop_command(loop_options);
    else if (fit->parsed())
      fit_command(fit_options);
    else if (construct->parsed())
      construct_command(construct_options);
    else if (keys->parsed())
      std::cout << case_key_reference();
    else if (lists_laws)
      print_parameter_reference();
    else
      materials_command(material_name);
  });
}

} // namespace

int main(int argc, char **argv) {
  return guarded_main(run, argc, argv);
}
