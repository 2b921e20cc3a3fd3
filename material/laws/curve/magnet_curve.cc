// A magnet that follows its demagnetisation curve both ways, with B in T and H in A/m:
//
//   H = h(B) along the axis,    H = B / mu across it,    mu = dB/dH at remanence.
//
// h is a monotone cubic, which goes straight on beyond the table. Past a knee it does so only until
// the polarisation is reversed, and then takes the slope mu again.

#include "material/laws/curve/magnet_curve.h"

#include "material/core/interpolation.h"
#include "material/core/monotone_spline.h"
#include "material/core/plausibility.h"

#include <remanence/constants.h>
#include <remanence/kernel.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

constexpr double least_slope = least_table_mu_r * mu0;
/// A magnet's curve starts within this share of its field from remanence.
constexpr double farthest_start = 0.2;
/// A table that ends this many times steeper than it starts has passed a knee.
constexpr double knee_ratio = 1.5;
/// A piece shorter than this share of the curve is not worth a point of its own.
constexpr double short_piece = 0.01;
/// Shares of the top B. Above them, B at H = 0 is a remanence and no offset of a soft curve; more
/// is asked of a table whose H has no sign.
constexpr double least_remanence = 0.1, least_unsigned_remanence = 0.4;

/// The table by rising H, with its sign.
struct Points {
  std::vector<double> H, B;
  double remanence, permeability;
  std::vector<std::string> warnings;

  explicit Points(const Value::Columns &table) : H(table[0]), B(table[1]) {
    const bool lacks_sign = *std::min_element(H.begin(), H.end()) >= 0;
    if (lacks_sign)
      std::transform(H.begin(), H.end(), H.begin(), std::negate<>());
    const double order = H.back() > H.front() ? 1 : -1;
    for (std::size_t row = 1; row < H.size(); ++row)
      if (const double dH = order * (H[row] - H[row - 1]), dB = order * (B[row] - B[row - 1]);
          lacks_sign && !(dH > 0 && dB > least_slope * dH))
        throw ParameterError("table", "it starts from a remanence, but H is positive; for a "
                                      "magnet write H with its minus sign, and for any other "
                                      "material give a curve through the origin");
      else if (!(dH > 0 && dB > 0))
        throw ParameterError(
            "table", fmt::format("the magnet's curve is not monotone at data row {}; correct or "
                                 "remove that row, so that B rises with H. If the column holds the "
                                 "polarisation, head it \"J (T)\"",
                                 row + 1));
    if (order < 0) {
      std::reverse(H.begin(), H.end());
      std::reverse(B.begin(), B.end());
    }
    if (H.back() < farthest_start * H.front())
      throw ParameterError("table",
                           "the magnet's curve stops far short of H = 0; add its remanence");
    const Sample at_zero = interpolate(H, B, 0);
    remanence = at_zero.value;
    permeability = at_zero.slope;
    if (lacks_sign)
      warnings.emplace_back("H is taken as negative, as in a magnet's second quadrant. That is "
                            "right for a table of B, but one of J or M needs the minus signs");
    if (permeability < least_slope)
      warnings.push_back(fmt::format("the slope at remanence is {:.2g} mu0, less than vacuum's; if "
                                     "the table holds the polarisation, head that column \"J (T)\"",
                                     permeability / mu0));
    if (remanence > largest_real_polarisation)
      warnings.push_back(impossible_polarisation(remanence));
    continue_past_knee();
  }

  void continue_past_knee() {
    const double slope = (B[1] - B[0]) / (H[1] - H[0]), to_reverse = B[0] - mu0 * H[0] + remanence;
    if (slope < knee_ratio * std::max(permeability, mu0))
      return;
    const auto extend = [this](double dH, double dB_dH) {
      B.insert(B.begin(), B[0] - dB_dH * dH);
      H.insert(H.begin(), H[0] - dH);
    };
    if (to_reverse > short_piece * remanence)
      extend(to_reverse / (slope - mu0), slope);
    extend(-short_piece * H[0], std::max(permeability, mu0));
  }
};

class MagnetCurve : public kernel::Kernel {
public:
  static constexpr Driver driver = Driver::B;

  explicit MagnetCurve(const Points &points)
      : spline(points.B, points.H), remanence(points.remanence),
        reluctivity(1 / std::max(points.permeability, mu0)), doubts(points.warnings) {}

  template <int n>
  kernel::Outcome<n, State<n>> update(const DualVector<n> &B, const State<n> & /*old*/,
                                      double /*time_step*/) const {
    DualVector<n> H = reluctivity * B;
    H[0] = spline(B[0].value).of(B[0]);
    return {H, B};
  }

  double least_size() const { return remanence; }
  bool has_symmetric_tangent() const { return true; }
  double cost() const { return 0.2; }
  std::vector<std::string> warnings() const { return doubts; }

private:
  MonotoneSpline spline;
  double remanence;
  double reluctivity;
  std::vector<std::string> doubts;
};

} // namespace

bool is_magnet_curve(const Value::Columns &table) {
  const std::vector<double> &H = table[0], &B = table[1];
  const auto [low, high] = std::minmax_element(H.begin(), H.end());
  const double at_low = B[low - H.begin()], at_high = B[high - H.begin()];
  if (*low >= 0) // H without its sign
    return at_low > 0 && *low <= farthest_start * *high &&
           (at_high < at_low || (*low == 0 && at_low > least_unsigned_remanence * at_high));
  for (std::size_t row = 0; row < H.size(); ++row)
    if (H[row] <= 0 && B[row] > least_remanence * std::abs(at_high))
      return true;
  return false;
}

std::shared_ptr<const Law> magnet_curve(const Parameters &parameters) {
  return kernel::law_of(MagnetCurve(Points(parameters.at("table").columns())),
                        parameters.count("axis") != 0 ? Frame(parameters) : Frame());
}

} // namespace remanence::internal
