// A single-valued, isotropic B-H curve: H = h(|B|) B / |B|, with B in T and H in A/m.
//
// Inside the table, h is a monotone cubic. Beyond the last point (Hn, Bn) the polarisation
// J = B - mu0 H follows the law of approach to saturation,
//
//   J = Jn + s Hn (1 - Hn / H)            s = dJ/dH at the last point,
//
// which continues both value and slope, and lets dB/dH fall to mu0.

#include "material/core/monotone_spline.h"
#include "material/core/plausibility.h"
#include "material/core/validation.h"
#include "material/laws/curve/magnet_curve.h"

#include <remanence/constants.h>
#include <remanence/kernel.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

std::vector<Column> columns() {
  return {{"H", "A/m"}, {"B", "T"}};
}

/// For a table that is listed from its highest field down.
void turn_round(Value::Columns &table) {
  for (std::size_t row = 1; row < table[0].size(); ++row)
    if (!(table[0][row] < table[0][row - 1] && table[1][row] < table[1][row - 1]))
      throw ParameterError("table",
                           fmt::format("the table is not monotone at data row {}; correct or "
                                       "remove that row, so that H and B both fall or both rise",
                                       row + 1));
  for (std::vector<double> &column : table)
    std::reverse(column.begin(), column.end());
}

struct Points {
  std::vector<double> H;
  std::vector<double> B;

  explicit Points(Value::Columns table) {
    if (table[0].back() < table[0].front() && table[0][1] < table[0][0])
      turn_round(table);
    const auto points = rising_from_origin("table", columns(), table);
    H = points[0];
    B = points[1];
  }

  double last_secant() const { return (B.back() - B.end()[-2]) / (H.back() - H.end()[-2]); }

  /// dB/dH at the last point, had the law of approach held over the last segment.
  double last_slope() const { return mu0 + (last_secant() - mu0) * H.end()[-2] / H.back(); }
};

class Curve : public kernel::Kernel {
public:
  static constexpr Driver driver = Driver::B;

  explicit Curve(const Points &points)
      : spline(points.B, points.H, 1 / points.last_slope()), last_H(points.H.back()),
        last_B(points.B.back()), excess_slope(1 / spline(last_B).slope - mu0),
        last_mu_r(points.last_secant() / mu0) {}

  template <int n>
  kernel::Outcome<n, State<n>> update(const DualVector<n> &B, const State<n> & /*old*/,
                                      double /*time_step*/) const {
    return {radial(B, [this](double b) { return b <= last_B ? spline(b) : approach(b); }), B};
  }

  bool has_symmetric_tangent() const { return true; }
  double cost() const { return 0.2; }

  std::vector<std::string> warnings() const {
    if (last_mu_r >= least_table_mu_r)
      return {};
    return {
        fmt::format("the table ends with a slope of {:.2g} mu0, less than vacuum's; if it holds "
                    "the polarisation, head that column \"J (T)\"",
                    last_mu_r)};
  }

private:
  /// The larger root of mu0 H^2 - (B - Js) H - s Hn^2 = 0.
  Sample approach(const double B) const {
    const double above_saturation = B - (last_B + (excess_slope - mu0) * last_H);
    const double deficit = excess_slope * last_H * last_H;
    const double root = std::sqrt(above_saturation * above_saturation + 4 * mu0 * deficit);
    const double H = above_saturation > 0 ? (above_saturation + root) / (2 * mu0)
                                          : 2 * deficit / (root - above_saturation);
    return {H, H / root};
  }

  MonotoneSpline spline;
  double last_H;
  double last_B;
  double excess_slope;
  double last_mu_r;
};

} // namespace

LawDescription describe_curve() {
  return {"curve",
          "A B-H curve without hysteresis, or a magnet's demagnetisation curve.",
          {Parameter::table("table", columns(),
                            "Points of the curve, in order, to which the origin is added if it is "
                            "absent; or a magnet's second quadrant."),
           Parameter{"axis", Parameter::Kind::vector, "", Range::any(),
                     "For a magnet: the direction of its magnetisation. By default it is x."}
               .optional()},
          [](const Parameters &parameters) {
            const Value::Columns &table = parameters.at("table").columns();
            if (is_magnet_curve(table))
              return magnet_curve(parameters);
            require_only_if(parameters, "axis", false, "a magnet's second-quadrant curve");
            return kernel::law_of(Curve(Points(table)));
          }};
}

} // namespace remanence::internal
