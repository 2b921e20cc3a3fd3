// What a run has computed so far, from which its output files are made.
#pragma once

#include "app/case/case.h"
#include "app/json.h"
#include "solver/solver.h"

namespace remanence::internal {

struct Row {
  double time;
  StepReport report;
  Loads loads;
  Observations observed;

  /// All zero, with the model's sizes.
  static Row blank(const Model &model) {
    Row row{0, {}, Loads::zero(model), {}};
    row.observed.linkages.resize(model.coils.size());
    row.observed.currents.resize(model.coils.size());
    row.observed.wrenches.resize(model.bodies.size());
    row.observed.fluxes.resize(model.sections.size());
    row.observed.probes.resize(model.probes.size());
    row.observed.losses.resize(model.regions.size());
    return row;
  }
};

/// |B| with flux lines, as a PNG.
struct FieldPicture {
  std::string caption;
  std::string png;
  double largest_B = 0;
  std::array<double, 2> size{}; ///< of the view, in m
};

struct Record {
  const Case &input;
  const Mesh &mesh; ///< for its names
  SolverFacts facts = {};
  std::vector<Row> rows = {};
  std::vector<FieldPicture> pictures = {};
  std::vector<std::string> warnings = {};
  std::string failure = {}; ///< empty if every step converged
  PhaseTimes times = {};
  double peak_memory = 0; ///< in bytes, of the rank that needed most

  double total(unsigned int StepReport::*count) const {
    double sum = 0;
    for (const Row &row : rows)
      sum += row.report.*count;
    return sum;
  }
  double mean_iterations() const {
    return rows.empty() ? 0 : total(&StepReport::n_iterations) / static_cast<double>(rows.size());
  }
  double loss(unsigned int region) const {
    return rows.empty() ? 0 : rows.back().observed.losses[region];
  }
};

/// The case as it was understood, in SI.
Json input_json(const Case &input, const Mesh &mesh);

std::string summary_json(const Record &record);
std::string report_html(const Record &record);

} // namespace remanence::internal
