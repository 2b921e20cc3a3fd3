#include "solver/physics/field_circuits.h"

#include <Eigen/LU>

namespace remanence::internal {

template <int dim>
void FieldCircuits<dim>::constrain(Constraints &open_constraints) {
  for (const unsigned int dof : space.current_dofs)
    open_constraints.fix(dof);
}

template <int dim>
void FieldCircuits<dim>::set_up() {
  Circuits::set_up();
  turns = last_linkages = Eigen::VectorXd::Zero(size());
  for (Eigen::Index j = 0; j < size(); ++j) {
    leaders.push_back(circuits[j].loop.leader);
    for (const Coil &coil : model.coils)
      turns[j] += coil.leader == leaders[j] ? coil.turns : 0;
    PointField<dim> field(space.cells.size() * space.n_points_per_cell());
    coils.add_field_of_series(leaders[j], 1 / turns[j], field);
    materials.unknown_sources.push_back({space.current_dofs[j], std::move(field)});
  }
}

template <int dim>
void FieldCircuits<dim>::start(const Solve & /*solve*/) {
  const Eigen::MatrixXd L =
      SeriesResponse<dim>(space, constraints, materials, coils, leaders).first_inductances();
  // Elimination leaves the inductance of each ideal coil with the earlier ones shorted.
  Eigen::MatrixXd shorted = L;
  for (Eigen::Index j = 0; j < size(); ++j) {
    CircuitEquation &equation = circuits[j].equation;
    if (equation.inductance == 0)
      equation.inductance = L(j, j);
    if (equation.resistance > 0)
      continue;
    if (!(shorted(j, j) > 1e-12 * L(j, j)))
      refuse_undetermined(circuits[j]);
    shorted -= (shorted.col(j) * shorted.row(j) / shorted(j, j)).eval();
  }
}

template <int dim>
Eigen::VectorXd FieldCircuits<dim>::own_entries(const DofVector &vector) const {
  const std::vector<double> values = space.currents_in(vector);
  return Eigen::Map<const Eigen::VectorXd>(values.data(), size());
}

template <int dim>
void FieldCircuits<dim>::set_own_entries(const Eigen::VectorXd &values, DofVector &vector) const {
  space.set_currents({values.begin(), values.end()}, vector);
}

template <int dim>
bool FieldCircuits<dim>::add_residual(const DofVector &x, DofVector &r) {
  own_currents = own_entries(x).cwiseQuotient(turns);
  for (Eigen::Index j = 0; j < size(); ++j)
    last_linkages[j] = turns[j] * materials.linkage(materials.unknown_sources[j].field);
  share_currents();
  if (!is_open) {
    defects = targets - last_linkages - drops.cwiseProduct(own_currents);
    set_own_entries(-defects.cwiseQuotient(turns), r);
  }
  return true;
}

template <int dim>
double FieldCircuits<dim>::source_size() const {
  return last_linkages.cwiseQuotient(turns).norm();
}

template <int dim>
bool FieldCircuits<dim>::newton_step(const DofVector &r, const Solve &solve, DofVector &d) const {
  if (is_open)
    return solve(r, d);
  const DofVector of_field = without_fixed_rows(r);
  SeriesResponse<dim> response(space, constraints, materials, coils, leaders);
  d = 0;
  if ((of_field.l2_norm() > 0 && !solve(of_field, d)) || !response.find(solve))
    return false;
  const Eigen::PartialPivLU<Eigen::MatrixXd> factors(response.inductances +
                                                     Eigen::MatrixXd(drops.asDiagonal()));
  slopes = factors.inverse();
  const Eigen::VectorXd change =
      factors.solve(own_entries(r).cwiseProduct(turns) - response.linkages(d, of_field));
  for (Eigen::Index j = 0; j < size(); ++j)
    d.add(change[j], response.potentials[j]);
  set_own_entries(change.cwiseProduct(turns), d);
  return true;
}

template class FieldCircuits<2>;
template class FieldCircuits<3>;

} // namespace remanence::internal
