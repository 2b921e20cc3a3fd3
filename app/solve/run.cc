#include "app/solve/run.h"

#include "app/solve/field_picture.h"
#include "app/solve/history_file.h"
#include "app/solve/progress.h"
#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/io/text_file.h"
#include "plugin/collective.h"
#include "plugin/output/field_files.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// While it lives, warnings are printed by rank 0 alone, and kept.
class WarningLog {
public:
  WarningLog(std::vector<std::string> &kept, const bool is_root)
      : previous(set_warning_handler([&kept, is_root](const std::string &message) {
          kept.push_back(message);
          if (is_root)
            fmt::print(stderr, "warning: {}\n", message);
        })) {}
  WarningLog(const WarningLog &) = delete;
  WarningLog &operator=(const WarningLog &) = delete;
  ~WarningLog() { set_warning_handler(previous); }

private:
  WarningHandler previous;
};

class Run {
public:
  Run(const SolveOptions &options, MPI_Comm communicator)
      : communicator(communicator), is_root(rank_of(communicator) == 0),
        folder(options.output.empty() ? options.case_file.stem().string() + "-out"
                                      : options.output.string()),
        warning_log(record.warnings, is_root) {
    const PhaseTimer timer(record.times, "setup");
    std::optional<Setting> root;
    on_all_ranks(communicator, [&] {
      root = Setting::read(options.case_file, options.overrides);
      input = read_settings(*root, options.case_file);
    });
    mesh = read_mesh(input.mesh_source, communicator);
    on_all_ranks(communicator, [&] { read_physics(*root, mesh, input); });
    solver = Solver::create(mesh, input.model, communicator, record.times);
    mesh = Mesh{mesh.name, mesh.dim, mesh.regions, mesh.boundaries, {}, {}, {}, {}};
    on_all_ranks(communicator, [&] {
      for (unsigned int step = 0; step <= input.n_steps; ++step)
        solver->check(input.loads(input.time(step)), input.time(step));
    });
    record.facts = solver->facts();
    on_all_ranks(communicator, [&] { warn_of_missed_peaks(); });
  }

  void describe() const {
    if (is_root)
      fmt::print("{}: ready, with {} cells, {} unknowns and {} steps; nothing was written\n",
                 input.file.string(), record.facts.n_cells, record.facts.n_unknowns, input.n_steps);
  }

  void solve() {
    on_root(communicator, [&] { open_output(); });
    step_through_time();
    warn_of_impossible_fields();
    write_summary_and_report();
    if (!record.failure.empty())
      throw ConvergenceError(record.failure);
    if (is_root)
      print_results();
  }

private:
  void warn_of_missed_peaks() const {
    for (const std::optional<Waveform> &drive : input.drives)
      if (drive)
        drive->check_sampling(input.end_time, input.n_steps);
    for (const std::vector<Waveform> &components : input.applied_B)
      for (const Waveform &component : components)
        component.check_sampling(input.end_time, input.n_steps);
  }

  void warn_of_impossible_fields() const {
    double largest = 0;
    unsigned int region = 0;
    for (const CellField &cell : peak_fields)
      if (const double J = std::hypot(cell.B[0] - mu0 * cell.H[0], cell.B[1] - mu0 * cell.H[1],
                                      cell.B[2] - mu0 * cell.H[2]);
          J > largest && input.materials[cell.region].law != "linear") {
        largest = J;
        region = cell.region;
      }
    const std::string message = text_of_largest(communicator, largest,
                                                "in " + quote(input.model.regions[region].name) +
                                                    " " + impossible_polarisation(largest));
    if (reduce(communicator, MPI_MAX, largest) > largest_real_polarisation)
      warn(message);
  }

  /// Earlier results go only now, when the input has passed and the folder has proved writable.
  void open_output() {
    std::error_code error;
    create_directories(folder, error);
    if (error)
      throw InputError(fmt::format("{}: cannot make this folder ({}); give --output a writable one",
                                   folder.string(), error.message()));
    write_text(folder / ".writable", "yes\n");
    history.emplace(folder / "history.csv", input);
    for (const char *name : {".writable", "summary.json", "report.html", "lines.csv"})
      remove(folder / name, error);
    FieldFiles::remove_from(folder);
  }

  void step_through_time() {
    FieldFiles field_files(folder, mesh, communicator);
    Progress progress;
    const StepReport start = solver->start(input.loads(0));
    for (unsigned int step = 1; step <= input.n_steps; ++step) {
      Row row{input.time(step), start, input.loads(input.time(step)), {}};
      if (start.converged)
        row.report = solver->advance(row.time, row.loads);
      if (!row.report.converged) {
        note_failure(step, row);
        break;
      }
      if (step == 1) {
        row.report.n_iterations += start.n_iterations;
        row.report.n_cutbacks += start.n_cutbacks;
      }
      const PhaseTimer timer(record.times, "output");
      row.observed = solver->observe();
      record.rows.push_back(row);
      on_root(communicator, [&] {
        history->append(row);
        progress.show(row, step, input.n_steps);
      });
      const bool is_frame =
          step == input.n_steps || (input.fields_every > 0 && step % input.fields_every == 0);
      if (is_frame && input.fields_every > 0)
        field_files.write(step, row.time, solver->cell_fields());
      if (is_frame && !input.model.lines.empty())
        append_lines(row.time);
      if (step == 1 || row.observed.B_squared > record.rows[peak_row].observed.B_squared) {
        peak_row = step - 1;
        peak_fields = solver->cell_fields();
      }
    }
    progress.finish();
  }

  void append_lines(const double time) {
    const auto lines = solver->lines();
    on_root(communicator, [&] {
      const std::filesystem::path file = folder / "lines.csv";
      const std::string text = lines_csv(input, time, lines, !exists(file));
      if (!(std::ofstream(file, std::ios::app) << text << std::flush))
        throw InputError(file.string() +
                         ": cannot write this file; give --output a folder with room");
    });
  }

  void note_failure(const unsigned int step, const Row &row) {
    record.failure = fmt::format("{}: step {} of {} (t = {:g} s) did not converge: {}; the last "
                                 "relative residual was {:.2g}. "
                                 "Earlier steps are in {}. Raise time.steps or "
                                 "solver.max_iterations, or check the material there",
                                 input.file.string(), step, input.n_steps, row.time,
                                 solver->describe_failure(), row.report.residual, folder.string());
  }

  void write_summary_and_report() {
    {
      const PhaseTimer timer(record.times, "output");
      const auto draw = [&](const std::vector<CellField> &cells, const char *when, const Row &row) {
        record.pictures.push_back(draw_field(
            input, cells, fmt::format("At the {}, t = {:g} s", when, row.time), communicator));
      };
      if (!record.rows.empty())
        draw(peak_fields, "peak", record.rows[peak_row]);
      if (record.failure.empty() && peak_row + 1 < record.rows.size())
        draw(solver->cell_fields(), "end", record.rows.back());
    }
    record.facts = solver->facts();
    record.times["total"] = stopwatch.seconds();
    on_root(communicator, [&] {
      write_text(folder / "summary.json", summary_json(record));
      write_text(folder / "report.html", report_html(record));
    });
  }

  void print_results() const {
    fmt::print("{} steps, {} unknowns, {:.2f} Newton iterations a step, {:.1f} s\n", input.n_steps,
               record.facts.n_unknowns, record.mean_iterations(), record.times.at("total"));
    for (unsigned int region = 0; region < input.model.regions.size(); ++region)
      if (input.model.has_memory(region))
        fmt::print("Hysteresis loss in {}: {:.5g} J\n", input.model.regions[region].name,
                   record.loss(region));
    fmt::print("Report: {}\n", absolute(folder / "report.html").lexically_normal().string());
  }

  Stopwatch stopwatch;
  MPI_Comm communicator;
  bool is_root;
  std::filesystem::path folder;
  Case input;
  Mesh mesh;
  Record record{input, mesh};
  WarningLog warning_log;
  std::unique_ptr<Solver> solver;
  std::optional<HistoryFile> history;
  std::size_t peak_row = 0;
  std::vector<CellField> peak_fields;
};

} // namespace

void solve_case(const SolveOptions &options, MPI_Comm communicator) {
  Run run(options, communicator);
  if (options.dry_run)
    run.describe();
  else
    run.solve();
}

} // namespace remanence::internal
