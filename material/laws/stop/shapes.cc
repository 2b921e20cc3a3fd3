#include "material/laws/stop/shapes.h"

#include "material/core/monotone_spline.h"
#include "material/core/validation.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

using Numbers = std::vector<double>;

/// Time and memory grow with their number, and a dozen resolve any loop.
constexpr std::size_t max_stops = 64;

template <typename Function>
CubicTable tabulated(const Numbers &nodes, const Function &function) {
  Numbers values, slopes;
  for (const double node : nodes) {
    const Sample sample = function(node);
    values.push_back(sample.value);
    slopes.push_back(sample.slope);
  }
  return {nodes, values, slopes};
}

void sort_apart(Numbers &nodes) {
  std::sort(nodes.begin(), nodes.end());
  constexpr double close = 1e-9; // a narrower piece would be all rounding error
  nodes.erase(std::unique(nodes.begin(), nodes.end(),
                          [](double low, double high) { return high - low < close * high; }),
              nodes.end());
}

/// Adds a table to `stops`. The two axes may have different radii: each is absent from the other.
void read_stops(const Parameters &parameters, const std::string &key, const int axis,
                std::vector<Stop> &stops) {
  const Value::Columns &table = parameters.at(key).columns();
  require_rising(key, stop_columns()[0], table[0]);
  const double Bs = parameters.at("Bs").number();
  if (!(table[0].front() > 0 && table[0].back() <= Bs))
    throw ParameterError(key, fmt::format("the radii run from {:g} to {:g} T; keep them above 0 "
                                          "and within Bs, which is {:g} T",
                                          table[0].front(), table[0].back(), Bs));
  for (std::size_t row = 0; row < table[0].size(); ++row) {
    const double radius = table[0][row];
    auto stop = std::find_if(stops.begin(), stops.end(),
                             [&](const Stop &other) { return other.radius >= radius; });
    if (stop == stops.end() || stop->radius != radius)
      stop = stops.insert(stop, {radius, {}});
    if (stops.size() > max_stops)
      throw ParameterError(
          key, fmt::format("there are more than {} radii; merge neighbouring rows", max_stops));
    Strength &strength = stop->strength[axis];
    strength.at_zero = table[1][row] / radius;
    for (int band = 0; band < n_bands; ++band)
      strength.steps[band] =
          ((band + 1 < n_bands ? table[band + 2][row] : 0) - table[band + 1][row]) / radius;
  }
}

/// h. Every piece of it is a cubic, so the table is exact.
CubicTable guarded_curve(const Parameters &parameters, const std::string &key, const Bands &guard,
                         Numbers &all_nodes) {
  const double Bs = parameters.at("Bs").number(), width = band_width(Bs);
  Numbers nodes;
  const CubicTable base = base_curve(parameters.at(key).columns(), Bs, key, nodes);
  for (int band = 1; band <= n_bands + 1; ++band)
    nodes.push_back(band * width);
  sort_apart(nodes);
  all_nodes.insert(all_nodes.end(), nodes.begin(), nodes.end());
  return tabulated(nodes, [&](const double B) {
    Sample h = base(B);
    for (int band = 0; band < n_bands; ++band) {
      const Sample ramp = ramp_after(band, B, width);
      h = {h.value + guard[band] * ramp.value, h.slope + guard[band] * ramp.slope};
    }
    return h;
  });
}

CubicTable turning_curve(const CubicTable &along, const CubicTable &across, Numbers nodes) {
  sort_apart(nodes);
  for (std::size_t i = nodes.size() - 1; i > 0; --i)
    nodes.push_back((nodes[i - 1] + nodes[i]) / 2); // the quotient by |B| is no cubic
  sort_apart(nodes);
  const auto gap = [&](double B) { return across(B).value - along(B).value; };
  double last = 0, integral = 0;
  return tabulated(nodes, [&](const double B) -> Sample {
    if (B == 0)
      return {0, across(B).slope - along(B).slope};
    integral += (B - last) * (gap(last) + 4 * gap((last + B) / 2) + gap(B)) / 6;
    last = B;
    const double value = 2 * integral / B;
    return {value, B < nodes.back() ? (2 * gap(B) - value) / B : 0};
  });
}

} // namespace

std::vector<Column> curve_columns() {
  return {{"H", "A/m"}, {"B", "T"}};
}

std::vector<Column> stop_columns() {
  std::vector<Column> columns = {{"r", "T"}};
  for (int band = 1; band <= n_bands; ++band)
    columns.push_back({fmt::format("H{}", band), "A/m"});
  return columns;
}

Bands guard_of(const std::vector<Stop> &stops, const int axis) {
  Bands guard = {};
  for (const Stop &stop : stops)
    for (int band = 0; band < n_bands; ++band)
      guard[band] += stop.radius * std::abs(stop.strength[axis].steps[band]);
  return guard;
}

// Beyond the last point, Bs - J is a hyperbola in H that continues both value and slope.
CubicTable base_curve(const Value::Columns &table, const double Bs, const std::string &key,
                      Numbers &nodes) {
  auto [H, B] = rising_from_origin(key, curve_columns(), table);
  const double last_H = H.back(), deficit = Bs - (B.back() - mu0 * last_H);
  if (!(deficit > 0))
    throw ParameterError("Bs", fmt::format("{:g} T is not above the polarisation at the end of "
                                           "`{}`, which is {:.6g} T; raise it",
                                           Bs, key, Bs - deficit));
  const double span = last_H - H.end()[-2],
               rise = std::max(0.0, B.back() - B.end()[-2] - mu0 * span);
  const MonotoneSpline spline(B, H, 1 / (mu0 + rise / span * deficit / (deficit + rise)));
  Numbers slopes;
  for (const double node : B)
    slopes.push_back(spline(node).slope);

  const double excess = std::max(0.0, 1 / slopes.back() - mu0);
  constexpr double growth = 1.3, first_share = 0.05, farthest = 30; // the last is in Bs
  double beyond = first_share * std::min(last_H, deficit / excess);
  for (; mu0 * beyond < farthest * Bs; beyond *= growth) {
    const double left = 1 / (1 + excess * beyond / deficit);
    H.push_back(last_H + beyond);
    B.push_back(Bs - deficit * left + mu0 * H.back());
    slopes.push_back(1 / (mu0 + excess * left * left));
  }
  slopes.back() = 1 / mu0;
  nodes = B;
  return {B, H, slopes};
}

StopShapes StopShapes::of(const Parameters &parameters) {
  const auto across_or = [&](const std::string &key) {
    return parameters.count(key + "_across") != 0 ? key + "_across" : key;
  };
  std::vector<Stop> stops;
  read_stops(parameters, "stops", 0, stops);
  read_stops(parameters, across_or("stops"), 1, stops);
  Numbers nodes;
  const CubicTable along = guarded_curve(parameters, "curve", guard_of(stops, 0), nodes),
                   across =
                       guarded_curve(parameters, across_or("curve"), guard_of(stops, 1), nodes);
  return {parameters.at("Bs").number(),
          parameters.count("stops_across") + parameters.count("curve_across") == 0,
          stops,
          along,
          across,
          turning_curve(along, across, nodes)};
}

} // namespace remanence::internal
