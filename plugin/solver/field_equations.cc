#include "plugin/solver/field_equations.h"

#include "plugin/collective.h"

namespace remanence::internal {
namespace {

template <int dim>
typename History<dim>::Laws laws_of(const Model &model) {
  typename History<dim>::Laws laws;
  for (unsigned int region = 0; region < model.regions.size(); ++region)
    laws[region] = model.regions[region].law;
  return laws;
}

template <int dim>
TangentMatrix::Layout layout_of(const Space<dim> &space, const std::vector<bool> &is_fixed) {
  TangentMatrix::Layout layout{
      space.communicator, {}, space.partitioner->locally_owned_size(), is_fixed, {}};
  for (unsigned int dof = 0; dof < is_fixed.size(); ++dof)
    layout.global_numbers.push_back(static_cast<int>(space.partitioner->local_to_global(dof)));
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    layout.cell_dofs.emplace_back(space.dofs(cell), space.dofs(cell) + space.n_dofs_per_cell());
  return layout;
}

} // namespace

template <int dim>
FieldEquations<dim>::FieldEquations(const Space<dim> &space, const std::vector<bool> &is_fixed,
                                    PhaseTimes &times)
    : history(*space.mesh.triangulation, space.element.quadrature(), laws_of<dim>(space.model)),
      potential(space.partitioner), space(space), times(times), trial(history.make_trial()),
      matrix(layout_of(space, is_fixed)),
      linear_solver(matrix.finish(), space.model.linear_method) {
  for (const auto &cell : space.cells)
    first_points.push_back(history.first_point(cell));
}

template <int dim>
Status FieldEquations<dim>::evaluate(const DofVector &x) {
  {
    const PhaseTimer timer(times, "assembly");
    potential.copy_locally_owned_data_from(x);
    potential.update_ghost_values();
    const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      for (std::size_t q = 0; q < n_points; ++q) {
        const Field *const basis = space.basis(cell, q);
        const unsigned int *const dofs = space.dofs(cell);
        Field field;
        for (std::size_t i = 0; i < n_dofs; ++i)
          field += potential.local_element(dofs[i]) * basis[i];
        for (int i = 0; i < dim; ++i)
          trial.field(first_points[cell] + q, i) = field[i];
      }
  }
  const PhaseTimer timer(times, "laws");
  const auto own_status = static_cast<int>(history.h_from_b(trial));
  return static_cast<Status>(dealii::Utilities::MPI::max(own_status, space.communicator));
}

template <int dim>
typename FieldEquations<dim>::Field FieldEquations<dim>::B(const std::size_t cell,
                                                           const std::size_t q) const {
  Field result;
  for (int i = 0; i < dim; ++i)
    result[i] = trial.field(first_points[cell] + q, i);
  return result;
}

template <int dim>
typename FieldEquations<dim>::Field FieldEquations<dim>::H(const std::size_t cell,
                                                           const std::size_t q) const {
  Field result;
  for (int i = 0; i < dim; ++i)
    result[i] = trial.conjugate(first_points[cell] + q, i);
  return result;
}

template <int dim>
void FieldEquations<dim>::residual(DofVector &r) const {
  const PhaseTimer timer(times, "assembly");
  r = 0;
  const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < n_points; ++q) {
      const Field *const basis = space.basis(cell, q);
      const unsigned int *const dofs = space.dofs(cell);
      const Field weighted = space.volume(cell, q) * H(cell, q);
      for (std::size_t i = 0; i < n_dofs; ++i)
        r.local_element(dofs[i]) += basis[i] * weighted;
    }
  r.compress(dealii::VectorOperation::add);
}

template <int dim>
void FieldEquations<dim>::update_tangent() {
  const PhaseTimer timer(times, "assembly");
  const std::size_t n_dofs = space.n_dofs_per_cell(), n_points = space.n_points_per_cell();
  std::vector<double> entries(n_dofs * n_dofs);
  matrix.clear();
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    std::fill(entries.begin(), entries.end(), 0.0);
    for (std::size_t q = 0; q < n_points; ++q) {
      dealii::Tensor<2, dim> tangent;
      for (int i = 0; i < dim; ++i)
        for (int j = 0; j < dim; ++j)
          tangent[i][j] = space.volume(cell, q) * trial.tangent(first_points[cell] + q, i, j);
      const Field *const basis = space.basis(cell, q);
      for (std::size_t i = 0; i < n_dofs; ++i) {
        const Field row = basis[i] * tangent;
        for (std::size_t j = 0; j < n_dofs; ++j)
          entries[i * n_dofs + j] += row * basis[j];
      }
    }
    matrix.add(cell, entries);
  }
  matrix.finish();
  linear_solver.invalidate();
}

template <int dim>
bool FieldEquations<dim>::solve(const DofVector &r, const double tolerance, DofVector &d) {
  const PhaseTimer timer(times, "linear_solves");
  return linear_solver.solve(r.begin(), tolerance, d.begin());
}

template class FieldEquations<2>;

} // namespace remanence::internal
