// The materials' term: the integral of G . g_i (see formulation.h), and its tangent. History is
// reached through its public calls alone, as in anyone else's solver.
#pragma once

#include "solver/formulation/space.h"
#include "solver/phase_timer.h"
#include "solver/physics/term.h"
#include "solver/physics/textures.h"

#include <remanence/history.h>

namespace remanence::internal {

template <int dim>
class Materials final : public Term {
public:
  using Field = dealii::Tensor<1, dim>;

  Materials(const Space<dim> &space, const Constraints &constraints, History<dim> &history,
            PhaseTimes &times);

  /// Collective. Gives the regions that start magnetised their history.
  void magnetise();

  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector &x, DofVector &r) override;
  void add_constant_tangent(LinearSystem &system) const override { add_cells(true, system); }
  void add_tangent(LinearSystem &system) const override { add_cells(false, system); }
  bool commit(const TimeStep &step, const DofVector &x) override;
  void save(CheckpointNotes &notes) const override;
  void restore(const CheckpointNotes &notes) override;

  const std::vector<std::size_t> &cells_that_are_nonlinear() const { return nonlinear_cells; }
  void keep_to_last_answers(bool is_wanted) { trial.keep_to_last_answers(is_wanted); }

  /// What a complete vector of unknowns adds to `field` at a point.
  Field field_of(const DofVector &whole, const std::size_t cell, const std::size_t q,
                 Field field = {}) const {
    const Basis<dim> basis = space.basis(cell, q);
    const unsigned int *const dofs = space.dofs(cell);
    Field gradient;
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
      gradient += whole.local_element(dofs[i]) * basis.gradients[i];
    field += basis.map * gradient;
    for (const UnknownSource &source : unknown_sources)
      field += whole.local_element(source.dof) * source.field[cell * space.n_points_per_cell() + q];
    return field;
  }

  /// Collective. Asks the laws the other way round. Until `use_laws`, each residual then takes
  /// their tangents at these conjugates in their place, and a commit takes the conjugates.
  /// They lie that share of the way between two fields.
  bool linearise_at(const PointField<dim> &from, const PointField<dim> &to, double share);
  void use_laws() { linearised_fields.reset(); }
  bool is_linearised() const { return linearised_fields.has_value(); }
  /// What the law gave for that conjugate.
  Field field_of_law(std::size_t cell, std::size_t q) const {
    return read<&Trial::conjugate>(cell, q);
  }

  /// The rest describes the last residual.

  /// Collective. Its change for a change in the source field.
  void tangent_times(const PointField<dim> &field, DofVector &r) const;
  /// Collective. The integral of B . `field`.
  double linkage(const PointField<dim> &field) const;

  /// As the law has them, without a remanence that varies.
  Field given(std::size_t cell, std::size_t q) const {
    return linearised_fields ? (*linearised_fields)[first_points[cell] + q]
                             : read<&Trial::field>(cell, q);
  }
  Field conjugate(std::size_t cell, std::size_t q) const {
    return linearised_fields ? linearised_conjugate(cell, q) : read<&Trial::conjugate>(cell, q);
  }
  dealii::Tensor<2, dim> tangent(std::size_t cell, std::size_t q) const;
  /// Newton's method then takes this one, until the next residual.
  void replace_tangent(std::size_t cell, std::size_t q, const dealii::Tensor<2, dim> &other);
  /// Goes back to the laws' own tangents. False if it had none but those.
  bool restore_tangents() { return !std::exchange(other_tangents, {}).empty(); }
  Field B(std::size_t cell, std::size_t q) const {
    return (gives_B ? given(cell, q) : conjugate(cell, q)) + textures.remanence(cell, q);
  }
  Field H(std::size_t cell, std::size_t q) const {
    return gives_B ? conjugate(cell, q) : given(cell, q);
  }
  Status status(std::size_t cell, std::size_t q) const {
    return trial.status(first_points[cell] + q);
  }
  /// On any rank.
  Status worst_status() const { return worst; }

  History<dim> &history;
  /// What coils add to the potential's own field; empty if nothing.
  PointField<dim> source_field;
  /// What they add in proportion to one of the unknowns.
  struct UnknownSource {
    unsigned int dof;
    PointField<dim> field;
  };
  std::vector<UnknownSource> unknown_sources;
  /// With its ghost and tied entries.
  DofVector potential;

private:
  template <double (Trial::*entry)(std::size_t, unsigned int) const>
  Field read(std::size_t cell, std::size_t q) const {
    Field result;
    for (int i = 0; i < dim; ++i)
      result[i] = (trial.*entry)(first_points[cell] + q, i);
    return result;
  }

  Field linearised_conjugate(std::size_t cell, std::size_t q) const;
  void evaluate(const DofVector &x);
  void ask_laws(bool gives_them_B);
  /// Adds the integral of each basis field times `field_at(cell, q)`.
  template <typename FieldAt>
  void integrate(const FieldAt &field_at, DofVector &r) const;
  void add_cells(bool linear_ones, LinearSystem &system) const;
  void warn_of_guard(double time) const;

  const Space<dim> &space;
  const Constraints &constraints;
  PhaseTimes &times;
  bool gives_B;
  Textures<dim> textures;
  Trial trial;
  /// Those that are replaced; and once any is, for each point one more than its place there, or 0.
  std::vector<dealii::Tensor<2, dim>> other_tangents;
  std::vector<unsigned int> other_numbers;
  /// By point, while the trial holds conjugates.
  std::optional<PointField<dim>> linearised_fields;
  std::vector<std::size_t> first_points;
  std::vector<std::size_t> linear_cells, nonlinear_cells;
  Status worst = Status::ok;
  bool has_warned_of_guard = false;
};

} // namespace remanence::internal
