#include "material/fit/stop/equations.h"

#include "material/core/interpolation.h"
#include "material/core/monotone_spline.h"
#include "material/fit/non_negative.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

/// How far a point may be off: shares of its H, and of its B.
struct Play {
  double H, B;
};

// Each row is divided by the error that it may have, so these say what counts most.
constexpr double loss_play = 0.006;
constexpr Play tip_play{0.04, 0.002}, between_tips_play{0.08, 0.007};
constexpr Play branch_play{0.05, 0.025}; ///< of a loop's mean half width, and of its amplitude
// The same for what is assumed where the data are silent.
constexpr double steinmetz_play = 0.1, axes_play = 0.5, slope_play = 0.3, weight_play = 0.15;

constexpr int points_on_branch = 24;
/// They close the gap between the law's cubics and the rows' straight lines.
constexpr int n_passes = 4;

/// The hysteresis loss before anything is fitted, from the nearest datum.
class RoughLoss {
public:
  RoughLoss(const Evidence &evidence, const SheetPlan &plan) {
    for (const Evidence::Loss &loss : evidence.losses)
      data.push_back({loss.swing.amplitude(), plan.rough_hysteresis(loss), loss.frequency});
    for (const Evidence::Crossing &crossing : evidence.crossings)
      if (crossing.H < 0)
        data.push_back({crossing.top, -4 * crossing.H * crossing.top, 0});
    if (data.empty()) { // only parts of loops, or loops without width
      constexpr double slim = 1e-2;
      const Curve &outline = evidence.outlines[0];
      const double B = outline.B.back() / 2;
      data.push_back({B, slim * B * interpolate(outline.B, outline.H, B).value, 0});
      for (const Evidence::Loop &loop : evidence.loops)
        if (loop.falling.B.size() > 1)
          data[0].energy = std::max(data[0].energy,
                                    -4 * B * interpolate(loop.falling.B, loop.falling.H, 0).value);
    }
  }

  double operator()(const double B) const {
    // At a high frequency most of a loss is not hysteresis, so a lower one serves better.
    const auto distance = [&](const Datum &datum) {
      return std::abs(std::log(datum.B / B)) + std::log1p(datum.frequency);
    };
    const Datum &nearest = *std::min_element(
        data.begin(), data.end(), [&](auto &a, auto &b) { return distance(a) < distance(b); });
    return nearest.energy * std::pow(B / nearest.B, steinmetz_power);
  }

private:
  struct Datum {
    double B, energy, frequency;
  };
  std::vector<Datum> data;
};

class Equations {
public:
  Equations(const Evidence &evidence, const SheetPlan &plan, const double Bs)
      : evidence(evidence), plan(plan), Bs(Bs), rough_loss(evidence, plan),
        typical_B(0.75 * std::min(Bs, evidence.largest_B)),
        coercivity(rough_loss(typical_B) / (4 * typical_B)), unknowns(evidence, Bs, coercivity) {
    for (const Evidence::NormalCurve &curve : evidence.curves)
      add_curve(curve);
    for (const Evidence::Loop &loop : evidence.loops)
      add_loop(loop);
    for (const Evidence::Loss &loss : evidence.losses)
      add(with_sheets(unknowns.area(loss.across, loss.swing),
                      plan.cycle(loss.flux, loss.frequency).loss()),
          loss.energy, loss_play * loss.energy);
    for (const Evidence::Crossing &at : evidence.crossings)
      add_point(at, {at.top, -at.top}, {at.H, at.B, false}, loss_play * coercivity);
    add_assumed_losses();
    add_assumed_sheets();
    for (const Linear &row : unknowns.roughness())
      add(row, 0, slope_play);
    for (const Linear &row : unknowns.weights())
      add(row, 0, weight_play);
  }

  Parameters solve() const {
    MatrixXd matrix(unknowns.size(), rows.size());
    VectorXd aims(rows.size());
    for (Index i = 0; i < aims.size(); ++i) {
      matrix.col(i) = rows[i].model.of / rows[i].play;
      aims[i] = (rows[i].aim - rows[i].model.known) / rows[i].play;
    }
    MatrixXd gram = MatrixXd::Zero(unknowns.size(), unknowns.size());
    gram.selfadjointView<Eigen::Lower>().rankUpdate(matrix);
    gram = gram.selfadjointView<Eigen::Lower>();

    VectorXd x = solve_non_negative(gram, matrix * aims, VectorXd::Zero(unknowns.size()));
    for (int pass = 1; pass < n_passes; ++pass) {
      const auto curvature = unknowns.curvature(x);
      VectorXd corrected = aims;
      for (Index i = 0; i < aims.size(); ++i)
        corrected[i] -= curvature(rows[i].across, rows[i].B) / rows[i].play;
      x = solve_non_negative(gram, matrix * corrected, x);
    }
    Parameters result = unknowns.parameters(x);
    for (std::size_t i = 0; i < sheet_unknowns.size(); ++i)
      if (plan.is_free[i])
        result[sheet_unknowns[i]] = rounded(x[unknowns.of_sheet(i)], 4);
    return result;
  }

private:
  struct Row {
    Linear model;
    double aim, play;
    double across = 0, B = 0; ///< where a field is taken; B = 0 for any other row
  };

  void add(Linear model, const double aim, const double play) {
    rows.push_back({std::move(model), aim, play});
  }

  Linear with_sheets(Linear model, const SheetTerms &all) const {
    const SheetTerms terms = plan.settled(all);
    model.known += terms.known;
    for (std::size_t i = 0; i < sheet_unknowns.size(); ++i)
      model.of[unknowns.of_sheet(i)] = terms.per_unit[i];
    return model;
  }

  void add_point(const Origin &origin, const Swing &swing, const RecordedPoint &point,
                 const double play, const SheetTerms &terms = {}) {
    rows.push_back(
        {with_sheets(unknowns.field(origin.across, swing, point.B, point.is_rising), terms),
         point.H, play, origin.across, point.B});
  }

  /// Where a curve is flat, a small error in B is a large one in H.
  static double play_at(const Play &play, const double H, const double B, const double slope) {
    return std::hypot(play.H * H, play.B * B * slope);
  }

  /// Its points are the tips of loops. Others between them keep a sparse curve smooth.
  void add_curve(const Evidence::NormalCurve &curve) {
    constexpr std::size_t most_points = 200;
    constexpr double usual_points = 25;
    Curve points{{0}, {0}};
    for (std::size_t i = 0, n = curve.B.size(); i < n; ++i)
      if ((n - 1 - i) % (n / most_points + 1) == 0) {
        points.H.push_back(curve.H[i]);
        points.B.push_back(curve.B[i]);
      }
    const double crowding =
        std::sqrt(std::max(1.0, static_cast<double>(points.B.size()) / usual_points));
    const MonotoneSpline spline(points.B, points.H);
    for (std::size_t i = 1; i < points.B.size(); ++i)
      for (const double share : {1. / 3, 2. / 3, 1.0}) {
        const double B = points.B[i - 1] + share * (points.B[i] - points.B[i - 1]);
        const auto [H, slope] = spline(B);
        // From the origin to the first point, the spline knows nothing of Rayleigh's bend.
        const double doubt = i == 1 && share < 1 ? 10 : crowding;
        add_point(curve, {B, -B}, {H, B, true},
                  doubt * play_at(share < 1 ? between_tips_play : tip_play, H, B, slope));
      }
  }

  void add_loop(const Evidence::Loop &loop) {
    const SheetCycle sheets = plan.cycle(loop.flux, loop.frequency);
    const double amplitude = loop.swing.amplitude(),
                 half_width = (loop.area > 0 ? loop.area : rough_loss(amplitude)) / (4 * amplitude);
    for (const bool is_rising : {false, true}) {
      const auto &[H, B] = is_rising ? loop.rising : loop.falling;
      if (B.size() < 3)
        continue;
      // Points are spaced as the knots are, and a chord round each gives its slope.
      std::vector<double> along = {0};
      for (std::size_t i = 1; i < B.size(); ++i)
        along.push_back(
            along.back() + (B[i] - B[i - 1]) / amplitude +
            std::abs(std::asinh(H[i] / half_width) - std::asinh(H[i - 1] / half_width)) / 4);
      const double spacing = along.back() / points_on_branch;
      const auto at = [&](const std::vector<double> &values, const double position) {
        return interpolate(along, values, std::clamp(position * spacing, 0.0, along.back())).value;
      };
      for (int i = 0; i <= points_on_branch; ++i) {
        const RecordedPoint point{at(H, i), at(B, i), is_rising};
        const double slope = (at(H, i + 0.5) - at(H, i - 0.5)) / (at(B, i + 0.5) - at(B, i - 0.5));
        const bool is_tip = point.B == (is_rising ? loop.swing.top : loop.swing.bottom);
        const SheetTerms terms = sheets.field(point.B, is_rising);
        add_point(loop, loop.swing, point,
                  is_tip
                      ? play_at(tip_play, std::max(std::abs(point.H), half_width), point.B, slope)
                      : play_at(branch_play, half_width, amplitude, slope),
                  terms);
      }
    }
  }

  /// Loss grows with B as usual, and is much the same along both axes.
  void add_assumed_losses() {
    constexpr double ratio = 1.3, least = 0.04, most = 0.85; // of Bs
    const double growth = std::pow(ratio, steinmetz_power);
    const double top = std::min(most * Bs, evidence.largest_B);
    for (double B = top; B > least * top; B /= ratio) {
      const auto area = [&](double across, double peak) {
        return unknowns.area(across, {peak, -peak}).of;
      };
      for (std::size_t axis = 0; axis < evidence.outlines.size(); ++axis) {
        const auto across = static_cast<double>(axis);
        add({area(across, B) - growth * area(across, B / ratio)}, 0,
            steinmetz_play * rough_loss(B));
      }
      add({area(0, B) - area(1, B)}, 0, axes_play * rough_loss(B));
    }
  }

  /// Excess loss is near the usual, and neither it nor the eddy loss rises much with B or the rate.
  void add_assumed_sheets() {
    const double excess = plan.usual_excess > 0 ? plan.usual_excess : 1,
                 squared = typical_B * typical_B,
                 fastest = 2 * pi * plan.highest_frequency * typical_B;
    const std::array<double, sheet_unknowns.size()> aims = {excess, 0, 0, 0},
                                                    plays = {excess, excess / squared, 1 / squared,
                                                             excess / std::sqrt(1 + fastest)};
    for (std::size_t i = 0; i < aims.size(); ++i)
      add({VectorXd::Unit(unknowns.size(), unknowns.of_sheet(i))}, aims[i], plays[i]);
  }

  const Evidence &evidence;
  const SheetPlan &plan;
  double Bs;
  RoughLoss rough_loss;
  double typical_B, coercivity;
  StopUnknowns unknowns;
  std::vector<Row> rows;
};

} // namespace

Parameters solve_for_stops(const Evidence &evidence, const SheetPlan &plan, const double Bs) {
  return Equations(evidence, plan, Bs).solve();
}

} // namespace remanence::internal
