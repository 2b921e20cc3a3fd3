#include "solver/physics/coils.h"

namespace remanence::internal {

template <int dim>
void Coils<dim>::set_up() {
  for (const Coil &coil : space.model.coils) {
    CoilSource<dim> &source = sources.emplace_back(space.formulation.source_of(space, coil));
    constraints.compress(source.winding);
    given.push_back(0);
    winding_norms.push_back(source.winding.l2_norm());
    if (source.field)
      predictors.push_back({sources.size() - 1, space.make_vector()});
  }
}

template <int dim>
void Coils<dim>::start(const Solve &solve) {
  DofVector load = space.make_vector();
  for (Predictor &predictor : predictors) {
    materials.tangent_times(*sources[predictor.coil].field, load);
    constraints.clear_rows(load);
    load *= -1;
    if (!solve(load, predictor.response))
      predictor.response = 0;
  }
}

template <int dim>
void Coils<dim>::begin_step(const TimeStep &step, DofVector &guess) {
  const std::vector<Coil> &coils = space.model.coils;
  for (std::size_t c = 0; c < coils.size(); ++c)
    currents[c] = is_given(c) ? step.loads.drives[coils[c].leader] : 0;
  given = currents;
  set_source_field();
  for (const Predictor &predictor : predictors) {
    const double expected = step.follows_trend ? (step.to - step.from) * predictor.trend : 0;
    if (is_given(predictor.coil))
      guess.add(currents[predictor.coil] - predictor.last_current - expected, predictor.response);
  }
}

template <int dim>
void Coils<dim>::set_source_field() {
  PointField<dim> &sum = materials.source_field;
  sum.assign(predictors.empty() ? 0 : space.cells.size() * space.n_points_per_cell(), {});
  for (std::size_t leader = 0; leader < sources.size(); ++leader)
    if (is_given(leader))
      add_field_of_series(leader, currents[leader], sum);
}

template <int dim>
void Coils<dim>::add_field_of_series(const std::size_t leader, const double current,
                                     PointField<dim> &sum) const {
  for (std::size_t c = 0; c < sources.size(); ++c)
    if (space.model.coils[c].leader == leader && sources[c].field)
      for (std::size_t point = 0; point < sum.size(); ++point)
        sum[point] += current * (*sources[c].field)[point];
}

template <int dim>
DofVector Coils<dim>::first_response(const std::size_t leader) const {
  DofVector sum = space.make_vector();
  for (const Predictor &predictor : predictors)
    if (space.model.coils[predictor.coil].leader == leader)
      sum += predictor.response;
  return sum;
}

template <int dim>
bool Coils<dim>::is_given(const std::size_t coil) const {
  return !space.model.coils[space.model.coils[coil].leader].is_voltage_driven();
}

template <int dim>
bool Coils<dim>::add_residual(const DofVector & /*x*/, DofVector &r) {
  for (std::size_t c = 0; c < sources.size(); ++c)
    if (!sources[c].field && is_given(c))
      r.add(-given[c], sources[c].winding);
  return true;
}

template <int dim>
double Coils<dim>::source_size() const {
  DofVector load = space.make_vector();
  double largest = 0; // the loads of two coils can cancel
  for (std::size_t c = 0; c < sources.size(); ++c) {
    load.add(currents[c], sources[c].winding);
    largest = std::max(largest, std::abs(currents[c]) * winding_norms[c]);
  }
  return std::max(largest, load.l2_norm());
}

template <int dim>
bool Coils<dim>::commit(const TimeStep &step, const DofVector & /*x*/) {
  for (Predictor &predictor : predictors) {
    const double current = currents[predictor.coil];
    predictor.trend =
        (current - std::exchange(predictor.last_current, current)) / (step.to - step.from);
  }
  return true;
}

template <int dim>
void Coils<dim>::save(CheckpointNotes &notes) const {
  notes.numbers["currents"] = currents;
  std::vector<double> &trends = notes.numbers["current_trends"] = {};
  for (const Predictor &predictor : predictors)
    trends.push_back(predictor.trend);
}

template <int dim>
void Coils<dim>::restore(const CheckpointNotes &notes) {
  currents = notes.numbers.at("currents");
  for (std::size_t i = 0; i < predictors.size(); ++i) {
    predictors[i].last_current = currents.at(predictors[i].coil);
    predictors[i].trend = notes.numbers.at("current_trends").at(i);
  }
  set_source_field();
}

template <int dim>
std::vector<DofVector *> Coils<dim>::vectors() {
  std::vector<DofVector *> responses;
  responses.reserve(predictors.size());
  for (Predictor &predictor : predictors)
    responses.push_back(&predictor.response);
  return responses;
}

template <int dim>
double Coils<dim>::linkage(const std::size_t coil, const DofVector &x) const {
  const CoilSource<dim> &source = sources[coil];
  return (source.field ? materials.linkage(*source.field) : source.winding * x) +
         space.model.coils[coil].end_inductance * currents[coil];
}

template class Coils<2>;
template class Coils<3>;

} // namespace remanence::internal
