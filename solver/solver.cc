#include "solver/solver.h"

#include "parallel/collective.h"
#include "parallel/int_limit.h"
#include "parallel/solution_transfer.h"
#include "solver/discretisation.h"
#include "solver/field_problem.h"
#include "solver/physics/circuits.h"
#include "solver/refinement.h"
#include "solver/results/energy.h"
#include "solver/results/failure.h"
#include "solver/results/induced_voltages.h"
#include "solver/results/observer.h"
#include "solver/results/stall_watch.h"

#include <remanence/checkpoint.h>

#include <deal.II/base/multithread_info.h>
#include <deal.II/distributed/tria.h>

namespace remanence::internal {
namespace {

/// What is built anew on each state of the mesh.
template <int dim>
struct Stage {
  Stage(const Space<dim> &space, History<dim> &history, PhaseTimes &times, StallWatch &stalls)
      : equations(space, history, times), observer(space, equations.materials, equations.coils,
                                                   equations.conductors, equations.rotor),
        problem(equations, [this](const TimeStep &step) { advance_results(step); }) {
    problem.before_residual = [&stalls] { stalls.count_residual(); };
    if (space.model.wants_energy)
      energy.emplace(space, equations.materials, equations.coils, observer.all_losses());
    problem.before_commit = [this, &times](const TimeStep &step) {
      const PhaseTimer timer(times, "output");
      if (energy)
        energy->measure(step);
    };
  }

  void advance_results(const TimeStep &step) {
    observer.advance(step);
    if (energy)
      energy->advance(step, equations.surroundings(equations.materials.potential), equations.rotor);
  }

  void save(CheckpointNotes &notes) const {
    problem.save(notes);
    observer.save(notes);
    if (energy)
      energy->save(notes);
  }
  void restore(const CheckpointNotes &notes, const std::vector<DofVector> &vectors) {
    problem.restore(notes, vectors);
    observer.restore(notes);
    if (!equations.space.model.wants_energy) // an older checkpoint has none to go on from
      energy.reset();
    if (energy)
      energy->restore(notes);
  }

  Equations<dim> equations;
  Observer<dim> observer;
  FieldProblem<dim> problem;
  std::optional<Energy<dim>> energy;
};

/// A mesh that grows by less than this in one pass has settled.
constexpr double least_growth = 1.1;

template <typename Pointee>
std::vector<Pointee *> pointers_to(std::vector<DofVector> &vectors) {
  std::vector<Pointee *> pointers(vectors.size());
  for (std::size_t i = 0; i < vectors.size(); ++i)
    pointers[i] = &vectors[i];
  return pointers;
}

template <int dim>
class Magnetostatics final : public Solver {
public:
  Magnetostatics(const Mesh &whole_mesh, const Model &model, MPI_Comm communicator,
                 PhaseTimes &times)
      : times(times), stalls(model), grid(whole_mesh, model, communicator),
        space(checked(grid.make_space())),
        stage(std::in_place, *space, grid.history, times, stalls) {}

  void check(const Loads &loads, const double time) const override {
    stage->equations.check(loads, time);
  }
  StepReport start(const Loads &loads) override {
    stalls.begin_step(0);
    const StepReport report = stage->problem.start(loads);
    note_linkages(report, 0);
    return report;
  }
  StepReport advance(const double time, const Loads &loads) override {
    stalls.begin_step(time);
    const StepReport report = stage->problem.advance(time, loads);
    note_linkages(report, time);
    if (grid.model.wants_inductances && report.converged && !stage->problem.is_rehearsing)
      inductances = stage->equations.inductances();
    return report;
  }

  unsigned int adapt(const std::function<StepReport()> &take_step) override {
    unsigned int n_iterations = 0;
    for (unsigned int pass = 0; pass < Adaptivity::deepest_level; ++pass) {
      CheckpointNotes notes;
      stage->save(notes);
      std::vector<DofVector> vectors = stage->problem.vectors();
      stage->problem.is_rehearsing = true;
      const StepReport report = take_step();
      stage->problem.is_rehearsing = false;
      n_iterations += report.n_iterations;

      const PhaseTimer timer(times, "adaptation");
      const auto n_cells = static_cast<double>(grid.mesh.triangulation->n_global_active_cells());
      if (report.converged &&
          flag_cells(*space, stage->equations.materials, pass == 0, largest_energy))
        change_mesh(vectors);
      stage->restore(notes, vectors);
      if (static_cast<double>(grid.mesh.triangulation->n_global_active_cells()) <
          least_growth * n_cells)
        break;
    }
    return n_iterations;
  }

  void save(const std::filesystem::path &file, CheckpointNotes notes) const override {
    stage->save(notes);
    emfs.save(notes);
    notes.numbers["largest_energy"] = {largest_energy};
    std::vector<DofVector> vectors = stage->problem.vectors();
    Checkpoint<dim>::save(file, grid.history, notes, grid.dof_handler,
                          pointers_to<const DofVector>(vectors));
  }

  void resume(const std::filesystem::path &file,
              const std::function<void(const CheckpointNotes &)> &accept) override {
    const Checkpoint<dim> checkpoint(file, space->communicator);
    on_all_ranks(space->communicator, [&] { accept(checkpoint.notes()); });
    const std::size_t n_vectors = stage->problem.n_vectors_with(checkpoint.notes());
    if (grid.mesh.is_forest) {
      stage.reset();
      checkpoint.refine(*grid.mesh.triangulation);
      number_unknowns();
    }
    std::vector<DofVector> vectors(n_vectors, space->make_nodal_vector());
    checkpoint.load(grid.history, grid.dof_handler, pointers_to<DofVector>(vectors));
    if (!stage)
      stage.emplace(*space, grid.history, times, stalls);
    stage->restore(checkpoint.notes(), vectors);
    emfs.restore(checkpoint.notes());
    largest_energy = checkpoint.notes().numbers.at("largest_energy").at(0);
  }

  std::string describe_failure() const override {
    return internal::describe_failure(*space, stage->equations.materials, stage->problem.state()) +
           stalls.hint();
  }
  Observations observe() const override {
    Observations result = stage->observer.observe(stage->problem.state().solution());
    if (stage->energy)
      result.energy = stage->energy->reading(result);
    result.inductances = inductances;
    result.emfs = emfs.values();
    return result;
  }
  std::vector<std::vector<LineReading>> lines() const override { return stage->observer.lines(); }
  CircuitTangent circuit_tangent() const override { return stage->equations.circuits->tangent(); }
  std::vector<CellField> cell_fields(std::vector<CellField> earlier) const override {
    return stage->observer.cell_fields(std::move(earlier));
  }

  SolverFacts facts() const override {
    std::vector<double> hysteretic(n_ranks_of(space->communicator));
    std::vector<std::size_t> by_region(grid.model.regions.size());
    for (const auto &cell : space->cells)
      ++by_region[cell->material_id()];
    for (unsigned int region = 0; region < by_region.size(); ++region)
      if (grid.model.has_memory(region))
        hysteretic[rank_of(space->communicator)] += static_cast<double>(by_region[region]);
    reduce(space->communicator, MPI_SUM, hysteretic);
    return {grid.dof_handler.n_dofs(), grid.mesh.triangulation->n_global_active_cells(),
            stage->equations.linear_solver_name(), hysteretic, stage->observer.skins()};
  }

private:
  void note_linkages(const StepReport &report, const double time) {
    if (!grid.model.has_emf() || !report.converged || stage->problem.is_rehearsing)
      return;
    std::vector<double> linkages(grid.model.coils.size());
    for (std::size_t c = 0; c < linkages.size(); ++c)
      linkages[c] = stage->equations.coils.linkage(c, stage->problem.state().solution());
    emfs.note(time, linkages, stage->equations.circuits->has_jumped());
  }

  /// Carries the history and the `vectors` to the flagged mesh.
  void change_mesh(std::vector<DofVector> &vectors) {
    stage.reset();
    auto &forest =
        dynamic_cast<dealii::parallel::distributed::Triangulation<dim> &>(*grid.mesh.triangulation);
    SolutionTransfer<dim, DofVector> transfer(grid.dof_handler);
    forest.prepare_coarsening_and_refinement();
    require_transferable(vectors.size());
    transfer.prepare_for_coarsening_and_refinement(pointers_to<const DofVector>(vectors));
    grid.history.prepare_for_mesh_change();
    forest.execute_coarsening_and_refinement();
    grid.history.finish_mesh_change();
    number_unknowns();
    vectors = std::vector<DofVector>(vectors.size(), space->make_nodal_vector());
    std::vector<DofVector *> targets = pointers_to<DofVector>(vectors);
    transfer.interpolate(targets);
    stage.emplace(*space, grid.history, times, stalls);
  }

  /// deal.II packs the vectors, and some words of its own, for each cell after the refinement.
  void require_transferable(const std::size_t n_vectors) const {
    std::size_t n_cells = 0;
    for (const auto &cell : space->cells)
      n_cells += cell->refine_flag_set() ? 1U << dim : 1;
    require_fits_int(space->communicator,
                     n_cells * (n_vectors * space->n_dofs_per_cell() + 2) * sizeof(double),
                     "bytes of solution to carry to the new mesh on one rank");
  }

  void number_unknowns() {
    space.reset(); // two at once would be the run's peak of memory
    space = checked(grid.make_space());
  }

  /// Trilinos numbers the unknowns, and a rank's entries of the matrix, with ints.
  static std::unique_ptr<Space<dim>> checked(std::unique_ptr<Space<dim>> space) {
    const std::size_t n = space->n_dofs_per_cell();
    require_fits_int(space->communicator, space->partitioner->size(), "unknowns",
                     "use a coarser mesh");
    require_fits_int(space->communicator, space->cells.size() * n * n,
                     "entries of cell matrices on one rank");
    return space;
  }

  PhaseTimes &times;
  StallWatch stalls;
  Discretisation<dim> grid;
  std::unique_ptr<Space<dim>> space;
  std::optional<Stage<dim>> stage;
  InducedVoltages emfs;
  double largest_energy = 0;
  std::vector<double> inductances; ///< of the last step
};

} // namespace

std::unique_ptr<Solver> Solver::create(const Mesh &mesh, const Model &model, MPI_Comm communicator,
                                       PhaseTimes &times) {
  dealii::MultithreadInfo::set_thread_limit(1); // the cores belong to the ranks
  if (mesh.dim == 3)
    return std::make_unique<Magnetostatics<3>>(mesh, model, communicator, times);
  return std::make_unique<Magnetostatics<2>>(mesh, model, communicator, times);
}

} // namespace remanence::internal
