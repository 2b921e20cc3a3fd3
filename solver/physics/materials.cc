#include "solver/physics/materials.h"

#include "parallel/collective.h"

namespace remanence::internal {
namespace {

template <int dim>
TangentMatrix::Layout layout_of(const Space<dim> &space, const std::vector<bool> &is_fixed) {
  TangentMatrix::Layout layout{
      space.communicator, {}, space.partitioner->locally_owned_size(), is_fixed, {}};
  for (unsigned int dof = 0; dof < is_fixed.size(); ++dof)
    layout.global_numbers.push_back(static_cast<int>(space.partitioner->local_to_global(dof)));
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    layout.cell_dofs.push_back(
        space.hanging_nodes.masters(space.dofs(cell), space.n_dofs_per_cell()));
  return layout;
}

} // namespace

template <int dim>
FieldEquations<dim>::FieldEquations(const Space<dim> &space, History<dim> &history,
                                    const std::vector<bool> &is_fixed, PhaseTimes &times)
    : history(history), potential(space.partitioner), space(space), times(times),
      trial(history.make_trial()), matrix(layout_of(space, is_fixed)),
      linear_solver(matrix.finish(), space.model.linear_method) {
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    first_points.push_back(history.first_point(space.cells[cell]));
    (space.model.regions[space.cells[cell]->material_id()].is_linear ? linear_cells
                                                                     : nonlinear_cells)
        .push_back(cell);
  }
}

template <int dim>
Status FieldEquations<dim>::evaluate(const DofVector &x) {
  {
    const PhaseTimer timer(times, "assembly");
    space.hanging_nodes.complete(x, potential);
    const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (std::size_t q = 0; q < n_points; ++q) {
        const Field *const basis = space.basis(cell, q);
        const unsigned int *const dofs = space.dofs(cell);
        Field field = source_field.empty() ? Field() : source_field[cell * n_points + q];
        for (std::size_t i = 0; i < n_dofs; ++i)
          field += potential.local_element(dofs[i]) * basis[i];
        for (int i = 0; i < dim; ++i)
          trial.field(first_points[cell] + q, i) = field[i];
      }
  }
  const PhaseTimer timer(times, "laws");
  const auto own_status =
      static_cast<int>(dim == 2 ? history.h_from_b(trial) : history.b_from_h(trial));
  return static_cast<Status>(dealii::Utilities::MPI::max(own_status, space.communicator));
}

template <int dim>
template <typename FieldAt>
void FieldEquations<dim>::integrate(const FieldAt &field_at, DofVector &r) const {
  const PhaseTimer timer(times, "assembly");
  r = 0;
  const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < n_points; ++q) {
      const Field *const basis = space.basis(cell, q);
      const unsigned int *const dofs = space.dofs(cell);
      const Field weighted = space.volume(cell, q) * field_at(cell, q);
      for (std::size_t i = 0; i < n_dofs; ++i)
        r.local_element(dofs[i]) += basis[i] * weighted;
    }
  space.hanging_nodes.compress(r);
}

template <int dim>
dealii::Tensor<2, dim> FieldEquations<dim>::tangent(const std::size_t cell,
                                                    const std::size_t q) const {
  dealii::Tensor<2, dim> result;
  for (int i = 0; i < dim; ++i)
    for (int j = 0; j < dim; ++j)
      result[i][j] = trial.tangent(first_points[cell] + q, i, j);
  return result;
}

template <int dim>
void FieldEquations<dim>::residual(DofVector &r) const {
  integrate([this](std::size_t cell, std::size_t q) { return conjugate(cell, q); }, r);
}

template <int dim>
void FieldEquations<dim>::tangent_times(const PointField<dim> &field, DofVector &r) const {
  integrate(
      [&](std::size_t cell, std::size_t q) {
        return tangent(cell, q) * field[cell * space.n_points_per_cell() + q];
      },
      r);
}

template <int dim>
double FieldEquations<dim>::linkage(const PointField<dim> &field) const {
  double sum = 0;
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      sum += space.volume(cell, q) * (B(cell, q) * field[point++]);
  return reduce(space.communicator, MPI_SUM, sum);
}

template <int dim>
void FieldEquations<dim>::set_source_field(const std::vector<PointField<dim>> &fields,
                                           const std::vector<double> &currents) {
  source_field.assign(fields.empty() ? 0 : fields[0].size(), Field());
  for (std::size_t coil = 0; coil < fields.size(); ++coil)
    for (std::size_t point = 0; point < source_field.size(); ++point)
      source_field[point] += currents[coil] * fields[coil][point];
}

template <int dim>
void FieldEquations<dim>::update_tangent() {
  const PhaseTimer timer(times, "assembly");
  matrix.reset();
  if (!linear_cells.empty()) {
    add_to_matrix(std::exchange(linear_cells, {}));
    matrix.keep();
  }
  add_to_matrix(nonlinear_cells);
  matrix.finish();
  linear_solver.invalidate();
}

template <int dim>
void FieldEquations<dim>::add_to_matrix(const std::vector<std::size_t> &cells) {
  const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
  std::vector<double> entries;
  for (const std::size_t cell : cells) {
    entries.assign(n_dofs * n_dofs, 0.0);
    for (std::size_t q = 0; q < n_points; ++q) {
      const dealii::Tensor<2, dim> weighted = space.volume(cell, q) * tangent(cell, q);
      const Field *const basis = space.basis(cell, q);
      for (std::size_t i = 0; i < n_dofs; ++i) {
        const Field row = basis[i] * weighted;
        for (std::size_t j = 0; j < n_dofs; ++j)
          entries[i * n_dofs + j] += row * basis[j];
      }
    }
    space.hanging_nodes.condense(space.dofs(cell), n_dofs, entries);
    matrix.add(cell, entries);
  }
}

template <int dim>
bool FieldEquations<dim>::solve(const DofVector &r, const double tolerance, DofVector &d) {
  const PhaseTimer timer(times, "linear_solves");
  return linear_solver.solve(r.begin(), tolerance, d.begin());
}

template class FieldEquations<2>;
template class FieldEquations<3>;

} // namespace remanence::internal
