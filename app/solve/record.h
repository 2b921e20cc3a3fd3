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
    row.observed.emfs.resize(model.has_emf() ? model.coils.size() : 0);
    row.observed.currents.resize(model.coils.size());
    row.observed.conductor_voltages.resize(model.has_conductors() ? model.coils.size() : 0);
    row.observed.wrenches.resize(model.bodies.size());
    row.observed.fluxes.resize(model.sections.size());
    row.observed.probes.resize(model.probes.size());
    if (const std::size_t n_series = model.leaders().size(); model.wants_inductances)
      row.observed.inductances.resize(n_series * n_series);
    row.observed.losses.resize(model.regions.size());
    for (unsigned int region = 0; region < model.regions.size(); ++region)
      row.observed.loss_parts.emplace_back(model.loss_kinds(region).size());
    return row;
  }
};

/// What a picture's colours stand for.
struct Legend {
  std::string quantity, unit;
};

/// A quantity over the model, as a PNG.
struct FieldPicture {
  Legend legend;
  std::string caption;
  std::string png;
  double largest = 0;           ///< the end of the colour scale
  std::array<double, 2> size{}; ///< of the view, in m
  bool exceeds_scale = false;
};

/// The period that agreed with the one before.
struct Settled {
  unsigned int period; ///< counted from 1
  double difference;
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
  double peak_memory = 0;           ///< in bytes, of the rank that needed most
  std::vector<double> volumes = {}; ///< by region, in m^3; known at the end
  std::optional<Settled> settled = {};

  bool is_complete() const { return settled || rows.size() == input.n_steps; }
  /// Once a run has settled, its report is of that period alone.
  std::size_t first_reported_row() const {
    return settled ? rows.size() - input.steps_per_period() : 0;
  }
  double total(unsigned int StepReport::*count) const {
    double sum = 0;
    for (const Row &row : rows)
      sum += row.report.*count;
    return sum;
  }
  double mean_iterations() const {
    return rows.empty() ? 0 : total(&StepReport::n_iterations) / static_cast<double>(rows.size());
  }
};

/// The case as it was understood, in SI.
Json input_json(const Case &input, const Mesh &mesh);

std::string summary_json(const Record &record);
std::string report_html(const Record &record);

} // namespace remanence::internal
