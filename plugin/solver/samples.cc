#include "plugin/solver/samples.h"

#include "plugin/collective.h"

namespace remanence::internal {

template <int dim>
Samples<dim>::Samples(const Space<dim> &space, const std::vector<Position> &positions,
                      const std::string &place)
    : space(space), n_samples(positions.size()) {
  for (const auto &[sample, cell, unit_point] : space.locate(positions, place))
    sites.push_back({sample, cell, space.element.fitting_weights(unit_point)});
}

template <int dim>
std::vector<ProbeReading> Samples<dim>::read(const FieldEquations<dim> &equations) const {
  std::vector<double> values(6 * n_samples);
  for (const Site &site : sites)
    for (std::size_t q = 0; q < site.weights.size(); ++q)
      for (int i = 0; i < dim; ++i) {
        values[6 * site.sample + i] += site.weights[q] * equations.B(site.cell, q)[i];
        values[6 * site.sample + 3 + i] += site.weights[q] * equations.H(site.cell, q)[i];
      }
  reduce(space.communicator, MPI_SUM, values);
  std::vector<ProbeReading> readings(n_samples);
  for (std::size_t s = 0; s < n_samples; ++s) {
    std::copy_n(&values[6 * s], 3, readings[s].B.begin());
    std::copy_n(&values[6 * s + 3], 3, readings[s].H.begin());
  }
  return readings;
}

template <int dim>
SectionFlux<dim>::SectionFlux(const Space<dim> &space, const Span &section) {
  const dealii::Point<dim> from = to_point<dim>(section.from);
  const dealii::Tensor<1, dim> diagonal = to_point<dim>(section.to) - from;
  constexpr int n = dim == 2 ? 400 : 24;
  const int normal =
      std::min_element(diagonal.begin_raw(), diagonal.end_raw(),
                       [](double a, double b) { return std::abs(a) < std::abs(b); }) -
      diagonal.begin_raw();
  for (int i = 0; i < (dim == 2 ? n : n * n); ++i) {
    dealii::Point<dim> point = from;
    dealii::Tensor<1, dim> area;
    if constexpr (dim == 2) {
      point += (i + 0.5) / n * diagonal;
      area = space.sweep(point) / n * dealii::Point<2>(-diagonal[1], diagonal[0]);
    } else {
      const int u = (normal + 1) % 3, v = (normal + 2) % 3, row = i / n;
      point[u] += (i % n + 0.5) / n * diagonal[u];
      point[v] += (row + 0.5) / n * diagonal[v];
      area[normal] = std::abs(diagonal[u] * diagonal[v]) / (n * n);
    }
    positions.push_back(to_position(point));
    areas.push_back(area);
  }
  samples.emplace(space, positions, section.place);
}

template <int dim>
double SectionFlux<dim>::operator()(const FieldEquations<dim> &equations) const {
  const std::vector<ProbeReading> readings = samples->read(equations);
  double flux = 0;
  for (std::size_t i = 0; i < areas.size(); ++i)
    flux += to_point<dim>(readings[i].B) * areas[i];
  return flux;
}

template class Samples<2>;
template class Samples<3>;
template class SectionFlux<2>;
template class SectionFlux<3>;

} // namespace remanence::internal
