#include "app/fit/fit_plots.h"

#include "material/catalogue/registry.h"
#include "material/fit/branches.h"
#include "material/fit/objective.h"
#include "material/fit/stop/comparison.h"
#include "material/fit/stop/fit.h"
#include "material/fit/stop/rounded.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// The points as they were given, within `view` of H = 0.
Series dots_of(const MeasuredLoop &loop, const double view, const std::string &label) {
  Series all =
      whole_loop(loop.recorded.empty() ? loop.falling : Curve(), label, Series::Style::dots, 5);
  for (const RecordedPoint &point : loop.recorded)
    all.add(point.H, point.B);
  Series dots{label, {}, {}, Series::Style::dots, 5};
  for (std::size_t i = 0; i < all.x.size(); ++i)
    if (std::abs(all.x[i]) <= view)
      dots.add(all.x[i], all.y[i]);
  return dots;
}

Series line_of(const std::shared_ptr<const Law> &law, const double angle, const MeasuredLoop &loop,
               const double view, const std::string &label) {
  Series line{label, {}, {}, Series::Style::line, 1};
  for (const double side : {1, -1}) {
    const double bias = side * loop.bias;
    std::vector<double> H;
    for (int i = 300; i >= -300; --i)
      H.push_back(std::clamp(std::min(view, reach_of(loop)) * std::sinh(i / 100.0) / std::sinh(3.0),
                             bias - loop.amplitude, bias + loop.amplitude));
    const Curve branch = simulate_branch(law, angle, loop.amplitude, H, bias);
    for (std::size_t i = 0; i < H.size(); ++i)
      if (std::abs(H[i]) <= view)
        line.add(side * H[i], side * branch.B[i]);
    line.add(std::nan(""), std::nan(""));
  }
  return line;
}

/// As `stop` is fitted: between the loop's tips of B, at its frequency.
Series line_by_B(const std::shared_ptr<const Law> &law, const double angle,
                 const MeasuredLoop &loop, const double view, const std::string &label) {
  const Curve trace =
      simulate(law, std::pow(std::sin(angle), 2), cycle_of(loop).flux, loop.frequency).trace;
  Series line{label, {}, {}, Series::Style::line, 1};
  for (std::size_t i = 0; i <= trace.H.size(); ++i) {
    const double H = trace.H[i % trace.H.size()];
    line.add(std::abs(H) <= view ? H : std::nan(""), trace.B[i % trace.H.size()]);
  }
  return line;
}

class Plotter {
public:
  Plotter(const FitResult &result, const std::vector<Measurement> &measurements)
      : result(result), measurements(measurements), is_by_B(is_stop(result.material.law)),
        law(is_by_B ? law_as_measured(result.material) : build_quietly(result.material)),
        is_anisotropic(
            std::any_of(measurements.begin(), measurements.end(), [&](const Measurement &m) {
              return m.angle.value_or(0) != measurements[0].angle.value_or(0);
            })) {}

  /// For each direction, the loss against B at each frequency.
  void add_losses() {
    std::map<double, std::map<double, std::vector<LossFit>>> groups;
    for (const LossFit &loss : result.losses)
      groups[angle_of(loss.measurement)][loss.frequency].push_back(loss);
    auto fit = result.loops.begin();
    for (std::size_t m = 0; m < measurements.size() && is_by_B; ++m)
      for (const MeasuredLoop &loop : measurements[m].loops)
        if (const Comparison area = fit++->area; area.data > 0 && !is_biased(loop))
          groups[angle_of(m)][rounded(loop.frequency, 3)].push_back(
              {m, loop.frequency, cycle_of(loop).swing.amplitude(), area});
    for (const auto &[angle, by_frequency] : groups)
      plots.push_back(loss_plot(angle, by_frequency));
  }

  void add_normal_curves() {
    for (const CurveFit &curve : result.normal_curves) {
      Plot &plot = plots.emplace_back(Plot{titled("Normal curve", angle_of(curve.measurement)),
                                           "H (A/m)",
                                           "B (T)",
                                           {{"data", {}, {}, Series::Style::dots, 5},
                                            {result.material.law, {}, {}, Series::Style::line, 1}},
                                           true});
      for (std::size_t i = 0; i < curve.data.H.size(); ++i)
        if (curve.data.H[i] > 0) {
          plot.series[0].add(curve.data.H[i], curve.data.B[i]);
          plot.series[1].add(curve.model.H[i], curve.model.B[i]);
        }
    }
  }

  /// Every loop of a file whole; and round the origin, if the loops are slim.
  void add_loops(const std::size_t m) {
    std::vector<MeasuredLoop> loops = measurements[m].loops;
    for (const LoopFit &points : result.loops)
      if (points.measurement == m && measurements[m].loops.empty())
        loops.push_back({points.amplitude, points.data});
    if (loops.empty())
      return;
    const Outline outline = outline_of(measurements[m]);
    for (const double view : {outline.H, 2 * (outline.coercivity + outline.knee)}) {
      if (view != outline.H && view > outline.H / 2)
        continue;
      Plot &plot = plots.emplace_back(
          Plot{view == outline.H ? std::filesystem::path(measurements[m].name).filename().string()
                                 : "Round the origin",
               "H (A/m)", "B (T)"});
      for (const MeasuredLoop &loop : loops) {
        const std::string label = plot.series.empty() ? result.material.law : "";
        plot.series.push_back(dots_of(loop, view, label.empty() ? "" : "data"));
        plot.series.push_back(
            is_by_B ? line_by_B(law, angle_of(m), loop, view == outline.H ? HUGE_VAL : view, label)
                    : line_of(law, angle_of(m), loop, view, label));
      }
      std::stable_partition(plot.series.begin(), plot.series.end(), [](const Series &series) {
        return series.style == Series::Style::dots;
      });
    }
  }

  std::vector<Plot> plots;

private:
  double angle_of(const std::size_t m) const {
    return is_anisotropic ? measurements[m].angle.value_or(0) : 0;
  }

  std::string titled(const std::string &title, const double angle) const {
    return is_anisotropic ? fmt::format("{} at {:g} degrees", title, angle * 180 / pi) : title;
  }

  Plot loss_plot(const double angle,
                 const std::map<double, std::vector<LossFit>> &by_frequency) const {
    const Parameters &parameters = result.material.parameters;
    const bool is_power = by_frequency.begin()->first > 0,
               is_per_mass = is_power && parameters.count("density") != 0;
    Plot plot{titled("Loss", angle),
              "Peak B (T)",
              is_per_mass ? "P (W/kg)"
              : is_power  ? "P (W/m3)"
                          : "Loss in a cycle (J/m3)",
              {},
              false,
              true};
    for (const auto &[frequency, losses] : by_frequency) {
      const double factor =
          (is_power ? frequency : 1) / (is_per_mass ? parameters.at("density").number() : 1);
      const int colour = static_cast<int>(plot.series.size() / 2);
      Series dots{"", {}, {}, Series::Style::dots, colour},
          line{frequency > 0 ? fmt::format("{:.6g} Hz", frequency) : "static",
               {},
               {},
               Series::Style::line,
               colour};
      for (const LossFit &loss : losses)
        dots.add(loss.peak_B, factor * loss.energy.data);
      // A little beyond the data, and from low fields even for a single figure.
      constexpr int n_points = 24;
      const auto [least, most] = std::minmax_element(dots.x.begin(), dots.x.end());
      const double low = std::min(*least, *most / 4), high = 1.03 * *most;
      for (int i = 0; i <= n_points; ++i) {
        const double B = low + (high - low) * std::pow(static_cast<double>(i) / n_points, 1.5);
        line.add(
            B,
            factor *
                simulate(law, std::pow(std::sin(angle), 2), sine_between({B, -B}), frequency).loss);
      }
      plot.series.insert(plot.series.end(), {line, dots});
    }
    return plot;
  }

  const FitResult &result;
  const std::vector<Measurement> &measurements;
  bool is_by_B;
  std::shared_ptr<const Law> law;
  bool is_anisotropic;
};

} // namespace

std::vector<Plot> plots_of(const FitResult &result, const std::vector<Measurement> &measurements) {
  Plotter plotter(result, measurements);
  plotter.add_losses();
  plotter.add_normal_curves();
  for (std::size_t m = 0; m < measurements.size(); ++m)
    plotter.add_loops(m);
  return plotter.plots;
}

Series whole_loop(const Curve &falling, const std::string &label, const Series::Style style,
                  const int colour) {
  Series series{label, falling.H, falling.B, style, colour};
  series.add(std::nan(""), std::nan(""));
  for (std::size_t i = 0; i < falling.H.size(); ++i)
    series.add(-falling.H[i], -falling.B[i]);
  return series;
}

} // namespace remanence::internal
