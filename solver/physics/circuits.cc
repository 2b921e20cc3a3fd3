#include "solver/physics/circuits.h"

#include "material/core/names.h"

#include <remanence/diagnostics.h>

#include <Eigen/LU>

namespace remanence::internal {
namespace {

/// With D / L below this, dividing by D would leave the current fewer than ten digits.
constexpr double least_drop = 1e-6;

} // namespace

void Circuits::set_up() {
  for (const Loop &loop : loops_of(model)) {
    Circuit &circuit = circuits.emplace_back();
    circuit.loop = loop;
    circuit.equation.volt_seconds = loop.volt_seconds;
    circuit.equation.resistance = loop.resistance;
    circuit.winding.reinit(winding_of(loop.leader));
    for (const auto &[coil, share] : loop.shares) {
      circuit.equation.resistance += resistance_of(coil);
      circuit.winding.add(share, winding_of(coil));
      circuit.size_of_parts += std::abs(share) * winding_of(coil).l2_norm();
    }
    has_return_path = has_return_path || (gauge.is_floating && model.net_turns(loop.leader) != 0);
  }
  given = currents;
  drops = targets = own_currents = defects = Eigen::VectorXd::Zero(size());
}

DofVector Circuits::without_fixed_rows(DofVector vector) const {
  constraints.clear_rows(vector);
  return vector;
}

Eigen::VectorXd Circuits::linkages(const DofVector &x) const {
  Eigen::VectorXd result(size());
  for (Eigen::Index j = 0; j < size(); ++j)
    result[j] = circuits[j].winding * x;
  return result;
}

bool Circuits::respond(const Solve &solve, std::vector<DofVector> &potentials,
                       Eigen::MatrixXd &L) const {
  potentials.assign(circuits.size(), DofVector(circuits[0].winding.get_partitioner()));
  L.setZero(size(), size());
  for (Eigen::Index j = 0; j < size(); ++j) {
    // The phases of a delta can cancel in every slot.
    if (const DofVector load = without_fixed_rows(circuits[j].winding);
        load.l2_norm() > 0 && !solve(load, potentials[j]))
      return false;
    L.col(j) = linkages(potentials[j]);
  }
  return true;
}

void Circuits::start(const Solve &solve) {
  if (circuits.empty() || !respond(solve, responses, inductances))
    return; // a step will fail in the same way, and say where
  std::vector<DofVector> ideal;
  for (Eigen::Index j = 0; j < size(); ++j) {
    CircuitEquation &equation = circuits[j].equation;
    if (equation.inductance == 0)
      equation.inductance = inductances(j, j) + circuits[j].loop.end_inductance;
    if (equation.resistance > 0 || circuits[j].loop.end_inductance > 0)
      continue;
    DofVector own = circuits[j].winding;
    for (const DofVector &other : ideal)
      own.add(-(own * other), other);
    if (!(own.l2_norm() > 1e-9 * circuits[j].size_of_parts))
      refuse_undetermined(circuits[j]);
    ideal.push_back(own /= own.l2_norm());
  }
}

void Circuits::refuse_undetermined(const Circuit &circuit) const {
  throw InputError(model.place + ": the coil " + quote(model.coils[circuit.loop.leader].name) +
                   " has no resistance, and links no flux that other such coils leave free, so "
                   "nothing sets its current; give it a resistance");
}

void Circuits::resume(const Solve &solve) {
  if (responses.empty())
    start(solve);
}

void Circuits::begin_step(const TimeStep &step, DofVector & /*guess*/) {
  given = currents;
  is_open = step.is_ramp();
  gauge.is_unknown = has_return_path && !is_open;
  if (is_open)
    return balance_open_circuits();
  std::vector<CircuitEquation::Step> smooth;
  for (const Circuit &circuit : circuits)
    if (const auto equation = circuit.equation.smooth_step(step.from, step.to))
      smooth.push_back(*equation);
  // What jumps in one coil jumps in all that share its flux.
  has_jump =
      has_jump || smooth.size() < circuits.size() || corners.are_in(step.loads, step.duration());
  for (Eigen::Index j = 0; j < size(); ++j) {
    const CircuitEquation::Step equation =
        has_jump ? circuits[j].equation.step_across_jump(step.from, step.to) : smooth[j];
    const Loop &loop = circuits[j].loop;
    drops[j] = equation.drop + loop.end_inductance;
    targets[j] = equation.target - loop.end_inductance * loop.current_in(model, given);
  }
}

/// However slowly a net current rises, the endless inductance of the return path makes the circuits
/// cancel it. They share that as resistors on one voltage for each turn.
void Circuits::balance_open_circuits() {
  own_currents.setZero();
  if (!has_return_path)
    return;
  double net = 0, cancelled = 0;
  for (std::size_t c = 0; c < currents.size(); ++c)
    net += model.net_turns(c) * currents[c];
  for (Eigen::Index j = 0; j < size(); ++j) {
    const double turns = model.net_turns(circuits[j].loop.leader);
    own_currents[j] = turns / std::max(circuits[j].equation.resistance, 1e-100);
    cancelled += turns * own_currents[j];
  }
  own_currents *= -net / cancelled;
}

bool Circuits::add_residual(const DofVector &x, DofVector &r) {
  if (!is_open && size() > 0) {
    defects = targets - linkages(x);
    Eigen::MatrixXd matrix = drops.asDiagonal();
    Eigen::VectorXd load = defects;
    for (Eigen::Index j = 0; j < size(); ++j)
      if (drops[j] < least_drop * inductances(j, j)) {
        matrix.row(j) += least_drop * inductances.col(j).transpose();
        load[j] += least_drop * (responses[j] * r);
      }
    own_currents = matrix.partialPivLu().solve(load);
    defects -= drops.cwiseProduct(own_currents);
  }
  for (Eigen::Index j = 0; j < size(); ++j)
    r.add(-own_currents[j], circuits[j].winding);
  share_currents();
  return true;
}

void Circuits::share_currents() {
  for (const Circuit &circuit : circuits)
    for (const Loop::Share &share : circuit.loop.shares)
      currents[share.coil] = given[share.coil];
  for (Eigen::Index j = 0; j < size(); ++j)
    for (const auto &[coil, share] : circuits[j].loop.shares)
      currents[coil] += share * own_currents[j];
}

bool Circuits::newton_step(const DofVector &r, const Solve &solve, DofVector &d) const {
  if (is_open || size() == 0)
    return solve(r, d);
  std::vector<DofVector> potentials;
  Eigen::MatrixXd L;
  if (!respond(solve, potentials, L))
    return false;

  // The unknowns are the change in each current, and in the potential's constant.
  const Eigen::Index n = size();
  DofVector ones(r.get_partitioner());
  ones = gauge.is_unknown ? 1 : 0;
  const Eigen::VectorXd turns = linkages(ones);
  const auto change_for = [&](const Eigen::MatrixXd &inductance, const Eigen::VectorXd &linkage,
                              const double net_current) -> Eigen::VectorXd {
    Eigen::MatrixXd matrix(n + 1, n + 1);
    matrix << inductance + Eigen::MatrixXd(drops.asDiagonal()), -turns, turns.transpose(),
        gauge.is_unknown ? 0 : 1;
    Eigen::VectorXd load(n + 1);
    load << linkage, net_current;
    return matrix.partialPivLu().solve(load);
  };

  slopes.resize(n, n);
  for (Eigen::Index j = 0; j < n; ++j)
    slopes.col(j) = change_for(L, Eigen::VectorXd::Unit(n, j), 0).head(n);

  // Most of r can be a wrong current. Left in, it would swamp an inexact solve for the rest.
  Eigen::VectorXd linkage = defects;
  for (Eigen::Index j = 0; j < n; ++j)
    linkage[j] += potentials[j] * r;
  const Eigen::VectorXd first = change_for(L.transpose(), linkage, ones * r).head(n);
  DofVector rest = r;
  for (Eigen::Index j = 0; j < n; ++j)
    rest.add(-first[j], circuits[j].winding);
  if (!solve(without_fixed_rows(rest), d))
    return false;

  const Eigen::VectorXd second =
      change_for(L, defects - drops.cwiseProduct(first) + linkages(d), ones * rest);
  for (Eigen::Index j = 0; j < n; ++j)
    d.add(-second[j], potentials[j]);
  d.add(second[n], ones);
  return true;
}

bool Circuits::commit(const TimeStep &step, const DofVector &x) {
  // With what Newton's method left undone, which the next step then makes up.
  const Eigen::VectorXd reached = linkages(x);
  for (Eigen::Index j = 0; j < size(); ++j) {
    const Loop &loop = circuits[j].loop;
    const double current = loop.current_in(model, currents);
    circuits[j].equation.commit(
        step.duration(), reached[j] + loop.end_inductance * current + (is_open ? 0 : defects[j]),
        current);
  }
  corners.commit(step.loads, step.duration());
  return true;
}

CircuitTangent Circuits::tangent() const {
  const Eigen::MatrixXd by_rows = slopes.transpose();
  CircuitTangent result{{}, {by_rows.data(), by_rows.data() + by_rows.size()}};
  for (const Circuit &circuit : circuits)
    result.resistances.push_back(circuit.equation.resistance);
  return result;
}

void Circuits::save(CheckpointNotes &notes) const {
  corners.save(notes);
  std::vector<double> &numbers = notes.numbers["circuits"] = {quasi_static};
  std::vector<double> &measured = notes.numbers["circuit_inductances"] = {};
  for (const Circuit &circuit : circuits) {
    numbers[0] = circuit.equation.last_time_step; // the same in all
    numbers.insert(numbers.end(), circuit.equation.linkages.begin(),
                   circuit.equation.linkages.end());
    measured.push_back(circuit.equation.inductance);
  }
}

void Circuits::restore(const CheckpointNotes &notes) {
  corners.restore(notes);
  const std::vector<double> &numbers = notes.numbers.at("circuits");
  const auto measured = notes.numbers.find("circuit_inductances"); // older checkpoints lack them
  for (std::size_t c = 0; c < circuits.size(); ++c) {
    CircuitEquation &equation = circuits[c].equation;
    equation.last_time_step = numbers.at(0);
    equation.linkages = {numbers.at(1 + 2 * c), numbers.at(2 + 2 * c)};
    equation.last_current = circuits[c].loop.current_in(model, currents);
    equation.inductance = measured == notes.numbers.end() ? 0 : measured->second.at(c);
  }
}

} // namespace remanence::internal
