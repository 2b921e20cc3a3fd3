#include "material/fit/objective.h"

#include "material/catalogue/registry.h"
#include "material/fit/branches.h"
#include "material/fit/magnet.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <algorithm>

namespace remanence::internal {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// Means of neighbouring points, so that thinning keeps the benefit of having many.
void thin(Curve &curve, const std::size_t n_points) {
  const std::size_t n = curve.H.size();
  if (n <= n_points)
    return;
  Curve result;
  for (std::size_t bin = 0; bin < n_points; ++bin) {
    // A wide bin would cut the corner of a knee, so only its middle counts.
    const std::size_t half = n / n_points / 8, middle = (2 * bin + 1) * n / (2 * n_points);
    double H = 0, B = 0;
    for (std::size_t i = middle - half; i <= middle + half; ++i) {
      H += curve.H[i];
      B += curve.B[i];
    }
    result.H.push_back(H / static_cast<double>(2 * half + 1));
    result.B.push_back(B / static_cast<double>(2 * half + 1));
  }
  curve = result;
}

double coercivity_of(const DataSheet &sheet) {
  return entry_or(sheet, "Hci", entry_or(sheet, "Hc", 0));
}

/// A sheet with Bs alone is taken to describe a loop far into saturation.
double amplitude_of(const DataSheet &sheet) {
  constexpr double saturates_steel = 1e5; // A/m; for other materials, 10 to 100 coercivities
  return entry_or(
      sheet, "Hm",
      std::clamp(saturates_steel, 10 * coercivity_of(sheet), 100 * coercivity_of(sheet)));
}

double largest_B_of(const std::vector<Measurement> &measurements) {
  double result = 0;
  for (const Measurement &measurement : measurements)
    result =
        std::max(result, measurement.loops.empty() ? outline_of(measurement).B
                                                   : largest(largest_loop(measurement).falling.B));
  return result;
}

struct Figures {
  double coercivity = 0, remanence = 0, area = 0;
};

Figures mean_figures(const std::vector<MeasuredLoop> &branches) {
  Figures mean;
  const auto n = static_cast<double>(branches.size());
  for (const MeasuredLoop &branch : branches) {
    const DataSheet points = reference_points(branch);
    mean.coercivity += entry_or(points, "Hc", none) / n;
    mean.remanence += entry_or(points, "Br", none) / n;
    mean.area += branch.bias != 0 && n == 1 ? none : loop_area(branch) / n;
  }
  return mean;
}

LoopFit compare_loop(const std::shared_ptr<const Law> &law, const double angle,
                     const MeasuredLoop &loop, const bool is_magnet) {
  // The two parts of half a loop make one branch between them.
  std::vector<MeasuredLoop> measured = branches_of(loop);
  if (loop.bias == 0 && std::isnan(mean_figures(measured).area))
    measured = {loop};
  std::vector<MeasuredLoop> modelled = measured;
  std::vector<std::array<double, 3>> points;
  for (MeasuredLoop &branch : modelled) {
    const std::vector<double> &H = branch.falling.H;
    const Curve data = std::exchange(
        branch.falling, is_magnet ? demagnetise(law, angle, magnetising_fields(branch)[0], H).curve
                                  : simulate_branch(law, angle, branch.amplitude, H, branch.bias));
    for (std::size_t i = 0; i < data.H.size(); ++i)
      points.push_back({data.H[i], data.B[i], branch.falling.B[i]});
  }
  std::sort(points.rbegin(), points.rend());

  const Figures data = mean_figures(measured), model = mean_figures(modelled);
  LoopFit result{0,
                 loop.amplitude,
                 {},
                 {},
                 0,
                 {data.coercivity, model.coercivity},
                 {data.remanence, model.remanence},
                 {data.area, model.area}};
  for (const auto &[H, data_B, model_B] : points) {
    result.data.H.push_back(H);
    result.data.B.push_back(data_B);
    result.model.B.push_back(model_B);
    result.rms_error += std::pow(model_B - data_B, 2) / static_cast<double>(points.size());
  }
  result.model.H = result.data.H;
  result.rms_error = std::sqrt(result.rms_error);
  return result;
}

/// A magnet's curve shows neither its tip nor, as a rule, its intrinsic coercivity.
Outline outline_of_magnet(const MeasuredLoop &loop) {
  const double coercivity = entry_or(reference_points(loop), "Hci", -1.3 * loop.falling.H.back());
  return {loop.amplitude,
          loop.falling.B.front() + mu0 * loop.amplitude,
          coercivity,
          coercivity / 2,
          {}};
}

/// The curve must come back after either field. It leaves the saturation open, so a slight pull
/// keeps that near the remanence, as it is in a real magnet.
void add_magnet(const std::shared_ptr<const Law> &law, const double angle, const MeasuredLoop &loop,
                const double weight, Numbers &residuals) {
  constexpr double pull = 0.003, usual_saturation = 1.2; // of the remanence
  const auto &[H, B] = loop.falling;
  for (const double field : magnetising_fields(loop)) {
    const Demagnetisation model = demagnetise(law, angle, field, H);
    for (std::size_t i = 0; i < B.size(); ++i)
      residuals.push_back(weight * (model.curve.B[i] - B[i]) / std::sqrt(2.0));
    residuals.push_back(pull *
                        std::max(0.0, model.top_polarisation / largest(B) - usual_saturation));
  }
}

/// The sheet's points on the falling branch.
MeasuredLoop points_of(const DataSheet &sheet) {
  const double Hc = coercivity_of(sheet);
  MeasuredLoop loop{amplitude_of(sheet),
                    {{0, -Hc}, {sheet.at("Br"), sheet.count("Hci") != 0 ? -mu0 * Hc : 0.0}}};
  if (sheet.count("Bm") != 0) {
    loop.falling.H.insert(loop.falling.H.begin(), loop.amplitude);
    loop.falling.B.insert(loop.falling.B.begin(), sheet.at("Bm"));
  }
  return loop;
}

} // namespace

const MeasuredLoop &largest_loop(const Measurement &measurement) {
  return *std::max_element(measurement.loops.begin(), measurement.loops.end(),
                           [](const auto &a, const auto &b) { return reach_of(a) < reach_of(b); });
}

Outline outline_of(const Measurement &measurement) {
  if (const DataSheet &sheet = measurement.data_sheet; measurement.loops.empty()) {
    const double B = entry_or(sheet, "Bm", entry_or(sheet, "Bs", 0) + mu0 * amplitude_of(sheet));
    return {amplitude_of(sheet), B, coercivity_of(sheet),
            coercivity_of(sheet) * B / (2 * sheet.at("Br")), sheet};
  }
  const MeasuredLoop &loop = largest_loop(measurement);
  if (lacks_tips(loop))
    return outline_of_magnet(loop);
  const auto &[H, B] = loop.falling;
  const auto H_at = [&, &H = H, &B = B](double share) {
    std::size_t i = 0;
    while (i + 1 < H.size() && B[i] - mu0 * H[i] > share * (B[0] - mu0 * H[0]))
      ++i;
    return H[i];
  };
  double coercivity = coercivity_of(reference_points(loop));
  if (is_biased(loop)) { // it need not cross an axis, so half its mean width serves
    const std::vector<MeasuredLoop> branches = branches_of(loop);
    const std::vector<double> &swing = branches[0].falling.B;
    if (const double area = mean_figures(branches).area; branches.size() == 2 && area > 0)
      coercivity = area / (2 * (swing.front() - swing.back()));
  }
  constexpr double slimmest = 1e-4; // a loop without width still needs a scale for its unknowns
  coercivity = std::max(coercivity, slimmest * loop.amplitude);
  return {reach_of(loop), largest(B), coercivity,
          std::max((H_at(0.5) - H_at(-0.5)) / 2, coercivity / 4), measurement.data_sheet};
}

Curve simulate_branch(const std::shared_ptr<const Law> &law, const double angle,
                      const double amplitude, const std::vector<double> &H, const double bias) {
  const double x = std::cos(angle), y = std::sin(angle);
  MaterialPoint point(law, angle == 0 ? 1 : 2);
  const auto B_at = [&](double field) {
    const MaterialPoint::Field &B = point.apply_h({field * x, field * y});
    return B[0] * x + B[1] * y;
  };
  // A small loop creeps for many cycles; one that saturates is settled after the first.
  if (bias < 0)
    B_at(bias - amplitude); // so that both branches of a biased loop have one history
  constexpr int max_cycles = 12;
  constexpr double settled = 1e-7;
  double tip = B_at(bias + amplitude), before = 0;
  for (int cycle = 0; cycle < max_cycles && std::abs(tip - before) > settled * std::abs(tip);
       ++cycle) {
    B_at(bias - amplitude);
    before = std::exchange(tip, B_at(bias + amplitude));
  }
  Curve branch{H, {}};
  for (const double field : H)
    branch.B.push_back(B_at(field));
  return branch;
}

Objective::Objective(std::vector<Measurement> all, const std::size_t n_points,
                     const bool keeps_restriction)
    : measurements(std::move(all)), keeps_restriction(keeps_restriction) {
  const double largest_B = largest_B_of(measurements);
  double n_all = 0;
  for (Measurement &measurement : measurements)
    for (const MeasuredLoop &loop : std::exchange(measurement.loops, {}))
      for (const MeasuredLoop &part : loop.bias == 0 ? std::vector{loop} : branches_of(loop))
        measurement.loops.push_back({part.amplitude, part.falling, part.bias});
  for (Measurement &measurement : measurements)
    for (MeasuredLoop &loop : measurement.loops) {
      const auto n_measured = static_cast<double>(loop.falling.H.size());
      n_all += n_measured;
      thin(loop.falling, n_points);
      weights.push_back(std::sqrt(n_measured / static_cast<double>(loop.falling.H.size())) /
                        largest_B);
    }
  for (double &weight : weights)
    weight /= std::sqrt(n_all);
}

Numbers Objective::operator()(const Material &material) const {
  Numbers residuals;
  try {
    auto weight = weights.begin();
    for (const Measurement &measurement : measurements) {
      const auto [scalar, angle] = equivalent(material, measurement.angle.value_or(0));
      const auto law = measurement.loops.empty() ? nullptr : build_quietly(scalar);
      for (const MeasuredLoop &loop : measurement.loops) {
        if (lacks_tips(loop)) {
          add_magnet(law, angle, loop, *weight++, residuals);
          continue;
        }
        const Curve model = simulate_branch(law, angle, loop.amplitude, loop.falling.H, loop.bias);
        for (std::size_t i = 0; i < model.B.size(); ++i)
          residuals.push_back(*weight * (model.B[i] - loop.falling.B[i]));
        ++weight;
      }
      if (!measurement.data_sheet.empty())
        add_sheet(measurement, scalar, angle, residuals);
    }
  } catch (const InputError &) {
    return {};
  } catch (const ConvergenceError &) {
    return {};
  }
  return std::all_of(residuals.begin(), residuals.end(), [](double r) { return std::isfinite(r); })
             ? residuals
             : Numbers();
}

void Objective::add_sheet(const Measurement &measurement, const Material &material,
                          const double angle, Numbers &residuals) const {
  // Points on the loop are met first. Slopes are read off less well, and only share what is left.
  static const DataSheet importance = {{"Hc", 1},      {"Hci", 1},      {"Br", 1},
                                       {"Bm", 1},      {"mu_in", 0.02}, {"mu_an", 0.01},
                                       {"mu_m", 0.01}, {"mu_r", 0.02},  {"mu_c", 0.02}};
  const DataSheet &sheet = measurement.data_sheet;
  const DataSheet model = simulate_data_sheet(material, amplitude_of(sheet), angle);
  for (const auto &[key, value] : sheet)
    if (importance.count(key) != 0 && model.count(key) != 0)
      residuals.push_back(importance.at(key) * (measurement.loops.empty() ? 2 : 6) *
                          (model.at(key) - value) / (std::abs(model.at(key)) + value));
  if (sheet.count("Bm") == 0 && !fitting_of(material).takes_saturation)
    residuals.push_back(model.at("Bm") / outline_of(measurement).B - 1);
  if (keeps_restriction)
    residuals.push_back(restriction_deficit(material));
}

FitResult compare(const Material &material, const std::vector<Measurement> &measurements) {
  FitResult result{material, 0, largest_B_of(measurements), {}, {}, {}};
  const auto law = build_quietly(material);
  for (std::size_t m = 0; m < measurements.size(); ++m) {
    const double angle = measurements[m].angle.value_or(0);
    for (const MeasuredLoop &loop : measurements[m].loops)
      result.loops.emplace_back(compare_loop(law, angle, loop, lacks_tips(loop))).measurement = m;
    std::map<std::string, Comparison> &entries = result.data_sheets.emplace_back();
    const DataSheet &sheet = measurements[m].data_sheet;
    if (sheet.empty())
      continue;
    const DataSheet model = simulate_data_sheet(material, amplitude_of(sheet), angle);
    for (const auto &[key, value] : sheet)
      if (key != "Hm" && model.count(key) != 0)
        entries[key] = {value, model.at(key)};
    if (!measurements[m].loops.empty())
      continue;
    LoopFit &points = result.loops.emplace_back(compare_loop(law, angle, points_of(sheet), false));
    points.measurement = m;
    points.coercivity = entries.at(sheet.count("Hci") != 0 ? "Hci" : "Hc");
    points.remanence = entries.at("Br");
    points.area = {none, none};
  }
  double n_points = 0;
  for (const LoopFit &loop : result.loops) {
    n_points += static_cast<double>(loop.data.H.size());
    result.rms_error += static_cast<double>(loop.data.H.size()) * loop.rms_error * loop.rms_error;
  }
  result.rms_error = std::sqrt(result.rms_error / n_points);
  return result;
}

} // namespace remanence::internal
