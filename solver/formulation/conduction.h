// Ohm's law across a 2D mesh. Each point of a conductor stands for a filament of the length l that
// it sweeps out. A voltage e along that filament drives the current density sigma e / l, so an area
// dS has the conductance dG = sigma dS / l.
#pragma once

#include "solver/formulation/space.h"

namespace remanence::internal {

template <int dim>
class Conduction {
public:
  /// For this rank's cells in regions that conduct.
  explicit Conduction(const Space<dim> &space);

  /// The integral of N_i N_j dG over a cell, row by row. Empty if the cell does not conduct.
  const std::vector<double> &matrix(const std::size_t cell) const { return matrices[cell]; }
  /// The integral of N_i dG: the share of a cell's conductance that a node stands for.
  double share(std::size_t cell, std::size_t i) const;

  std::vector<std::size_t> cells; ///< those that conduct

private:
  std::size_t n_dofs;
  std::vector<std::vector<double>> matrices;
};

/// At the quadrature points of a cell, for the voltages at its nodes.
template <int dim>
PointField<3> conduction_current(const Space<dim> &space, std::size_t cell,
                                 const std::vector<double> &voltages);

} // namespace remanence::internal
