#include "solver/physics/conductors.h"

#include "material/core/names.h"
#include "parallel/collective.h"

#include <Eigen/LU>

namespace remanence::internal {
namespace {

/// The second-order difference rings on what shrinks by more than this in a step of first order.
constexpr double abrupt_factor = 1.5;

/// The integral of a b dG over a cell, from their values at its nodes.
double conducted(const std::vector<double> &matrix, const std::vector<double> &a,
                 const std::vector<double> &b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; j < b.size(); ++j)
      sum += a[i] * matrix[i * b.size() + j] * b[j];
  return sum;
}

} // namespace

template <int dim>
Conductors<dim>::Conductors(const Space<dim> &space, const Constraints &constraints,
                            const Gauge &gauge, const std::vector<double> &currents, bool &has_jump)
    : conduction(space), space(space), constraints(constraints), gauge(gauge), currents(currents),
      has_jump(has_jump) {}

template <int dim>
void Conductors<dim>::set_up() {
  if (!space.model.has_conductors())
    return;
  pieces = find_pieces(space, conduction);
  conductances.resize(pieces.size);
  for (const std::size_t cell : conduction.cells)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
      conductances[pieces.of_cell[cell]] += conduction.share(cell, i);
  reduce(space.communicator, MPI_SUM, conductances);
  // Where no boundary sets the potential's constant, Ampere's law lets the shorted pieces together
  // carry no net current, and that constant acts as their U.
  if (gauge.is_floating && conductances.back() > 0)
    require_free_return();
  else
    conductances.pop_back();
  for (DofVector *const vector : vectors())
    vector->reinit(space.partitioner);
  ends.induced = ends.resistive = std::vector<double>(pieces.size);
  if (space.model.geometry == Geometry::planar)
    find_cut_regions();
}

template <int dim>
void Conductors<dim>::find_cut_regions() {
  const Model &model = space.model;
  is_cut.resize(model.regions.size());
  for (const std::size_t cell : conduction.cells) {
    const unsigned int region = space.cells[cell]->material_id();
    if (pieces.of_cell[cell] < pieces.sides.size() ||
        model.regions[region].conductor->is_short_stated)
      continue;
    for (const auto &face : space.cells[cell]->face_iterators())
      if (const unsigned int label = face->manifold_id();
          label < model.boundaries.size() &&
          model.boundaries[label].kind == Boundary::Kind::flux_parallel)
        is_cut[region] = 1;
  }
  reduce(space.communicator, MPI_MAX, is_cut);
}

template <int dim>
void Conductors<dim>::check(const Loads & /*loads*/, const double time) const {
  for (std::size_t region = 0; time == 0 && region < is_cut.size(); ++region)
    if (is_cut[region] != 0)
      warn(space.model.regions[region].conductor->place +
           ": this conductor reaches a flux-parallel boundary, but carries no net current; add "
           "shorted = true if that is a plane of symmetry through it, and shorted = false if not");
}

template <int dim>
void Conductors<dim>::require_free_return() const {
  const Model &model = space.model;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    if (model.coils[c].is_voltage_driven() && model.net_turns(c) != 0)
      throw InputError(model.place + ": no boundary fixes the flux that links both the coil " +
                       quote(model.coils[c].name) +
                       " and the shorted conductors; make one flux-parallel, or give the coil a "
                       "backward side");
}

template <int dim>
void Conductors<dim>::begin_step(const TimeStep &step, DofVector & /*guess*/) {
  duration = step.duration();
  has_jump = is_settling;
}

template <int dim>
BackwardDifference Conductors<dim>::difference() const {
  return has_jump ? BackwardDifference(duration) : BackwardDifference(duration, last_duration);
}

template <int dim>
void Conductors<dim>::find_rate(const DofVector &x, DofVector &result) const {
  const BackwardDifference rule = difference();
  DofVector own = space.make_vector();
  for (unsigned int dof = 0; dof < own.locally_owned_size(); ++dof)
    own.local_element(dof) = (x.local_element(dof) - potential.local_element(dof) -
                              rule.carry * rise.local_element(dof)) /
                             rule.span;
  constraints.complete(own, result);
}

template <int dim>
std::vector<double> Conductors<dim>::mean_fluxes(const DofVector &whole) const {
  std::vector<double> means(pieces.size);
  for (const std::size_t cell : conduction.cells)
    if (const std::size_t piece = pieces.of_cell[cell]; piece < conductances.size())
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        means[piece] += conduction.share(cell, i) * whole.local_element(space.dofs(cell)[i]);
  reduce(space.communicator, MPI_SUM, means);
  for (std::size_t piece = 0; piece < conductances.size(); ++piece)
    means[piece] *= space.formulation.flux_per_potential() / conductances[piece];
  return means;
}

template <int dim>
std::vector<double> Conductors<dim>::resistive_voltages() const {
  std::vector<double> result(pieces.size);
  for (std::size_t piece = 0; piece < pieces.sides.size(); ++piece)
    result[piece] =
        pieces.sides[piece].sign * currents[pieces.sides[piece].coil] / conductances[piece];
  return result;
}

template <int dim>
std::vector<double> Conductors<dim>::voltages_in(const std::size_t cell, const DofVector &rates,
                                                 const std::vector<double> &end_voltages) const {
  std::vector<double> result(space.n_dofs_per_cell(), end_voltages[pieces.of_cell[cell]]);
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] -= space.formulation.flux_per_potential() * rates.local_element(space.dofs(cell)[i]);
  return result;
}

template <int dim>
std::vector<double> Conductors<dim>::voltages_in(const std::size_t cell, const DofVector &rates,
                                                 const EndVoltages &end_voltages) const {
  std::vector<double> result = voltages_in(cell, rates, end_voltages.induced);
  for (double &voltage : result)
    voltage += end_voltages.resistive[pieces.of_cell[cell]];
  return result;
}

template <int dim>
bool Conductors<dim>::add_residual(const DofVector &x, DofVector &r) {
  if (is_absent() || !std::isfinite(duration))
    return true;
  DofVector rates = space.make_vector(), load = space.make_vector();
  find_rate(x, rates);
  const std::vector<double> induced = mean_fluxes(rates);
  for (const std::size_t cell : conduction.cells) {
    const std::vector<double> e = voltages_in(cell, rates, induced);
    for (std::size_t i = 0; i < e.size(); ++i)
      load.local_element(space.dofs(cell)[i]) +=
          std::inner_product(e.begin(), e.end(), &conduction.matrix(cell)[i * e.size()], 0.0);
  }
  constraints.compress(load);
  r.add(-space.formulation.flux_per_potential(), load);
  return true;
}

template <int dim>
void Conductors<dim>::add_tangent(LinearSystem &system) const {
  if (is_absent())
    return;
  const double span = difference().span;
  const std::vector<Region> &regions = space.model.regions;
  constexpr double rounding_of_time = 1e-9;
  if (space.model.rotor ||
      !std::all_of(regions.begin(), regions.end(), std::mem_fn(&Region::is_linear)) ||
      !(std::abs(span_of_responses / span - 1) < rounding_of_time))
    responses.clear();
  const double weight = std::pow(space.formulation.flux_per_potential(), 2) / span;
  std::vector<double> entries;
  for (const std::size_t cell : conduction.cells) {
    entries = conduction.matrix(cell);
    for (double &entry : entries)
      entry *= weight;
    system.add(cell, entries);
  }
}

template <int dim>
double Conductors<dim>::solve_tolerance(const double wanted) const {
  constexpr double attainable = 1e-11;
  if (conductances.empty() || !std::isfinite(duration))
    return wanted;
  return std::min(wanted, std::max(attainable, wanted * cancellation));
}

template <int dim>
bool Conductors<dim>::find_responses(const Solve &solve) const {
  std::vector<DofVector> found(conductances.size(), space.make_vector());
  DofVector load = space.make_vector(), whole = space.make_vector();
  inductances.clear();
  for (std::size_t piece = 0; piece < found.size(); ++piece) {
    load = 0;
    for (const std::size_t cell : conduction.cells)
      for (std::size_t i = 0; pieces.of_cell[cell] == piece && i < space.n_dofs_per_cell(); ++i)
        load.local_element(space.dofs(cell)[i]) += conduction.share(cell, i);
    constraints.compress(load);
    constraints.clear_rows(load);
    load *= space.formulation.flux_per_potential() / conductances[piece];
    if (!solve(load, found[piece]))
      return false;
    constraints.complete(found[piece], whole);
    inductances.push_back(mean_fluxes(whole));
  }
  responses = std::move(found);
  span_of_responses = difference().span;
  return true;
}

template <int dim>
bool Conductors<dim>::newton_step(const DofVector &r, const Solve &solve, DofVector &d) const {
  if (!solve(r, d))
    return false;
  if (conductances.empty() || !std::isfinite(duration))
    return true;
  if (responses.empty() && !find_responses(solve))
    return false;

  // The sparse tangent has every piece shorted. These currents undo what then flows in each.
  const auto n = static_cast<Eigen::Index>(conductances.size());
  Eigen::MatrixXd matrix(n, n);
  cancellation = 1;
  for (Eigen::Index k = 0; k < n; ++k) {
    const double drop = span_of_responses / conductances[k];
    matrix.col(k) = -Eigen::VectorXd::Map(inductances[k].data(), n);
    matrix(k, k) += drop;
    cancellation = std::min(cancellation, matrix(k, k) / drop);
  }
  DofVector whole = space.make_vector();
  constraints.complete(d, whole);
  const std::vector<double> fluxes = mean_fluxes(whole);
  const Eigen::VectorXd undoing =
      matrix.partialPivLu().solve(Eigen::VectorXd::Map(fluxes.data(), n));
  for (Eigen::Index k = 0; k < n; ++k)
    d.add(undoing[k], responses[k]);
  return undoing.allFinite();
}

/// The loss is the trapezoid rule's current times the exact change of flux. That is the work which
/// the field's equations show, so a balance of power closes. `rise` must be this step's.
template <int dim>
void Conductors<dim>::note_activity(const DofVector &new_rate, const EndVoltages &new_ends) {
  const bool is_smooth = difference().is_second_order();
  const std::vector<double> mean_rises = mean_fluxes(rise);
  for (std::size_t k = 0; k < activities.size(); ++k) {
    const std::size_t cell = conduction.cells[k], piece = pieces.of_cell[cell];
    const double before = ends.resistive[piece], after = new_ends.resistive[piece];
    const std::vector<double> first = voltages(cell), last = voltages_in(cell, new_rate, new_ends);
    std::vector<double> mean = voltages_in(cell, rise, mean_rises), trapezoid = mean, change = mean;
    double conductance = 0;
    for (std::size_t i = 0; i < mean.size(); ++i) {
      mean[i] = mean[i] / duration + (before + after) / 2;
      trapezoid[i] = is_smooth ? (first[i] + last[i]) / 2 : mean[i];
      change[i] = last[i] - first[i];
      conductance += conduction.share(cell, i);
    }
    const std::vector<double> &matrix = conduction.matrix(cell);
    // The second part makes the direct current's loss that of the trapezoid rule.
    const double power =
        conducted(matrix, mean, trapezoid) + conductance * std::pow(after - before, 2) / 4;
    activities[k].loss = duration * std::max(0.0, power);
    if (is_smooth)
      activities[k].unrest = conducted(matrix, change, change) / duration;
  }
}

template <int dim>
bool Conductors<dim>::commit(const TimeStep & /*step*/, const DofVector &x) {
  if (is_absent())
    return true;
  DofVector new_rate = space.make_vector(), new_rise = space.make_vector();
  find_rate(x, new_rate);
  EndVoltages new_ends{mean_fluxes(new_rate), resistive_voltages()};
  for (unsigned int dof = 0; dof < x.locally_owned_size(); ++dof)
    new_rise.local_element(dof) = x.local_element(dof) - potential.local_element(dof);
  constraints.complete(new_rise, rise);
  potential.copy_locally_owned_data_from(x);

  activities.assign(conduction.cells.size(), {});
  if (std::isfinite(duration))
    note_activity(new_rate, new_ends);
  const double before = rate.l2_norm(), after = new_rate.l2_norm();
  is_settling = !difference().is_second_order() &&
                std::max(before, after) > abrupt_factor * std::min(before, after);
  rate.swap(new_rate);
  ends = std::move(new_ends);
  last_duration = duration;
  return true;
}

template <int dim>
void Conductors<dim>::save(CheckpointNotes &notes) const {
  if (!is_absent())
    notes.numbers["conductors_last_step"] = {last_duration, is_settling ? 1.0 : 0.0};
}

template <int dim>
void Conductors<dim>::restore(const CheckpointNotes &notes) {
  if (is_absent())
    return;
  last_duration = notes.numbers.at("conductors_last_step").at(0);
  is_settling = notes.numbers.at("conductors_last_step").at(1) != 0;
  duration = quasi_static;
  DofVector whole = space.make_vector();
  constraints.complete(rate, whole);
  rate.swap(whole);
  ends = {mean_fluxes(rate), resistive_voltages()};
}

template <int dim>
std::vector<DofVector *> Conductors<dim>::vectors() {
  if (is_absent())
    return {};
  return {&potential, &rise, &rate};
}

template <int dim>
PointField<3> Conductors<dim>::eddy_current_density(const std::size_t cell) const {
  if (is_absent())
    return PointField<3>(space.n_points_per_cell());
  return conduction_current(space, cell, voltages_in(cell, rate, ends.induced));
}

template <int dim>
std::vector<double> Conductors<dim>::coil_voltages() const {
  std::vector<double> result(is_absent() ? 0 : currents.size());
  for (std::size_t piece = 0; piece < pieces.sides.size(); ++piece)
    result[pieces.sides[piece].coil] +=
        pieces.sides[piece].sign * (ends.induced[piece] + ends.resistive[piece]);
  return result;
}

template class Conductors<2>;
template class Conductors<3>;

} // namespace remanence::internal
