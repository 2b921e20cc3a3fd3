#include "material/laws/hodgdon/rate.h"

#include "material/core/interpolation.h"
#include "material/core/validation.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

const std::vector<Column> &rate_columns() {
  static const std::vector<Column> all = {{"rate", "A/m/s"}, {"c", ""}};
  return all;
}

const std::vector<Column> &permeability_columns() {
  static const std::vector<Column> all = {{"frequency", "Hz"}, {"mu", ""}};
  return all;
}

/// Equation (15). The lowest frequency stands for the slow limit.
Value::Columns from_permeability(const Parameters &parameters, const HodgdonFunctions &functions) {
  const Value::Columns &table = parameters.at("permeability_table").columns();
  const std::vector<double> &frequency = table[0], &mu = table[1];
  require_rising("permeability_table", permeability_columns()[0], frequency);
  if (frequency[0] <= 0 || *std::min_element(mu.begin(), mu.end()) <= 0)
    throw ParameterError("permeability_table", "frequencies and permeabilities must be positive");
  const double g = functions.f(0).slope + functions.excess(0);
  Value::Columns result(2);
  for (std::size_t row = 0; row < mu.size(); ++row) {
    result[0].push_back(2 * pi * frequency[row] * parameters.at("permeability_amplitude").number());
    // A resonance peak is no lag, and a negative c would make the slope negative.
    result[1].push_back(std::max(0.0, (1 / mu[row] - 1 / mu[0]) / (mu0 * g)));
  }
  return result;
}

} // namespace

std::vector<Parameter> RateEffect::parameters() {
  using Kind = Parameter::Kind;
  return {
      Parameter::table("rate_table", rate_columns(),
                       "c against dH/dt, from c = 0; linear in the logarithm, and level beyond.")
          .optional(),
      Parameter::table("permeability_table", permeability_columns(),
                       "Instead: the initial relative permeability against frequency.")
          .optional(),
      Parameter{"permeability_amplitude", Kind::number, "A/m", Range::above(0),
                "The amplitude of H that goes with that table."}
          .optional(),
      Parameter{"rate_smoothing", Kind::number, "s", Range::at_least(0),
                "The time over which dH/dt is averaged."}
          .optional(0.0)};
}

std::optional<RateEffect> RateEffect::of(const Parameters &parameters,
                                         const HodgdonFunctions &functions, const double alpha) {
  const bool by_rate = parameters.count("rate_table") != 0,
             by_permeability = parameters.count("permeability_table") != 0;
  require_only_if(parameters, "permeability_amplitude", by_permeability, "a `permeability_table`");
  if (!by_rate && !by_permeability)
    return std::nullopt;
  const char *const name = by_permeability ? "permeability_table" : "rate_table";
  if (by_rate && by_permeability)
    throw ParameterError(name, "there is a rate_table too; keep one");
  if (!(functions.excess(0) > 0))
    throw ParameterError(name, "a rate effect needs g above f' at B = 0; make A3 negative");
  const Value::Columns table =
      by_rate ? parameters.at(name).columns() : from_permeability(parameters, functions);
  require_rising(name, rate_columns()[0], table[0]);
  if (table[0][0] <= 0 || table[1][0] != 0 ||
      *std::min_element(table[1].begin(), table[1].end()) < 0)
    throw ParameterError(name, "start with c = 0 at a positive rate, and keep c at 0 or above");
  return RateEffect(functions, alpha, table, parameters.at("rate_smoothing").number());
}

RateEffect::RateEffect(const HodgdonFunctions &functions, const double alpha,
                       const Value::Columns &table, const double smoothing)
    : memory(
          [&](double B) {
            const double slope = functions.f(B).slope, excess = functions.excess(B);
            return (slope + excess) * std::max(0.0, excess / slope) /
                   (functions.excess(0) / functions.f(0).slope);
          },
          functions, alpha),
      strengths(table[1]), slowest(table[0][0]), smoothing(smoothing) {
  for (const double rate : table[0])
    log_rates.push_back(std::log(rate));
}

Sample RateEffect::strength_at(const double rate) const {
  const double at = std::log(rate);
  if (!(at > log_rates.front()))
    return {0, 0};
  if (at >= log_rates.back())
    return {strengths.back(), 0};
  const auto [value, slope] = interpolate(log_rates, strengths, at);
  return {value, slope};
}

} // namespace remanence::internal
