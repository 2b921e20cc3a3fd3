// The residual of the materials, the integral of H . curl v in 2D and of -B . grad v in 3D, and its
// tangent. History is reached through its public calls alone, as in anyone else's solver.
#pragma once

#include "solver/phase_timer.h"
#include "solver/linear/linear_solver.h"
#include "solver/formulation/space.h"
#include "solver/linear/tangent_matrix.h"

#include <remanence/history.h>

namespace remanence::internal {

template <int dim>
class FieldEquations {
public:
  using Field = dealii::Tensor<1, dim>;

  FieldEquations(const Space<dim> &space, History<dim> &history, const std::vector<bool> &is_fixed,
                 PhaseTimes &times);

  /// In 3D, sets the T that every evaluation adds to -grad(phi).
  void set_source_field(const std::vector<PointField<dim>> &fields,
                        const std::vector<double> &currents);

  /// Collective. Evaluates the laws at `x`, and gives the worst status on any rank.
  Status evaluate(const DofVector &x);

  /// Collective. These three use the last evaluation. The residual includes fixed rows.
  void residual(DofVector &r) const;
  void update_tangent();
  bool commit() { return history.commit(trial); }

  /// Collective. The change in the residual for a change in the source field.
  void tangent_times(const PointField<dim> &field, DofVector &r) const;
  /// Collective. The integral of B . T.
  double linkage(const PointField<dim> &field) const;

  /// Collective. Solves with the last tangent.
  bool solve(const DofVector &r, double tolerance, DofVector &d);

  Field B(std::size_t cell, std::size_t q) const {
    return dim == 2 ? given(cell, q) : conjugate(cell, q);
  }
  Field H(std::size_t cell, std::size_t q) const {
    return dim == 2 ? conjugate(cell, q) : given(cell, q);
  }
  Status status(std::size_t cell, std::size_t q) const {
    return trial.status(first_points[cell] + q);
  }

  History<dim> &history;
  /// The `x` of the last evaluation, with its ghost and hanging entries.
  DofVector potential;

  std::string linear_solver_name() const { return linear_solver.name(); }

private:
  template <double (Trial::*entry)(std::size_t, unsigned int) const>
  Field read(std::size_t cell, std::size_t q) const {
    Field result;
    for (int i = 0; i < dim; ++i)
      result[i] = (trial.*entry)(first_points[cell] + q, i);
    return result;
  }
  Field given(std::size_t cell, std::size_t q) const { return read<&Trial::field>(cell, q); }
  Field conjugate(std::size_t cell, std::size_t q) const {
    return read<&Trial::conjugate>(cell, q);
  }
  dealii::Tensor<2, dim> tangent(std::size_t cell, std::size_t q) const;
  void add_to_matrix(const std::vector<std::size_t> &cells);
  /// The integral of each basis field times `field_at(cell, q)`.
  template <typename FieldAt>
  void integrate(const FieldAt &field_at, DofVector &r) const;

  const Space<dim> &space;
  PhaseTimes &times;
  Trial trial;
  PointField<dim> source_field;
  std::vector<std::size_t> first_points;
  std::vector<std::size_t> linear_cells; ///< until the first tangent, which keeps their share
  std::vector<std::size_t> nonlinear_cells;
  TangentMatrix matrix;
  LinearSolver linear_solver;
};

} // namespace remanence::internal
