#include "solver/results/samples.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
Samples<dim>::Samples(const Space<dim> &space, const std::vector<Position> &positions,
                      const std::string &place)
    : space(space), positions(positions) {
  for (const auto &[sample, cell, unit_point] : space.locate(positions, place))
    sites.push_back({sample, cell, space.element.fitting_weights(unit_point)});
}

template <int dim>
std::vector<LineReading> Samples<dim>::read(const Materials<dim> &materials,
                                            const double angle) const {
  constexpr std::size_t stride = 7; // B, H, and the angle by which the point has turned
  std::vector<double> values(stride * positions.size());
  for (const Site &site : sites) {
    double *const own = &values[stride * site.sample];
    for (std::size_t q = 0; q < site.weights.size(); ++q)
      for (int i = 0; i < dim; ++i) {
        own[i] += site.weights[q] * materials.B(site.cell, q)[i];
        own[3 + i] += site.weights[q] * materials.H(site.cell, q)[i];
      }
    own[6] = space.model.turns(space.cells[site.cell]->material_id()) ? angle : 0;
  }
  reduce(space.communicator, MPI_SUM, values);
  std::vector<LineReading> readings(positions.size());
  for (std::size_t s = 0; s < positions.size(); ++s) {
    const double *const own = &values[stride * s];
    readings[s] = {turned(positions[s], own[6]), turned({own[0], own[1], own[2]}, own[6]),
                   turned({own[3], own[4], own[5]}, own[6])};
  }
  return readings;
}

template class Samples<2>;
template class Samples<3>;

} // namespace remanence::internal
