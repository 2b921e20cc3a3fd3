// How far the ascending major branch of a film lies from f, by J and by the scaling h:
//
//   dI/dJ = g - f' - alpha I,   from I = 0 at J = -Bcl
//
// Where that would leave the branch flatter than a share of f', I falls only as fast as that
// allows. The table is bicubic with continuous slopes, and finds its cell without a search.
#pragma once

#include "material/laws/hodgdon/film_constants.h"

#include <vector>

namespace remanence::internal {

template <typename Real>
struct BranchSample {
  Real value, d_dJ, d_dh;
  Real area; ///< the integral of I over J

  template <int n>
  Dual<n, Real> of(const Dual<n, Real> &J, const Dual<n, Real> &h) const {
    return Dual<n, Real>::chain(value, J, d_dJ, h, d_dh);
  }
  Real of(const Real & /*J*/, const Real & /*h*/) const { return value; }
};

class BranchTable {
public:
  /// The guard's floor on a branch's slope, as a share of f'. It is far above the table's error.
  static constexpr double floor_share = 0.1;

  explicit BranchTable(const FilmConstants &film);

  template <typename Real>
  BranchSample<Real> operator()(const Real &J, const Real &h) const {
    return out_of_line(J, [&](const Real &at) { return sample(at, h); });
  }

  /// Whether the floor shapes a branch that has this dI/dJ, at that |J| and f'.
  template <typename Real>
  Mask<Real> is_held(const Real &size, const Real &d_dJ, const Real &f_slope) const {
    if (warnings.empty())
      return {};
    // Twice the floor, since the table rounds its onset.
    return d_dJ < (2 * floor_share - 1) * f_slope ||
           size > (closed_fading < alpha ? Bcl : HUGE_VAL);
  }

  double least_slope = HUGE_VAL; ///< dH/dJ, on any major branch
  std::vector<std::string> warnings;

private:
  /// Cells from J = 0 to closure, and from h = 0 to 1.
  static constexpr int n_half = 128, n_rows = 32;

  /// I, dI/dJ and the area, then the derivative of each by the row's number.
  using Node = std::array<double, 6>;

  /// Cells narrow towards closure, where g is steep. Column 0 is at J = 0.
  template <typename Real>
  Real J_at(const Real &column) const {
    const Real share = column * (1.0 / n_half);
    return Bcl * share * (2 - abs(share));
  }

  template <typename Real>
  BranchSample<Real> sample(const Real &J, const Real &h) const {
    const Real inside = select(J > -Bcl, smaller(J, Real(Bcl)), -Bcl); // also for NaN
    const Real reach = n_half * (1 - sqrt(abs(1 - abs(inside) * (1 / Bcl))));
    const Real row_number = n_rows * select(h > 0, smaller(h, Real(1)), 0);
    const Lanes<Real> columns = to_lanes(n_half + select(inside < 0, -reach, reach)),
                      rows = to_lanes(row_number);
    const auto column = make_array<n_lanes<Real>>(
        [&](int lane) { return std::min(static_cast<int>(columns[lane]), 2 * n_half - 1); });
    const auto row = make_array<n_lanes<Real>>(
        [&](int lane) { return std::min(static_cast<int>(rows[lane]), n_rows - 1); });
    const auto corner = make_array<n_lanes<Real>>(
        [&](int lane) { return &nodes[column[lane] * (n_rows + 1) + row[lane]]; });

    const Real up = row_number - from_lanes<Real>([&](int lane) -> double { return row[lane]; });
    const auto across_rows = [&](const int side, const int entry) {
      const auto at = [&](const int node, const int number) {
        return from_lanes<Real>(
            [&](int lane) { return corner[lane][side * (n_rows + 1) + node][number]; });
      };
      return Cubic<Real>(at(0, entry), at(0, entry + 3), at(1, entry), at(1, entry + 3))(up);
    };
    const SampleOf<Real> left = across_rows(0, 0), left_slope = across_rows(0, 1),
                         right = across_rows(1, 0), right_slope = across_rows(1, 1);

    const Real first = from_lanes<Real>([&](int lane) -> double { return column[lane] - n_half; });
    const Real start = J_at(first), width = J_at(first + 1) - start, per_width = 1 / width,
               t = (inside - start) * per_width;
    const Cubic<Real> I(left.value, width * left_slope.value, right.value,
                        width * right_slope.value),
        dI_drow(left.slope, width * left_slope.slope, right.slope, width * right_slope.slope);
    const SampleOf<Real> here = I(t);
    return continued({here.value, select(J > -Bcl, here.slope * per_width, 0),
                      n_rows * dI_drow(t).value, across_rows(0, 2).value + width * I.integral(t)},
                     J - inside);
  }

  template <typename Real>
  BranchSample<Real> continued(const BranchSample<Real> &edge, const Real &beyond) const {
    if (!any(beyond > 0))
      return edge;
    const Real left = exp(-closed_fading * larger(beyond, Real(0))), value = left * edge.value;
    return {value, select(beyond > 0, -closed_fading * value, edge.d_dJ), left * edge.d_dh,
            edge.area + (edge.value - value) * (1 / closed_fading)};
  }

  /// The cubic with these values and slopes at 0 and 1.
  template <typename Real>
  struct Cubic {
    Real c0, c1, c2, c3;

    Cubic(const Real &start, const Real &start_slope, const Real &end, const Real &end_slope)
        : c0(start), c1(start_slope), c2(3 * (end - start) - 2 * start_slope - end_slope),
          c3(start_slope + end_slope - 2 * (end - start)) {}

    SampleOf<Real> operator()(const Real &t) const {
      return {c0 + t * (c1 + t * (c2 + t * c3)), c1 + t * (2 * c2 + 3 * t * c3)};
    }
    Real integral(const Real &t) const {
      return t * (c0 + t * (0.5 * c1 + t * ((1. / 3) * c2 + 0.25 * t * c3)));
    }
  };

  Node &node(const int column, const int row) {
    return nodes[(column + n_half) * (n_rows + 1) + row];
  }
  void integrate_row(const FilmConstants &film, int row);
  void difference_column(int column);

  double Bcl, alpha;
  double closed_fading; ///< alpha, or what the floor allows beyond closure
  std::vector<Node> nodes;
};

} // namespace remanence::internal
