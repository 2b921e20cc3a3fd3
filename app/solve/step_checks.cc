#include "app/solve/step_checks.h"

#include "material/core/names.h"
#include "solver/physics/loops.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// A step also ends when Newton's update is lost in rounding, whatever its residual then is.
void warn_of_rounding(const Record &record) {
  constexpr double harmless = 1e-6;
  const Row &worst =
      *std::max_element(record.rows.begin(), record.rows.end(), [](const Row &a, const Row &b) {
        return a.report.residual < b.report.residual;
      });
  if (worst.report.residual > std::max(harmless, record.input.model.newton.tolerance))
    warn(fmt::format("{}: at t = {:g} s rounding held the residual at {:.2g}, above "
                     "solver.tolerance; look for very flat cells, an extreme permeability, or "
                     "sources that make no field",
                     record.input.file.string(), worst.time, worst.report.residual));
}

/// A voltage-driven loop, row by row.
class CircuitRecord {
public:
  CircuitRecord(const Record &record, const Loop &loop)
      : input(record.input), loop(loop), name(quote(input.model.coils[loop.leader].name)) {
    for (std::size_t row = 0; row < record.rows.size(); ++row) {
      linkages.push_back(loop.sum_of(record.rows[row].observed.linkages));
      currents.push_back(loop.current_in(input.model, record.rows[row].observed.currents));
      largest_linkage = std::max(largest_linkage, std::abs(linkages[row]));
      if (row <= record.first_reported_row() ||
          std::abs(currents[row]) > std::abs(currents[peak_row]))
        peak_row = row;
    }
  }

  /// The change in linkage gives each step's mean current. A peak well above those round it is
  /// either missed or overshot, unless the current came straight up to it.
  void warn_of_unresolved_peak() const {
    constexpr double least_drop = 1e-6; // of the linkage, or that change is only rounding
    if (peak_row == 0 || peak_drop() <= least_drop * largest_linkage)
      return;
    const double bend = currents[peak_row] - 2 * currents[peak_row - 1] +
                        (peak_row > 1 ? currents[peak_row - 2] : 0);
    double mean_drop = 0;
    for (std::size_t row = peak_row; row < std::min(peak_row + 2, linkages.size()); ++row)
      mean_drop =
          std::max(mean_drop, std::abs(loop.volt_seconds(input.time(row), input.time(row + 1)) -
                                       linkages[row] + linkages[row - 1]));
    if (std::min(1 - mean_drop / peak_drop(), std::abs(bend / currents[peak_row]) / 2) > noticeable)
      warn(fmt::format("{}: the steps do not resolve the peak current of the coil {}, at t = {:g} "
                       "s; take more time.steps",
                       input.file.string(), name, input.time(peak_row + 1)));
  }

  /// A single edge inside a step does no harm, so two steps in a row must show it.
  void warn_of_hidden_ripple() const {
    constexpr std::size_t most_tried = 50;
    double largest = 0;
    for (std::size_t row = 1; row < linkages.size(); row += 1 + linkages.size() / most_tried)
      largest = std::max(largest, std::min(ripple_in(row - 1), ripple_in(row)));
    if (largest > noticeable * (largest_linkage + peak_drop()))
      warn(fmt::format(
          "{}: between the steps, the voltage of the coil {} makes a ripple of {:.2g} "
          "Wb in its linkage, which currents and losses leave out; take more time.steps",
          input.file.string(), name, largest));
  }

private:
  static constexpr double noticeable = 0.05;

  double peak_drop() const {
    return loop.resistance * std::abs(currents[peak_row]) * input.time(1);
  }

  /// How far the integral of the voltage strays from a straight line across the step.
  double ripple_in(const std::size_t row) const {
    constexpr int n_parts = 7;
    const double from = input.time(row), to = input.time(row + 1),
                 whole = loop.volt_seconds(from, to);
    double largest = 0;
    for (int part = 1; part < n_parts; ++part)
      largest =
          std::max(largest, std::abs(loop.volt_seconds(from, from + (to - from) * part / n_parts) -
                                     whole * part / n_parts));
    return largest;
  }

  const Case &input;
  const Loop &loop;
  std::string name;
  std::vector<double> linkages, currents;
  double largest_linkage = 0;
  std::size_t peak_row = 0;
};

} // namespace

void warn_of_doubtful_steps(const Record &record) {
  if (record.rows.empty())
    return;
  warn_of_rounding(record);
  for (const Loop &loop : loops_of(record.input.model))
    if (loop.has_source) {
      const CircuitRecord circuit(record, loop);
      circuit.warn_of_unresolved_peak();
      circuit.warn_of_hidden_ripple();
    }
}

} // namespace remanence::internal
