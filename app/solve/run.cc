#include "app/solve/run.h"

#include "app/case/rotor.h"
#include "app/solve/energy_figures.h"
#include "app/solve/loss_checks.h"
#include "app/solve/loss_map.h"
#include "app/solve/loss_table.h"
#include "app/solve/output_folder.h"
#include "app/solve/peak_field.h"
#include "app/solve/progress.h"
#include "app/solve/record_notes.h"
#include "app/solve/rotor_figures.h"
#include "app/solve/settling.h"
#include "app/solve/skin_checks.h"
#include "app/solve/step_checks.h"
#include "app/solve/stop_signals.h"
#include "app/solve/winding_figures.h"
#include "parallel/collective.h"
#include "solver/mesh/read_mesh.h"

#include <fmt/format.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace remanence::internal {
namespace {

/// While it lives, warnings are printed by rank 0 alone, and kept, each once.
class WarningLog {
public:
  WarningLog(std::vector<std::string> &kept, const bool is_root)
      : previous(set_warning_handler([&kept, is_root](const std::string &message) {
          if (std::count(kept.begin(), kept.end(), message) != 0)
            return;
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
        warning_log(record.warnings, is_root) {
    const PhaseTimer timer(record.times, "setup");
    std::optional<Setting> root;
    MeshUse use;
    on_all_ranks(communicator, [&] {
      root = Setting::read(options.case_file, options.overrides);
      input = read_settings(*root, options.case_file);
      use = read_mesh_use(*root, input);
    });
    mesh = read_mesh(input.mesh_source, use, communicator);
    on_all_ranks(communicator, [&] { read_physics(*root, mesh, input); });
    if (input.model.rotor)
      free_rotor(mesh, input, communicator);
    folder.emplace(options.output.empty() ? options.case_file.stem().string() + "-out"
                                          : options.output.string(),
                   record, communicator);
    if (!options.dry_run)
      folder->lock_if_used_before();
    if (!options.resume)
      folder->protect_unfinished_run();
    else if (!folder->has_checkpoint())
      throw InputError(folder->checkpoint().string() +
                       ": there is no checkpoint; check --output, or leave out --resume");
    solver = Solver::create(mesh, input.model, communicator, record.times);
    mesh = Mesh{mesh.name, mesh.dim, mesh.regions, mesh.boundaries, {}, {}, {}, {}};
#ifdef __GLIBC__
    malloc_trim(0); // the mesh's many small blocks are of no use to the long arrays that follow
#endif
    on_all_ranks(communicator, [&] {
      for (unsigned int step = 0; step <= input.n_steps; ++step)
        solver->check(input.loads(input.time(step)), input.time(step));
    });
    on_all_ranks(communicator, [&] { warn_of_missed_peaks(); });
    if (input.settling_tolerance > 0)
      settling.emplace(record);
    if (options.resume)
      resume();
    record.facts = solver->facts();
  }

  void describe() const {
    if (is_root)
      fmt::print("{}: ready, with {} cells, {} unknowns and {} steps; nothing was written\n",
                 input.file.string(), record.facts.n_cells, record.facts.n_unknowns,
                 input.n_steps - n_done());
  }

  bool solve() {
    catch_stop_signals();
    folder->open();
    if (!step_through_time())
      return false;
    if (settling && !record.settled && record.failure.empty())
      record.failure = settling->describe_failure();
    peak.warn_if_impossible();
    warn_of_doubtful_steps(record);
    warn_of_doubtful_losses(record);
    record.facts = solver->facts();
    warn_of_unresolved_conductors(record);
    warn_of_imbalance(record);
    write_summary_and_report();
    if (!record.failure.empty())
      throw ConvergenceError(record.failure);
    if (is_root)
      print_results();
    return true;
  }

private:
  unsigned int n_done() const {
    return static_cast<unsigned int>(record.rows.size());
  }

  void warn_of_missed_peaks() const {
    for (const std::optional<Waveform> &drive : input.drives)
      if (drive)
        drive->check_sampling(input.end_time, input.n_steps);
    for (const std::vector<Waveform> &components : input.applied_B)
      for (const Waveform &component : components)
        component.check_sampling(input.end_time, input.n_steps);
  }

  void resume() {
    solver->resume(folder->checkpoint(), [&](const CheckpointNotes &notes) {
      drop_outputs_lacking_in(notes, folder->checkpoint(), input.model);
      input.steering->restore(notes);
      restore(notes, folder->checkpoint(), record);
      if (settling)
        settling->restore(notes);
      peak.restore(notes);
      folder->restore(notes);
    });
    if (is_root)
      fmt::print(stderr, "resuming after step {} of {}\n", n_done(), input.n_steps);
  }

  void write_checkpoint() {
    const PhaseTimer timer(record.times, "checkpoints");
    update_total_time();
    CheckpointNotes notes;
    if (is_root)
      save(record, notes);
    input.steering->save(notes);
    if (settling)
      settling->save(notes);
    peak.save(notes);
    folder->save(notes);
    solver->save(folder->checkpoint(), std::move(notes));
  }

  void update_total_time() {
    record.times["total"] += std::exchange(stopwatch, {}).seconds();
  }

  /// False if a signal stopped it.
  bool step_through_time() {
    Progress progress(n_done());
    bool is_interrupted = false;
    while (!record.is_complete() && !is_interrupted && take_step()) {
      if (is_root)
        progress.show(record.rows.back(), n_done(), input.n_steps);
      const bool is_last = record.is_complete(), is_periodic = input.checkpoint_every > 0;
      is_interrupted = !is_last && is_asked_to_stop(communicator);
      // A checkpoint of the last step lets a later run go on to a later end.
      if (is_last ? is_periodic || folder->has_checkpoint()
                  : is_interrupted || (is_periodic && n_done() % input.checkpoint_every == 0))
        write_checkpoint();
    }
    progress.finish();
    if (is_interrupted && is_root)
      fmt::print(stderr, "stopped by a signal after step {} of {}; go on with --resume\n", n_done(),
                 input.n_steps);
    return !is_interrupted;
  }

  StepReport solve_step(const unsigned int step) {
    StepReport report = step == 1 ? solver->start(input.loads(0)) : StepReport{true};
    const auto go_on_to = [&](const double time) {
      if (!report.converged)
        return;
      const StepReport earlier = std::exchange(report, solver->advance(time, input.loads(time)));
      report.n_iterations += earlier.n_iterations;
      report.n_cutbacks += earlier.n_cutbacks;
    };
    // A winding's EMF needs two earlier states to be of second order.
    if (step == 1 && !input.model.windings.empty())
      go_on_to(input.time(1) / 2);
    go_on_to(input.time(step));
    return report;
  }

  /// False if it did not converge.
  bool take_step() {
    const unsigned int step = n_done() + 1;
    const auto &adaptivity = input.model.adaptivity;
    const unsigned int n_rehearsed = adaptivity && adaptivity->is_due_for(step)
                                         ? solver->adapt([&] { return solve_step(step); })
                                         : 0;
    Row row{input.time(step), solve_step(step), input.loads(input.time(step)), {}};
    if (!row.report.converged) {
      note_failure(step, row);
      return false;
    }
    row.report.n_iterations += n_rehearsed;
    const PhaseTimer timer(record.times, "output");
    row.observed = solver->observe();
    record.rows.push_back(row);
    if (settling)
      settling->update(solver->circuit_tangent());
    folder->append_step(*solver);
    peak.update(*solver);
    return true;
  }

  void note_failure(const unsigned int step, const Row &row) {
    record.failure =
        fmt::format("{}: step {} of {} (t = {:g} s) did not converge: {}; the last "
                    "relative residual was {:.2g}. "
                    "Earlier steps are in {}. Raise time.steps or "
                    "solver.max_iterations, or check the material there",
                    input.file.string(), step, input.n_steps, row.time, solver->describe_failure(),
                    row.report.residual, folder->path.string());
    if (folder->has_checkpoint())
      record.failure += "; with other solver keys, --resume goes on from the checkpoint";
  }

  void write_summary_and_report() {
    {
      const PhaseTimer timer(record.times, "output");
      if (!record.rows.empty())
        record.pictures.push_back(peak.picture());
      const std::vector<CellField> cells = solver->cell_fields({});
      record.volumes.assign(input.model.regions.size(), 0);
      for (const CellField &cell : cells)
        record.volumes[cell.region] += cell.volume;
      reduce(communicator, MPI_SUM, record.volumes);
      if (auto map = draw_loss_map(record, cells, communicator))
        record.pictures.push_back(std::move(*map));
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    record.peak_memory = reduce(communicator, MPI_MAX, 1024 * static_cast<double>(usage.ru_maxrss));
    update_total_time();
    folder->write_summary_and_report();
  }

  void print_results() const {
    fmt::print("{} steps, {} unknowns, {:.2f} Newton iterations a step, {:.1f} s\n", n_done(),
               record.facts.n_unknowns, record.mean_iterations(), record.times.at("total"));
    if (record.settled)
      fmt::print("{}\n", settled_text(record));
    fmt::print("{}",
               loss_text(record) + rotor_text(record) + energy_text(record) + winding_text(record));
    fmt::print("Report: {}\n", absolute(folder->path / "report.html").lexically_normal().string());
  }

  Stopwatch stopwatch;
  MPI_Comm communicator;
  bool is_root;
  Case input;
  Mesh mesh;
  Record record{input, mesh};
  WarningLog warning_log;
  std::unique_ptr<Solver> solver;
  std::optional<OutputFolder> folder;
  std::optional<Settling> settling;
  PeakField peak{record, communicator};
};

} // namespace

bool solve_case(const SolveOptions &options, MPI_Comm communicator) {
  Run run(options, communicator);
  if (!options.dry_run)
    return run.solve();
  run.describe();
  return true;
}

} // namespace remanence::internal
