// What planar and axisymmetric models share. The unknown is a flux function, whose contours are the
// flux lines, and currents run across the mesh:
//
//   integral of H . curl v dV = integral of J v dV
#pragma once

#include "solver/formulation/formulation.h"

namespace remanence::internal {

class VectorPotential : public Formulation<2> {
public:
  bool gives_B() const final { return true; }
  CoilSource<2> source_of(const Space<2> &space, const Coil &coil) const final;
  /// The difference of the potential between the line's ends.
  FluxWeights<2> flux_through(const Space<2> &space, const Span &section) const final;

private:
  /// The weights of a cell's unknowns in the potential at `point`, which lies at `unit_point`.
  virtual std::vector<double> values_at(const Space<2> &space, std::size_t cell,
                                        const Point &unit_point, const Point &point) const = 0;

  /// Returns the turns on each square metre.
  double add_side(const Space<2> &space, const std::vector<unsigned int> &regions, double turns,
                  DofVector &winding) const;
  void add_end(const Space<2> &space, const Point &end, const Point &other_end, double weight,
               const std::string &place, FluxWeights<2> &flux) const;
};

} // namespace remanence::internal
