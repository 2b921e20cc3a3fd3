#include "plugin/solver/circuits.h"

#include <Eigen/LU>

namespace remanence::internal {

Circuits::Circuits(const Model &model, const std::vector<DofVector> &windings,
                   const std::vector<bool> &is_fixed)
    : model(model), drives(model.coils.size()) {
  for (std::size_t leader = 0; leader < model.coils.size(); ++leader) {
    if (!model.coils[leader].is_voltage_driven)
      continue;
    Circuit circuit{leader, 0, DofVector(windings[leader].get_partitioner()), {}};
    for (std::size_t c = 0; c < model.coils.size(); ++c)
      if (model.coils[c].leader == leader) {
        circuit.resistance += model.coils[c].resistance;
        circuit.winding += windings[c];
      }
    circuit.free_winding = circuit.winding;
    for (unsigned int dof = 0; dof < circuit.winding.locally_owned_size(); ++dof)
      if (is_fixed[dof])
        circuit.free_winding.local_element(dof) = 0;
    circuits.push_back(circuit);
  }
}

void Circuits::begin_step(const Loads &loads, const double step) {
  drives = loads.drives;
  time_step = step;
  // The first step, and one much longer than the last, fall back on the first-order difference.
  const double ratio =
      step <= 2.5 * last_time_step && std::isfinite(last_time_step) ? step / last_time_step : 0;
  const double h = step * (1 + ratio) / (1 + 2 * ratio), carry = ratio * ratio / (1 + 2 * ratio);
  for (Circuit &circuit : circuits) {
    circuit.conductance = 1 / (h * circuit.resistance);
    circuit.target = std::isfinite(step)
                         ? (1 + carry) * circuit.linkages[0] - carry * circuit.linkages[1] +
                               h * drives[circuit.leader]
                         : 0;
  }
}

std::vector<double> Circuits::currents(const DofVector &x) const {
  std::vector<double> own = drives, result;
  for (const Circuit &circuit : circuits)
    own[circuit.leader] = (circuit.target - circuit.winding * x) * circuit.conductance;
  for (const Coil &coil : model.coils)
    result.push_back(own[coil.leader]);
  return result;
}

bool Circuits::correct(DofVector &step, const Solve &solve) const {
  if (circuits.empty() || !std::isfinite(time_step))
    return true;
  const auto n = static_cast<Eigen::Index>(circuits.size());
  std::vector<DofVector> responses(n, step);
  Eigen::MatrixXd impedance(n, n);
  Eigen::VectorXd linkage(n);
  for (Eigen::Index j = 0; j < n; ++j) {
    if (!solve(circuits[j].free_winding, responses[j]))
      return false;
    linkage[j] = circuits[j].free_winding * step;
    for (Eigen::Index i = 0; i < n; ++i)
      impedance(i, j) =
          circuits[i].free_winding * responses[j] + (i == j ? 1 / circuits[i].conductance : 0);
  }
  const Eigen::VectorXd change = impedance.partialPivLu().solve(linkage);
  for (Eigen::Index j = 0; j < n; ++j)
    step.add(-change[j], responses[j]);
  return true;
}

void Circuits::commit(const DofVector &x) {
  for (Circuit &circuit : circuits)
    circuit.linkages = {circuit.winding * x, circuit.linkages[0]};
  last_time_step = time_step;
}

std::vector<double> Circuits::snapshot() const {
  std::vector<double> numbers = {last_time_step};
  for (const Circuit &circuit : circuits)
    numbers.insert(numbers.end(), circuit.linkages.begin(), circuit.linkages.end());
  return numbers;
}

void Circuits::restore(const std::vector<double> &snapshot) {
  last_time_step = snapshot.at(0);
  for (std::size_t c = 0; c < circuits.size(); ++c)
    circuits[c].linkages = {snapshot.at(1 + 2 * c), snapshot.at(2 + 2 * c)};
}

} // namespace remanence::internal
