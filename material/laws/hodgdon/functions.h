// The material functions f and g of Hodgdon, "Applications of a theory of ferromagnetic
// hysteresis", LA-UR-87-2722 (1987). X is the field that drives the law, and Y the other one.
#pragma once

#include "material/core/monotone_spline.h"

#include <remanence/internal/dual.h>
#include <remanence/parameters.h>

#include <optional>
#include <variant>

namespace remanence::internal {

/// The guard's floor on a slope, as a share of the law's softest one.
inline constexpr double guard_share = 0.02;

/// Equations (6), with X = B. The paper prints (6b) without its minus signs and without r.
///
///   f = A1 tan(A2 B),   g = f' (1 - A3 exp(-A4 B / (r Bcl - B)))       up to Bcl
///   f' = g = 1 / mu_cl                                                 beyond it
template <typename Number>
struct SquareLoop {
  Number A1, A2, A3, A4, mu_cl;
  double Bcl, r;

  /// f and f' for B >= 0.
  template <typename Field>
  auto f_and_slope(const Field &B) const {
    const auto is_closed = value_of(B) > Bcl;
    const Field open = select(is_closed, Field(Bcl), B);
    const auto tangent = tan(A2 * open);
    const Number closed_slope = 1 / mu_cl;
    return std::pair(
        A1 * tangent + (B - open) * closed_slope,
        select(is_closed, decltype(A1 * tangent)(closed_slope), A1 * A2 * (1 + tangent * tangent)));
  }

  /// g - f' for 0 <= B <= Bcl.
  double excess(const double B) const {
    return B < r * Bcl ? -A3 * f_and_slope(B).second * std::exp(-A4 * B / (r * Bcl - B)) : 0.0;
  }
};

/// Throws ParameterError if tan(A2 B) has its pole before Bcl.
void check_closure(const SquareLoop<double> &loop);

class HodgdonFunctions {
public:
  /// For equation (3), driven by B.
  static HodgdonFunctions square_loop(const Parameters &parameters);
  /// For equation (1), driven by H.
  static HodgdonFunctions isoperm(const Parameters &parameters);

  /// For X >= 0.
  Sample f(double X) const;
  /// The same for a Pack.
  template <typename Real, typename = std::enable_if_t<!std::is_arithmetic_v<Real>>>
  SampleOf<Real> f(const Real &X) const {
    return out_of_line(X, [this](const Real &at) -> SampleOf<Real> {
      if (const auto *const loop = std::get_if<SquareLoop<double>>(&form)) {
        const auto [value, slope] = loop->f_and_slope(at);
        return {value, slope};
      }
      if (const auto *const tables = std::get_if<Tables>(&form))
        return tables->f(at);
      return lane_by_lane<SampleOf<Real>>(at, [this](double lane) { return f(lane); });
    });
  }
  /// g - f' for 0 <= X <= closure(). It is zero beyond.
  double excess(double X) const;

  double closure() const { return end; }
  /// The X over which the functions change.
  double width() const { return scale; }
  /// How far g is from f' at the end of a table, as a share of f'.
  double end_mismatch() const;

private:
  /// f = A1 atan(A2 H) + mu0 H,   g = f' (1 - A3 exp(-A4 H))
  struct Isoperm {
    double A1, A2, A3, A4;
  };
  struct Tables {
    MonotoneSpline f, g;
  };
  using Form = std::variant<SquareLoop<double>, Isoperm, Tables>;

  HodgdonFunctions(Form form, double end, double scale)
      : form(std::move(form)), end(end), scale(scale) {}
  static std::optional<HodgdonFunctions> from_table(const Parameters &parameters,
                                                    const std::vector<Column> &columns,
                                                    const std::vector<std::string> &constants);

  Form form;
  double end;
  double scale;
};

std::vector<Column> square_loop_columns();
std::vector<Column> isoperm_columns();

} // namespace remanence::internal
