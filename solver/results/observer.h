// Everything that is read from a converged field. Every call is collective.
#pragma once

#include "solver/results/force.h"
#include "solver/results/samples.h"
#include "plugin/solver/sections.h"

namespace remanence::internal {

template <int dim>
class Observer {
public:
  /// Throws InputError on all ranks.
  Observer(const Space<dim> &space, const Sources<dim> &sources,
           const FieldEquations<dim> &equations);

  /// All but the linkages and the probes.
  Observations observe(const std::vector<double> &currents) const;
  std::vector<std::vector<ProbeReading>> lines() const;
  std::vector<CellField> cell_fields(std::vector<CellField> fields) const;

private:
  const Space<dim> &space;
  const FieldEquations<dim> &equations;
  std::vector<Force<dim>> forces;
  std::vector<SectionFlux<dim>> sections;
  std::vector<Samples<dim>> line_samples;
};

} // namespace remanence::internal
