#include "solver/physics/materials.h"

#include "parallel/collective.h"

#include <fmt/format.h>

namespace remanence::internal {

template <int dim>
Materials<dim>::Materials(const Space<dim> &space, const Constraints &constraints,
                          History<dim> &history, PhaseTimes &times)
    : history(history), potential(space.partitioner), space(space), constraints(constraints),
      times(times), gives_B(space.formulation.gives_B()), textures(space, history),
      trial(history.make_trial()) {
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    first_points.push_back(history.first_point(space.cells[cell]));
    (space.model.regions[space.cells[cell]->material_id()].is_linear ? linear_cells
                                                                     : nonlinear_cells)
        .push_back(cell);
  }
}

template <int dim>
void Materials<dim>::magnetise() {
  if (!textures.magnetise())
    throw ConvergenceError(
        space.model.place +
        ": a law finds no answer while a region is magnetised; check it with remanence loop");
}

template <int dim>
void Materials<dim>::begin_step(const TimeStep &step, DofVector & /*guess*/) {
  history.set_time_step(step.duration());
  use_laws();
}

template <int dim>
void Materials<dim>::evaluate(const DofVector &x) {
  {
    const PhaseTimer timer(times, "assembly");
    constraints.complete(x, potential);
    const std::size_t n_points = space.n_points_per_cell();
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (std::size_t q = 0; q < n_points; ++q) {
        Field field = field_of(potential, cell, q,
                               source_field.empty() ? Field() : source_field[cell * n_points + q]);
        if (gives_B)
          field -= textures.remanence(cell, q);
        if (linearised_fields)
          (*linearised_fields)[first_points[cell] + q] = field;
        else
          for (int i = 0; i < dim; ++i)
            trial.field(first_points[cell] + q, i) = field[i];
      }
  }
  if (!linearised_fields)
    ask_laws(gives_B);
}

template <int dim>
bool Materials<dim>::linearise_at(const PointField<dim> &from, const PointField<dim> &to,
                                  const double share) {
  if (!linearised_fields)
    linearised_fields.emplace(trial.n_points());
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q, ++point)
      for (int i = 0; i < dim; ++i)
        trial.field(first_points[cell] + q, i) =
            from[point][i] + share * (to[point][i] - from[point][i]);
  ask_laws(!gives_B);
  return worst != Status::failed;
}

template <int dim>
typename Materials<dim>::Field Materials<dim>::linearised_conjugate(const std::size_t cell,
                                                                    const std::size_t q) const {
  return read<&Trial::field>(cell, q) + tangent(cell, q) * (given(cell, q) - field_of_law(cell, q));
}

template <int dim>
void Materials<dim>::ask_laws(const bool gives_them_B) {
  other_tangents.clear();
  const PhaseTimer timer(times, "laws");
  const Status own = gives_them_B ? history.h_from_b(trial) : history.b_from_h(trial);
  worst =
      static_cast<Status>(dealii::Utilities::MPI::max(static_cast<int>(own), space.communicator));
}

template <int dim>
template <typename FieldAt>
void Materials<dim>::integrate(const FieldAt &field_at, DofVector &r) const {
  const PhaseTimer timer(times, "assembly");
  const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < n_points; ++q) {
      const Basis<dim> basis = space.basis(cell, q);
      const unsigned int *const dofs = space.dofs(cell);
      const Field weighted = (space.volume(cell, q) * field_at(cell, q)) * basis.map;
      for (std::size_t i = 0; i < n_dofs; ++i)
        r.local_element(dofs[i]) += basis.gradients[i] * weighted;
    }
  constraints.compress(r);
}

template <int dim>
dealii::Tensor<2, dim> Materials<dim>::tangent(const std::size_t cell, const std::size_t q) const {
  if (!other_tangents.empty())
    if (const unsigned int number = other_numbers[first_points[cell] + q])
      return other_tangents[number - 1];
  dealii::Tensor<2, dim> result;
  for (int i = 0; i < dim; ++i)
    for (int j = 0; j < dim; ++j)
      result[i][j] = trial.tangent(first_points[cell] + q, i, j);
  return linearised_fields ? invert(result) : result;
}

template <int dim>
void Materials<dim>::replace_tangent(const std::size_t cell, const std::size_t q,
                                     const dealii::Tensor<2, dim> &other) {
  if (other_tangents.empty())
    other_numbers.assign(trial.n_points(), 0);
  other_tangents.push_back(other);
  other_numbers[first_points[cell] + q] = other_tangents.size();
}

template <int dim>
bool Materials<dim>::add_residual(const DofVector &x, DofVector &r) {
  evaluate(x);
  if (worst == Status::failed)
    return false;
  integrate([this](std::size_t cell, std::size_t q) { return gives_B ? H(cell, q) : B(cell, q); },
            r);
  return true;
}

template <int dim>
void Materials<dim>::tangent_times(const PointField<dim> &field, DofVector &r) const {
  r = 0;
  integrate(
      [&](std::size_t cell, std::size_t q) {
        return tangent(cell, q) * field[cell * space.n_points_per_cell() + q];
      },
      r);
}

template <int dim>
double Materials<dim>::linkage(const PointField<dim> &field) const {
  double sum = 0;
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      sum += space.volume(cell, q) * (B(cell, q) * field[point++]);
  return reduce(space.communicator, MPI_SUM, sum);
}

template <int dim>
void Materials<dim>::add_cells(const bool linear_ones, LinearSystem &system) const {
  const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
  std::vector<double> entries;
  for (const std::size_t cell : linear_ones ? linear_cells : nonlinear_cells) {
    entries.assign(n_dofs * n_dofs, 0.0);
    for (std::size_t q = 0; q < n_points; ++q) {
      const Basis<dim> basis = space.basis(cell, q);
      const dealii::Tensor<2, dim> weighted =
          transpose(basis.map) * (space.volume(cell, q) * tangent(cell, q)) * basis.map;
      for (std::size_t i = 0; i < n_dofs; ++i) {
        const Field row = basis.gradients[i] * weighted;
        for (std::size_t j = 0; j < n_dofs; ++j)
          entries[i * n_dofs + j] += row * basis.gradients[j];
      }
    }
    system.add(cell, entries);
  }
}

template <int dim>
bool Materials<dim>::commit(const TimeStep &step, const DofVector & /*x*/) {
  if (step.is_rehearsal)
    return true;
  if (!history.commit(trial))
    return false;
  if (worst == Status::guarded && !std::exchange(has_warned_of_guard, true))
    warn_of_guard(step.to);
  return true;
}

template <int dim>
void Materials<dim>::warn_of_guard(const double time) const {
  std::string where;
  for (std::size_t cell = 0; cell < space.cells.size() && where.empty(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      if (status(cell, q) == Status::guarded)
        where = space.describe(cell, space.nodes(cell)[0]);
  warn(fmt::format(
      "the slope guard first acted by t = {:g} s, near {}; the result there is not the plain law",
      std::max(0.0, time), text_of_largest(space.communicator, where.empty() ? 0 : 1, where)));
}

template <int dim>
void Materials<dim>::save(CheckpointNotes &notes) const {
  notes.numbers["has_warned_of_guard"] = {has_warned_of_guard ? 1.0 : 0.0};
}

template <int dim>
void Materials<dim>::restore(const CheckpointNotes &notes) {
  use_laws();
  has_warned_of_guard = notes.numbers.at("has_warned_of_guard").at(0) != 0;
}

template class Materials<2>;
template class Materials<3>;

} // namespace remanence::internal
