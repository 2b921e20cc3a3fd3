// What one more ampere in each of some series of coils does, by the last residual's tangent.
//
// Where a coil adds its field T, nearly all of that cancels against grad(phi) in the iron, and an
// inexact solve would leave more than the true H. So T is first taken together with the potential
// that it had at the start of the run, and only the change since then is solved for.
#pragma once

#include "solver/physics/coils.h"

#include <Eigen/Core>

namespace remanence::internal {

template <int dim>
class SeriesResponse {
public:
  /// Collective, as are all its calls.
  SeriesResponse(const Space<dim> &space, const Constraints &constraints,
                 const Materials<dim> &materials, const Coils<dim> &coils,
                 const std::vector<std::size_t> &leaders);

  /// Sets the potentials and the inductances. `solve` must hold all currents fixed.
  bool find(const Solve &solve);
  /// The change in each linkage, if the potential changes by `d`, which was solved for from `r`.
  Eigen::VectorXd linkages(const DofVector &d, const DofVector &r) const;
  /// The same with the potentials of the start, which needs no solve.
  Eigen::MatrixXd first_inductances() const;

  std::vector<DofVector> potentials;
  Eigen::MatrixXd inductances; ///< d linkage_i / d current_j

private:
  struct Series {
    DofVector first_potential, load;
    PointField<dim> field; ///< empty if the coils add none
    double end_inductance = 0;
  };

  PointField<dim> field_of(const DofVector &potential) const;
  Eigen::VectorXd linkages_of(const PointField<dim> &change) const;
  void clear_open_boundaries(DofVector &potential) const;

  const Space<dim> &space;
  const Constraints &constraints;
  const Materials<dim> &materials;
  std::vector<Series> all;
};

} // namespace remanence::internal
