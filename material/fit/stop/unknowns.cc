#include "material/fit/stop/unknowns.h"

#include "material/core/interpolation.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

using Eigen::Index, Eigen::VectorXd;

/// Geometric. A stop takes loss only above its radius, so the least lies well below the smallest
/// loop.
std::vector<double> radii_for(const Evidence &evidence, const double Bs) {
  constexpr double usual_least = 0.008, very_least = 0.002, most = 0.6; // of the largest B
  constexpr double of_smallest_loop = 0.2, largest_ratio = 1.6;
  const double top = std::min(evidence.largest_B, Bs);
  double least = usual_least * top;
  for (const Evidence::Loss &loss : evidence.losses)
    least = std::clamp(of_smallest_loop * loss.swing.amplitude(), very_least * top, least);
  const double span = most * top / least;
  const int n_gaps = static_cast<int>(std::ceil(std::log(span) / std::log(largest_ratio)));
  std::vector<double> radii;
  for (int k = 0; k <= n_gaps; ++k)
    radii.push_back(rounded(least * std::pow(span, static_cast<double>(k) / n_gaps), 3));
  return radii;
}

/// Evenly spaced in B where the curve is steep, and in the logarithm of H where it is flat.
Curve knots_on(const Curve &outline, const double coercivity) {
  constexpr double B_spacing = 0.1, H_spacing = 0.6;
  std::vector<double> along;
  along.reserve(outline.B.size());
  for (std::size_t i = 0; i < outline.B.size(); ++i)
    along.push_back(outline.B[i] / (B_spacing * outline.B.back()) +
                    std::log1p(outline.H[i] / coercivity) / H_spacing);
  const int n_gaps = static_cast<int>(std::ceil(along.back()));
  Curve knots{{0}, {0}};
  for (int i = 1; i <= n_gaps; ++i)
    if (const double at = along.back() * i / n_gaps,
        B = rounded(interpolate(along, outline.B, at).value, 5);
        B > knots.B.back()) {
      knots.H.push_back(interpolate(along, outline.H, at).value);
      knots.B.push_back(B);
    }
  return knots;
}

} // namespace

StopUnknowns::StopUnknowns(const Evidence &evidence, const double Bs, const double coercivity)
    : Bs(Bs), coercivity(coercivity), radii(radii_for(evidence, Bs)) {
  // Where every stop slides, this is all that keeps Newton's matrix regular.
  constexpr double least_share_of_slope = 0.01;
  for (const Curve &outline : evidence.outlines) {
    const Curve knots = knots_on(outline, coercivity);
    const Index first_stop = first_of_sheet + static_cast<Index>(knots.B.size()) - 1;
    axes.push_back(
        {knots, least_share_of_slope / (mu0 * evidence.largest_mu_r), first_of_sheet, first_stop});
    first_of_sheet = first_of(axes.back(), radii.size());
  }
}

Index StopUnknowns::first_of(const Axis &axis, const std::size_t stop) const {
  return axis.first_stop + per_stop * static_cast<Index>(stop);
}

double StopUnknowns::share_of(const std::size_t axis, const double across) const {
  return axes.size() == 1 ? 1 : axis == 0 ? 1 - across : across;
}

auto StopUnknowns::shapes_at(const double B) const -> std::pair<PerStop, PerStop> {
  const double closed = ramp_after(n_ramps, B, band_width(Bs)).value;
  PerStop sliding, guard;
  sliding[0] = 1 - closed;
  guard[0] = closed;
  for (int band = 0; band < n_ramps; ++band) {
    const double ramp = ramp_after(band, B, band_width(Bs)).value;
    sliding[1 + band] = ramp - closed;
    guard[1 + band] = ramp + closed;
    sliding[1 + n_ramps + band] = 1 - ramp;
    guard[1 + n_ramps + band] = ramp;
  }
  return {sliding, guard};
}

void StopUnknowns::add_curve(const Axis &axis, const double B, const double weight,
                             Linear &sum) const {
  const std::vector<double> &knots = axis.knots.B;
  for (Index i = 0; i < axis.n_rises(); ++i)
    sum.of[axis.first_rise + i] += weight * std::clamp((B - knots[i]) / (knots[i + 1] - knots[i]),
                                                       0.0, i + 1 < axis.n_rises() ? 1 : HUGE_VAL);
  sum.known += weight * axis.least_slope * B;
}

Linear StopUnknowns::field(const double across, const Swing &swing, const double B,
                           const bool is_rising) const {
  Linear H{VectorXd::Zero(size())};
  const auto [sliding, guard] = shapes_at(std::abs(B));
  const double sign = B < 0 ? -1 : 1;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const double share = share_of(a, across);
    add_curve(axes[a], std::abs(B), sign * share, H);
    for (std::size_t k = 0; k < radii.size(); ++k)
      H.of.segment<per_stop>(first_of(axes[a], k)) =
          share * (swing.stop(radii[k], B, is_rising) / radii[k] * sliding + sign * guard);
  }
  return H;
}

Linear StopUnknowns::area(const double across, const Swing &swing) const {
  constexpr int n_strips = 200;
  const double strip = (swing.top - swing.bottom) / n_strips;
  Linear area{VectorXd::Zero(size())};
  for (int i = 0; i < n_strips; ++i) {
    const double B = swing.bottom + (i + 0.5) * strip;
    const PerStop sliding = shapes_at(std::abs(B)).first;
    for (std::size_t k = 0; k < radii.size(); ++k) {
      const double width = swing.stop(radii[k], B, true) - swing.stop(radii[k], B, false);
      for (std::size_t a = 0; a < axes.size(); ++a)
        area.of.segment<per_stop>(first_of(axes[a], k)) +=
            share_of(a, across) * strip * width / radii[k] * sliding;
    }
  }
  return area;
}

std::vector<Linear> StopUnknowns::roughness() const {
  std::vector<Linear> rows;
  for (const Axis &axis : axes) {
    const auto &[H, B] = axis.knots;
    const auto per_usual_rise = [&, &H = H, &B = B](const Index i) {
      return 1 / (H[i + 1] - H[i] + coercivity * (B[i + 1] - B[i]) / B.back());
    };
    for (Index i = 1; i < axis.n_rises(); ++i) {
      Linear &row = rows.emplace_back(Linear{VectorXd::Zero(size())});
      row.of[axis.first_rise + i] = per_usual_rise(i);
      row.of[axis.first_rise + i - 1] = -per_usual_rise(i - 1);
    }
  }
  return rows;
}

std::vector<Linear> StopUnknowns::weights() const {
  // A strength varies with B, and from one stop to the next, only where the data ask for it.
  constexpr double ramp_penalty = 2, step_penalty = 7;
  std::vector<Linear> rows;
  for (const Axis &axis : axes)
    for (Index i = axis.first_stop; i < first_of(axis, radii.size()); ++i) {
      const auto unit = [&](const Index which) {
        return VectorXd::Unit(size(), which) / coercivity;
      };
      rows.push_back({unit(i) * ((i - axis.first_stop) % per_stop == 0 ? 1 : ramp_penalty)});
      if (i >= first_of(axis, 1))
        rows.push_back({step_penalty * (unit(i) - unit(i - per_stop))});
    }
  return rows;
}

Value::Columns StopUnknowns::stops_of(const Axis &axis, const VectorXd &x) const {
  Value::Columns table(1 + n_bands);
  table[0] = radii;
  constexpr double idle = 1e-5; // of the coercivity
  for (std::size_t k = 0; k < radii.size(); ++k) {
    const auto heights = x.segment(first_of(axis, k), per_stop);
    for (int band = 0; band < n_bands; ++band) {
      const double field = heights.head(1 + band).sum() + heights.tail(n_ramps - band).sum();
      table[1 + band].push_back(field > idle * coercivity ? rounded(field, 4) : 0);
    }
  }
  return table;
}

/// h, less the guard that the law adds itself. Ramps that cancel each other need none.
double StopUnknowns::unguarded(const Axis &axis, const VectorXd &x, const double B) const {
  Linear curve{VectorXd::Zero(size())};
  add_curve(axis, B, 1, curve);
  double h = curve.known + curve.of.dot(x);
  for (int band = 0; band < n_ramps; ++band) {
    const double ramp = ramp_after(band, B, band_width(Bs)).value;
    for (std::size_t k = 0; k < radii.size(); ++k)
      h += 2 * ramp *
           std::min(x[first_of(axis, k) + 1 + band], x[first_of(axis, k) + 1 + n_ramps + band]);
  }
  return h;
}

Value::Columns StopUnknowns::curve_of(const Axis &axis, const VectorXd &x) const {
  constexpr double below_saturation = 1 - 1e-4, least_ratio = 1 + 1e-3;
  Value::Columns table = {{}, {axis.knots.B.begin() + 1, axis.knots.B.end()}};
  for (const double B : table[1])
    table[0].push_back(rounded(std::max({unguarded(axis, x, B), (B - below_saturation * Bs) / mu0,
                                         table[0].empty() ? 0 : least_ratio * table[0].back()}),
                               5));
  return table;
}

Parameters StopUnknowns::parameters(const VectorXd &x) const {
  Parameters result = {{"Bs", Bs}};
  for (std::size_t a = 0; a < axes.size(); ++a) {
    result[a == 0 ? "curve" : "curve_across"] = curve_of(axes[a], x);
    result[a == 0 ? "stops" : "stops_across"] = stops_of(axes[a], x);
  }
  return result;
}

std::function<double(double, double)> StopUnknowns::curvature(const VectorXd &x) const {
  std::vector<CubicTable> cubics;
  std::vector<double> nodes;
  cubics.reserve(axes.size());
  for (const Axis &axis : axes)
    cubics.push_back(base_curve(curve_of(axis, x), Bs, "curve", nodes));
  return [this, x, cubics](const double across, const double B) {
    double sum = 0;
    for (std::size_t a = 0; a < axes.size(); ++a)
      sum +=
          share_of(a, across) * (cubics[a](std::abs(B)).value - unguarded(axes[a], x, std::abs(B)));
    return B < 0 ? -sum : sum;
  };
}

} // namespace remanence::internal
