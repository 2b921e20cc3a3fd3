#include "solver/solver.h"

#include "parallel/collective.h"
#include "solver/physics/coil_checks.h"
#include "solver/field_problem.h"
#include "solver/refinement.h"

#include <remanence/checkpoint.h>

#include <deal.II/base/multithread_info.h>
#include <deal.II/distributed/solution_transfer.h>

namespace remanence::internal {
namespace {

template <int dim>
typename History<dim>::Laws laws_of(const Model &model) {
  typename History<dim>::Laws laws;
  for (unsigned int region = 0; region < model.regions.size(); ++region)
    laws[region] = model.regions[region].law;
  return laws;
}

template <typename Pointee>
std::vector<Pointee *> pointers_to(std::vector<DofVector> &vectors) {
  std::vector<Pointee *> pointers(vectors.size());
  for (std::size_t i = 0; i < vectors.size(); ++i)
    pointers[i] = &vectors[i];
  return pointers;
}

/// What outlives a change of mesh, and the problem that is built anew on each.
template <int dim>
class Magnetostatics final : public Solver {
public:
  Magnetostatics(const Mesh &whole_mesh, const Model &model, MPI_Comm communicator,
                 PhaseTimes &times)
      : model(model), times(times), mesh(whole_mesh, model, communicator),
        element(mesh.is_simplex, model), dof_handler(*mesh.triangulation),
        history(*mesh.triangulation, element.quadrature(), laws_of<dim>(model)) {
    space.emplace(model, mesh, element, dof_handler);
    problem.emplace(*space, history, times);
  }

  void check(const Loads &loads, const double time) const override {
    problem->sources.check(loads, time);
  }
  StepReport start(const Loads &loads) override { return problem->start(loads); }
  StepReport advance(const double time, const Loads &loads) override {
    return problem->advance(time, loads);
  }

  unsigned int adapt(const std::function<StepReport()> &take_step) override {
    unsigned int n_iterations = 0;
    for (unsigned int pass = 0; pass < Adaptivity::deepest_level; ++pass) {
      CheckpointNotes notes;
      problem->save(notes);
      std::vector<DofVector> vectors = problem->vectors();
      problem->is_rehearsing = true;
      const StepReport report = take_step();
      problem->is_rehearsing = false;
      n_iterations += report.n_iterations;

      const PhaseTimer timer(times, "adaptation");
      const auto n_cells = static_cast<double>(mesh.triangulation->n_global_active_cells());
      if (report.converged && flag_cells(*space, problem->equations, pass == 0, largest_energy))
        change_mesh(vectors);
      problem->restore(notes, vectors);
      if (static_cast<double>(mesh.triangulation->n_global_active_cells()) < 1.1 * n_cells)
        break;
    }
    return n_iterations;
  }

  void save(const std::filesystem::path &file, CheckpointNotes notes) const override {
    problem->save(notes);
    notes.numbers["largest_energy"] = {largest_energy};
    std::vector<DofVector> vectors = problem->vectors();
    Checkpoint<dim>::save(file, history, notes, dof_handler, pointers_to<const DofVector>(vectors));
  }

  void resume(const std::filesystem::path &file,
              const std::function<void(const CheckpointNotes &)> &accept) override {
    const Checkpoint<dim> checkpoint(file, space->communicator);
    on_all_ranks(space->communicator, [&] { accept(checkpoint.notes()); });
    const std::size_t n_vectors = problem->vectors().size();
    if (mesh.is_forest) {
      problem.reset();
      checkpoint.refine(*mesh.triangulation);
      space.emplace(model, mesh, element, dof_handler);
    }
    std::vector<DofVector> vectors(n_vectors, space->make_vector());
    checkpoint.load(history, dof_handler, pointers_to<DofVector>(vectors));
    if (!problem)
      problem.emplace(*space, history, times);
    problem->restore(checkpoint.notes(), vectors);
    largest_energy = checkpoint.notes().numbers.at("largest_energy").at(0);
  }

  std::string describe_failure() const override { return problem->describe_failure(); }
  Observations observe() const override { return problem->observe(); }
  std::vector<std::vector<ProbeReading>> lines() const override {
    return problem->observer.lines();
  }
  std::vector<CellField> cell_fields(std::vector<CellField> earlier) const override {
    return problem->observer.cell_fields(std::move(earlier));
  }

  SolverFacts facts() const override {
    std::vector<double> hysteretic(n_ranks_of(space->communicator));
    std::vector<std::size_t> by_region(model.regions.size());
    for (const auto &cell : space->cells)
      ++by_region[cell->material_id()];
    for (unsigned int region = 0; region < by_region.size(); ++region)
      if (model.has_memory(region))
        hysteretic[rank_of(space->communicator)] += static_cast<double>(by_region[region]);
    reduce(space->communicator, MPI_SUM, hysteretic);
    return {dof_handler.n_dofs(), mesh.triangulation->n_global_active_cells(),
            problem->equations.linear_solver_name(), hysteretic};
  }

private:
  /// Carries the history and the `vectors` to the flagged mesh.
  void change_mesh(std::vector<DofVector> &vectors) {
    problem.reset();
    auto &forest =
        dynamic_cast<dealii::parallel::distributed::Triangulation<dim> &>(*mesh.triangulation);
    dealii::parallel::distributed::SolutionTransfer<dim, DofVector> transfer(dof_handler);
    forest.prepare_coarsening_and_refinement();
    transfer.prepare_for_coarsening_and_refinement(pointers_to<const DofVector>(vectors));
    history.prepare_for_mesh_change();
    forest.execute_coarsening_and_refinement();
    history.finish_mesh_change();
    space.emplace(model, mesh, element, dof_handler);
    vectors = std::vector<DofVector>(vectors.size(), space->make_vector());
    std::vector<DofVector *> targets = pointers_to<DofVector>(vectors);
    transfer.interpolate(targets);
    problem.emplace(*space, history, times);
  }

  const Model &model;
  PhaseTimes &times;
  DistributedMesh<dim> mesh;
  Element<dim> element;
  dealii::DoFHandler<dim> dof_handler;
  History<dim> history;
  double largest_energy = 0;
  std::optional<Space<dim>> space;
  std::optional<FieldProblem<dim>> problem;
};

} // namespace

std::unique_ptr<Solver> Solver::create(const Mesh &mesh, const Model &model, MPI_Comm communicator,
                                       PhaseTimes &times) {
  dealii::MultithreadInfo::set_thread_limit(1); // the cores belong to the ranks
  on_root(communicator, [&] { check_coil_shapes(mesh, model); });
  if (mesh.dim == 3)
    return std::make_unique<Magnetostatics<3>>(mesh, model, communicator, times);
  return std::make_unique<Magnetostatics<2>>(mesh, model, communicator, times);
}

} // namespace remanence::internal
