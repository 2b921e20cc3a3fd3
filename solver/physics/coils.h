// The coils' term: the load of each given current, or the field that it adds, as the formulation
// has it. Currents that a voltage drives are added by circuits.h.
#pragma once

#include "solver/physics/materials.h"

namespace remanence::internal {

template <int dim>
class Coils final : public Term {
public:
  Coils(const Space<dim> &space, const Constraints &constraints, Materials<dim> &materials)
      : currents(space.model.coils.size()), space(space), constraints(constraints),
        materials(materials) {}

  void set_up() override;
  void start(const Solve &solve) override;
  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector &x, DofVector &r) override;
  double source_size() const override;
  bool commit(const TimeStep &step, const DofVector &x) override;
  void save(CheckpointNotes &notes) const override;
  void restore(const CheckpointNotes &notes) override;
  std::vector<DofVector *> vectors() override;

  /// Collective. At the last residual, which was at `x`, and with the end inductance's share.
  double linkage(std::size_t coil, const DofVector &x) const;

  /// For the series that this coil leads: the potential of one ampere at the start of the run, if
  /// its coils add a field; and that field, added to `sum`.
  DofVector first_response(std::size_t leader) const;
  void add_field_of_series(std::size_t leader, double current, PointField<dim> &sum) const;

  /// By coil.
  std::vector<CoilSource<dim>> sources;
  std::vector<double> currents;

private:
  /// A change of current that the extrapolation missed would put all of a coil's field into the
  /// iron, and saturate it. The potential of one ampere takes that out of the first guess.
  struct Predictor {
    std::size_t coil;
    DofVector response;
    double last_current = 0;
    double trend = 0; ///< per unit time
  };

  bool is_given(std::size_t coil) const;
  void set_source_field();

  const Space<dim> &space;
  const Constraints &constraints;
  Materials<dim> &materials;
  std::vector<double> given; ///< by coil; a loop round a delta adds to it
  std::vector<double> winding_norms;
  std::vector<Predictor> predictors; ///< for the coils that add a field
};

} // namespace remanence::internal
