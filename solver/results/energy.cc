#include "solver/results/energy.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
Energy<dim>::Energy(const Space<dim> &space, const Materials<dim> &materials,
                    const Coils<dim> &coils, const Losses<dim> &losses)
    : space(space), materials(materials), coils(coils), losses(losses), work(space, materials) {}

template <int dim>
void Energy<dim>::advance(const TimeStep &step, const Surroundings &surroundings,
                          const RotorState &rotor) {
  work.advance();
  outside = surroundings.energy;
  std::vector<Port> ports;
  ports.reserve(coils.currents.size() + surroundings.ports.size());
  for (std::size_t c = 0; c < coils.currents.size(); ++c)
    ports.push_back({coils.currents[c], coils.linkage(c, materials.potential)});
  ports.insert(ports.end(), surroundings.ports.begin(), surroundings.ports.end());
  if (step.is_ramp()) {
    Observations lost;
    losses.add_totals(lost);
    at_zero = state(lost);
  } else {
    add_terminals(step, ports);
    mechanical += (last_rotor.torque + rotor.torque) / 2 * (rotor.angle - last_rotor.angle);
  }
  last_rotor = rotor;
  last_ports = std::move(ports);
}

/// Currents, and the other efforts, are taken as linear within the step.
template <int dim>
void Energy<dim>::add_terminals(const TimeStep &step, const std::vector<Port> &ports) {
  const std::vector<Coil> &all = space.model.coils;
  for (std::size_t p = 0; p < ports.size(); ++p) {
    const double before = last_ports[p].effort, now = ports[p].effort, mean = (before + now) / 2;
    const double work_done = mean * (ports[p].displacement - last_ports[p].displacement);
    if (p >= all.size()) {
      source += work_done;
      continue;
    }
    const double heat_per_ohm = step.duration() * (before * before + before * now + now * now) / 3;
    copper += all[p].resistance * heat_per_ohm;
    if (all[p].is_voltage_driven())
      source += mean * all[p].volt_seconds(step.from, step.to);
    else if (!all[all[p].leader].is_voltage_driven())
      source += work_done + (all[p].resistance + coils.sources[p].resistance) * heat_per_ohm;
  }
}

template <int dim>
EnergyReading Energy<dim>::state(const Observations &lost) const {
  std::vector<double> sums(2); // of B . H, and of the linear regions' energy
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    const Region &region = space.model.regions[space.cells[cell]->material_id()];
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q) {
      const dealii::Tensor<1, dim> H = materials.H(cell, q);
      const double product = space.volume(cell, q) * (H * materials.B(cell, q));
      sums[0] += product;
      if (region.is_vacuum) {
        sums[1] += product / 2;
      } else if (region.is_linear) { // without a magnet's remanence
        const dealii::Tensor<2, dim> tangent = materials.tangent(cell, q);
        sums[1] += space.volume(cell, q) / 2 *
                   (H * (space.formulation.gives_B() ? invert(tangent) : tangent) * H);
      }
    }
  }
  reduce(space.communicator, MPI_SUM, sums);
  for (std::size_t c = 0; c < coils.currents.size(); ++c) {
    const double product = space.model.coils[c].end_inductance * std::pow(coils.currents[c], 2);
    sums[0] += product;
    sums[1] += product / 2;
  }

  EnergyReading result;
  result.energy = sums[1] + outside + work.total();
  for (unsigned int region = 0; region < lost.losses.size(); ++region) {
    const std::vector<std::string> kinds = space.model.loss_kinds(region);
    double eddy = 0;
    for (std::size_t k = 0; k < kinds.size(); ++k)
      if (kinds[k] == Model::eddy_kind || kinds[k] == "excess")
        eddy += lost.loss_parts[region][k];
    result.eddy += eddy;
    result.hysteresis += lost.losses[region] - eddy;
    result.energy -= lost.losses[region] - losses.in_conductor(region); // what the laws lost
  }
  result.stored = result.energy;
  result.coenergy = sums[0] + 2 * outside - result.energy;
  return result;
}

template <int dim>
EnergyReading Energy<dim>::reading(const Observations &observed) const {
  EnergyReading result = state(observed);
  result.source = source;
  result.copper = copper;
  result.mechanical = mechanical;
  result.eddy -= at_zero.eddy;
  result.hysteresis -= at_zero.hysteresis;
  result.stored -= at_zero.stored;
  return result;
}

template <int dim>
void Energy<dim>::save(CheckpointNotes &notes) const {
  work.save(notes);
  notes.numbers["energy"] = {outside,       source, copper, at_zero.eddy, at_zero.hysteresis,
                             at_zero.stored};
  if (space.model.rotor)
    notes.numbers["mechanical_work"] = {mechanical, last_rotor.angle, last_rotor.torque};
  std::vector<double> &numbers = notes.numbers["ports"] = {};
  for (const Port &port : last_ports)
    numbers.insert(numbers.end(), {port.effort, port.displacement});
}

template <int dim>
void Energy<dim>::restore(const CheckpointNotes &notes) {
  work.restore(notes);
  std::size_t next = 0;
  for (double *const number :
       {&outside, &source, &copper, &at_zero.eddy, &at_zero.hysteresis, &at_zero.stored})
    *number = notes.numbers.at("energy").at(next++);
  if (space.model.rotor) {
    const std::vector<double> &saved = notes.numbers.at("mechanical_work");
    mechanical = saved.at(0);
    last_rotor = {saved.at(1), saved.at(2)};
  }
  const std::vector<double> &numbers = notes.numbers.at("ports");
  last_ports.clear();
  for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
    last_ports.push_back({numbers[i], numbers[i + 1]});
}

template class Energy<2>;
template class Energy<3>;

} // namespace remanence::internal
