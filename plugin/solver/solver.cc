#include "plugin/solver/solver.h"

#include "plugin/collective.h"
#include "plugin/solver/field_equations.h"
#include "plugin/solver/probes.h"
#include "plugin/solver/sources.h"

#include <deal.II/base/multithread_info.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

template <int dim>
class Magnetostatics final : public Solver, private NonlinearProblem<DofVector> {
public:
  Magnetostatics(const Mesh &mesh, const Model &model, MPI_Comm communicator, PhaseTimes &times)
      : space(mesh, model, communicator), sources(space), probes(space),
        equations(space, sources.is_fixed, times), earlier(Loads::zero(model)), later(earlier),
        load(space.partitioner), stepper(*this, space.make_vector(), start_of_ramp, model.newton) {}

  void check(const Loads &loads, const double time) const override { sources.check(loads, time); }

  StepReport start(const Loads &loads) override {
    magnetise();
    // Magnets are sources too: their residual at zero potential sets a scale.
    if (equations.evaluate(stepper.solution()) != Status::failed) {
      equations.residual(load);
      largest_source = load.l2_norm();
    }
    const StepReport report = advance(0, loads);
    stepper.forget_trend();
    return report;
  }

  StepReport advance(const double time, const Loads &loads) override {
    earlier = std::exchange(later, loads);
    interval = {stepper.time(), time};
    return stepper.advance(time);
  }

  std::string describe_failure() const override {
    double worst = -1;
    std::size_t worst_cell = 0, worst_node = 0;
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        if (const double score = trouble_at(cell, i); score > worst) {
          worst = score;
          worst_cell = cell;
          worst_node = i;
        }
    const std::string where = space.describe(worst_cell, space.nodes(worst_cell)[worst_node]);
    return fmt::format("{}, {} at {}",
                       stepper.time() < 0 ? "while raising the loads of t = 0"
                                          : fmt::format("after t = {:g} s", stepper.time()),
                       last_status == Status::failed ? "the material law finds no answer"
                                                     : "the residual is largest",
                       text_of_largest(space.communicator, worst, where));
  }

  Observations observe() const override {
    Observations result;
    for (const DofVector &winding : sources.windings)
      result.linkages.push_back(winding * stepper.solution());
    result.probes = probes.readings();
    std::vector<bool> has_memory;
    for (unsigned int region = 0; region < space.model.regions.size(); ++region)
      has_memory.push_back(space.model.has_memory(region));
    result.losses.resize(has_memory.size());
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (unsigned int q = 0; q < space.n_points_per_cell(); ++q) {
        const double volume = space.volume(cell, q);
        if (const unsigned int region = space.cells[cell]->material_id(); has_memory[region])
          result.losses[region] += volume * equations.history.loss(space.cells[cell], q);
        result.B_squared += volume * equations.B(cell, q).norm_square();
      }
    reduce(space.communicator, MPI_SUM, result.losses);
    result.B_squared = reduce(space.communicator, MPI_SUM, result.B_squared);
    return result;
  }

  std::vector<CellField> cell_fields() const override {
    std::vector<CellField> fields(space.cells.size());
    for (std::size_t cell = 0; cell < fields.size(); ++cell) {
      CellField &field = fields[cell];
      for (const unsigned int v : space.cells[cell]->vertex_indices()) {
        field.vertices.push_back(to_position(space.nodes(cell)[v]));
        field.potential.push_back(equations.potential.local_element(space.dofs(cell)[v]));
      }
      dealii::Tensor<1, dim> B, H;
      double volume = 0, loss = 0;
      for (unsigned int q = 0; q < space.n_points_per_cell(); ++q) {
        volume += space.volume(cell, q);
        B += space.volume(cell, q) * equations.B(cell, q);
        H += space.volume(cell, q) * equations.H(cell, q);
        loss += space.volume(cell, q) * equations.history.loss(space.cells[cell], q);
      }
      field.region = space.cells[cell]->material_id();
      field.B = to_position(B / volume);
      field.H = to_position(H / volume);
      field.loss_density = loss / volume;
    }
    return fields;
  }

  SolverFacts facts() const override {
    std::vector<double> hysteretic(n_ranks_of(space.communicator));
    double &own = hysteretic[rank_of(space.communicator)];
    for (const auto &cell : space.cells)
      own += space.model.has_memory(cell->material_id());
    reduce(space.communicator, MPI_SUM, hysteretic);
    return {space.dof_handler.n_dofs(), space.mesh.triangulation->n_global_active_cells(),
            equations.linear_solver_name(), hysteretic};
  }

private:
  /// The loads rise to their first values over a pseudo-time that ends at zero.
  static constexpr double start_of_ramp = -1;

  void magnetise() {
    const std::vector<Region> &regions = space.model.regions;
    if (std::all_of(regions.begin(), regions.end(),
                    [](const Region &region) { return region.magnetising_field == Position{}; }))
      return;
    if (!equations.history.magnetise([&](const auto &cell, auto &H) {
          H.assign(H.size(), to_point<dim>(regions[cell->material_id()].magnetising_field));
        }))
      throw ConvergenceError(
          space.model.place +
          ": a law finds no answer while a region is magnetised; check it with remanence loop");
  }

  void begin_step(const double from, const double to, DofVector &x) override {
    const Loads loads = earlier.towards(later, (to - interval[0]) / (interval[1] - interval[0]));
    time_step = from < 0 ? quasi_static : to - from;
    equations.history.set_time_step(time_step);
    sources.impose_boundary_values(loads, x);
    load = 0;
    for (std::size_t coil = 0; coil < loads.currents.size(); ++coil)
      load.add(loads.currents[coil], sources.windings[coil]);
    load_size = load.l2_norm();
  }

  bool residual(const DofVector &x, DofVector &r) override {
    last_status = equations.evaluate(x);
    if (last_status == Status::failed)
      return false;
    equations.residual(r);
    r -= load;
    // What holds the fixed values is the sheet current that makes an applied field.
    double reaction = 0;
    for (unsigned int dof = 0; dof < r.locally_owned_size(); ++dof)
      if (sources.is_fixed[dof])
        reaction += std::pow(std::exchange(r.local_element(dof), 0.0), 2);
    present_source = std::max(load_size, std::sqrt(reduce(space.communicator, MPI_SUM, reaction)));
    return true;
  }

  double residual_scale() const override { return std::max(largest_source, present_source); }

  bool solve_tangent(const DofVector &r, const double tolerance, DofVector &d) override {
    equations.update_tangent();
    return equations.solve(r, tolerance, d);
  }

  bool commit(const DofVector & /*x*/) override {
    auto advanced_probes = probes.advanced(equations.potential, time_step);
    if (!advanced_probes || !equations.commit())
      return false;
    probes.accept(std::move(*advanced_probes));
    largest_source = residual_scale();
    if (last_status == Status::guarded && !has_warned_of_guard)
      warn_of_guard();
    return true;
  }

  void warn_of_guard() {
    has_warned_of_guard = true;
    std::string where;
    for (std::size_t cell = 0; cell < space.cells.size() && where.empty(); ++cell)
      for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
        if (equations.status(cell, q) == Status::guarded)
          where = space.describe(cell, space.nodes(cell)[0]);
    warn(fmt::format(
        "the slope guard first acted by t = {:g} s, near {}; the result there is not the plain law",
        interval[1], text_of_largest(space.communicator, where.empty() ? 0 : 1, where)));
  }

  double trouble_at(const std::size_t cell, const std::size_t node) const {
    if (last_status == Status::failed)
      return equations.status(cell, node % space.n_points_per_cell()) == Status::failed ? 1 : 0;
    const unsigned int dof = space.dofs(cell)[node];
    const DofVector &r = stepper.last_residual();
    return dof < r.locally_owned_size() ? std::abs(r.local_element(dof)) : 0.0;
  }

  Space<dim> space;
  Sources<dim> sources;
  Probes<dim> probes;
  FieldEquations<dim> equations;

  Loads earlier, later;
  std::array<double, 2> interval{};
  double time_step = quasi_static;
  DofVector load;
  double load_size = 0, present_source = 0, largest_source = 0;
  Status last_status = Status::ok;
  bool has_warned_of_guard = false;
  LoadStepper<DofVector> stepper;
};

} // namespace

std::unique_ptr<Solver> Solver::create(const Mesh &mesh, const Model &model, MPI_Comm communicator,
                                       PhaseTimes &times) {
  dealii::MultithreadInfo::set_thread_limit(1); // the cores belong to the ranks
  return std::make_unique<Magnetostatics<2>>(mesh, model, communicator, times);
}

} // namespace remanence::internal
