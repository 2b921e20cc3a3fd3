// Fields at many points, for lines. Unlike probes, they carry no history: they are
// fitted to the quadrature points of the cell in which they lie.
#pragma once

#include "solver/physics/materials.h"
#include "solver/results/readings.h"

namespace remanence::internal {

template <int dim>
class Samples {
public:
  /// Collective; throws InputError on all ranks if a point is outside the mesh.
  Samples(const Space<dim> &space, const std::vector<Position> &positions,
          const std::string &place);

  /// Collective. Points in a rotor turn with it, by `angle`.
  std::vector<LineReading> read(const Materials<dim> &materials, double angle) const;

private:
  struct Site {
    std::size_t sample, cell;
    std::vector<double> weights; ///< by quadrature point
  };

  const Space<dim> &space;
  std::vector<Position> positions;
  std::vector<Site> sites;
};

} // namespace remanence::internal
