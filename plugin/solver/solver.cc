#include "plugin/solver/solver.h"

#include "plugin/collective.h"
#include "plugin/solver/circuits.h"
#include "plugin/solver/observer.h"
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
      : space(mesh, model, communicator), sources(space),
        circuits(model, sources.windings, sources.is_fixed), probes(space, sources.coil_fields),
        equations(space, sources.is_fixed, times), observer(space, equations),
        currents(model.coils.size()), trend(currents), committed_currents(currents),
        earlier(Loads::zero(model)), later(earlier), load(space.partitioner),
        stepper(*this, space.make_vector(), start_of_ramp, model.newton) {}

  void check(const Loads &loads, const double time) const override { sources.check(loads, time); }

  StepReport start(const Loads &loads) override {
    find_coil_responses();
    magnetise();
    // Magnets are sources too: their residual at zero potential sets a scale.
    if (equations.evaluate(stepper.solution()) != Status::failed) {
      equations.residual(load);
      largest_source = load.l2_norm();
    }
    const StepReport report = advance(0, loads);
    stepper.forget_trend();
    trend.assign(trend.size(), 0);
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
    Observations result = observer.observe();
    result.currents = currents;
    for (std::size_t coil = 0; coil < currents.size(); ++coil)
      result.linkages.push_back(dim == 2 ? sources.windings[coil] * stepper.solution()
                                         : equations.linkage(sources.coil_fields[coil]));
    result.probes = probes.readings();
    return result;
  }

  std::vector<std::vector<ProbeReading>> lines() const override { return observer.lines(); }
  std::vector<CellField> cell_fields() const override { return observer.cell_fields(); }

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
    circuits.begin_step(loads, time_step);
    span = to - from;
    if constexpr (dim == 3) {
      currents = circuits.currents(x);
      equations.set_source_field(sources.coil_fields, currents);
      for (std::size_t coil = 0; coil < coil_responses.size(); ++coil)
        x.add(currents[coil] - committed_currents[coil] - span * trend[coil], coil_responses[coil]);
    }
  }

  /// In 3D, a change of current that the extrapolation missed would put all of T into the iron,
  /// and saturate it. The potential of one ampere in unmagnetised iron takes that out of the guess.
  void find_coil_responses() {
    if (sources.coil_fields.empty() || equations.evaluate(stepper.solution()) == Status::failed)
      return;
    equations.update_tangent();
    for (const auto &field : sources.coil_fields) {
      equations.tangent_times(field, load);
      clear_fixed_rows(load);
      load *= -1;
      if (!equations.solve(load, 1e-8, coil_responses.emplace_back(space.partitioner)))
        coil_responses.back() = 0;
    }
  }

  /// Returns the norm of what stood there.
  double clear_fixed_rows(DofVector &r) const {
    double sum = 0;
    for (unsigned int dof = 0; dof < r.locally_owned_size(); ++dof)
      if (sources.is_fixed[dof])
        sum += std::pow(std::exchange(r.local_element(dof), 0.0), 2);
    return std::sqrt(reduce(space.communicator, MPI_SUM, sum));
  }

  bool residual(const DofVector &x, DofVector &r) override {
    last_status = equations.evaluate(x);
    if (last_status == Status::failed)
      return false;
    equations.residual(r);
    currents = circuits.currents(x);
    load = 0;
    for (std::size_t coil = 0; coil < currents.size(); ++coil)
      load.add(currents[coil], sources.windings[coil]);
    if (dim == 2)
      r -= load;
    // What holds the fixed values is the source of an applied field.
    present_source = std::max(load.l2_norm(), clear_fixed_rows(r));
    return true;
  }

  double residual_scale() const override { return std::max(largest_source, present_source); }

  bool solve_tangent(const DofVector &r, const double tolerance, DofVector &d) override {
    equations.update_tangent();
    const auto solve = [&](const DofVector &b, DofVector &solution) {
      return equations.solve(b, tolerance, solution);
    };
    return solve(r, d) && circuits.correct(d, solve);
  }

  bool commit(const DofVector &x) override {
    auto advanced_probes = probes.advanced(equations.potential, currents, time_step);
    if (!advanced_probes || !equations.commit())
      return false;
    probes.accept(std::move(*advanced_probes));
    circuits.commit(x);
    for (std::size_t coil = 0; coil < currents.size(); ++coil)
      trend[coil] =
          (currents[coil] - std::exchange(committed_currents[coil], currents[coil])) / span;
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
  Circuits circuits;
  Probes<dim> probes;
  FieldEquations<dim> equations;
  Observer<dim> observer;

  std::vector<double> currents, trend, committed_currents; ///< by coil; the trend is per unit time
  std::vector<DofVector> coil_responses;

  Loads earlier, later;
  std::array<double, 2> interval{};
  double time_step = quasi_static;
  DofVector load;
  double span = 0, present_source = 0, largest_source = 0;
  Status last_status = Status::ok;
  bool has_warned_of_guard = false;
  LoadStepper<DofVector> stepper;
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
