#include "solver/results/samples.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
Samples<dim>::Samples(const Space<dim> &space, const std::vector<Position> &positions,
                      const std::string &place)
    : space(space), n_samples(positions.size()) {
  for (const auto &[sample, cell, unit_point] : space.locate(positions, place))
    sites.push_back({sample, cell, space.element.fitting_weights(unit_point)});
}

template <int dim>
std::vector<ProbeReading> Samples<dim>::read(const Materials<dim> &materials) const {
  std::vector<double> values(6 * n_samples);
  for (const Site &site : sites)
    for (std::size_t q = 0; q < site.weights.size(); ++q)
      for (int i = 0; i < dim; ++i) {
        values[6 * site.sample + i] += site.weights[q] * materials.B(site.cell, q)[i];
        values[6 * site.sample + 3 + i] += site.weights[q] * materials.H(site.cell, q)[i];
      }
  reduce(space.communicator, MPI_SUM, values);
  std::vector<ProbeReading> readings(n_samples);
  for (std::size_t s = 0; s < n_samples; ++s) {
    std::copy_n(&values[6 * s], 3, readings[s].B.begin());
    std::copy_n(&values[6 * s + 3], 3, readings[s].H.begin());
  }
  return readings;
}

template class Samples<2>;
template class Samples<3>;

} // namespace remanence::internal
