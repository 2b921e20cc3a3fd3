#include "material/effects/sheet.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>
#include <remanence/internal/small_vector.h>
#include <remanence/material_point.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// A point at H = 0, and its number of components.
std::pair<MaterialPoint, int> with_most_components(const std::shared_ptr<const Law> &law) {
  for (int n_components = 3;; --n_components)
    try {
      MaterialPoint point(law, n_components);
      point.apply_h({});
      return {point, n_components};
    } catch (const std::runtime_error &) { // it refuses so many, or fails in them
      if (n_components == 1)
        throw;
    }
}

/// The dominant eigenvector of dB/dH, by repeated squaring, so that `axis` changes no default.
Vector<3> easiest_direction(const MaterialPoint &point, const int n_components) {
  Matrix<3> power;
  for (int i = 0; i < n_components; ++i)
    for (int j = 0; j < n_components; ++j)
      power[i][j] = point.tangent(i, j) + point.tangent(j, i);
  constexpr int n_squarings = 20; // which part slopes that differ by 1e-5
  for (int squaring = 0; squaring < n_squarings; ++squaring) {
    power = product(power, power);
    power = power / (power[0][0] + power[1][1] + power[2][2]);
  }
  const Vector<3> longest =
      *std::max_element(power.entries.begin(), power.entries.end(),
                        [](const Vector<3> &x, const Vector<3> &y) { return norm(x) < norm(y); });
  return norm(longest) > 0 ? longest / norm(longest) : Vector<3>{{1, 0, 0}};
}

} // namespace

Ladder::Ladder(const double classical_drag, const double skin_mu_r)
    : direct(classical_drag / 7), elements() {
  // With y = x^2 = 3 mu c j omega, the fraction is y/21 + y (2970 + 129 y) / 21 (y^2 + 60 y + 495).
  const std::array<double, 2> poles = {30 - std::sqrt(405.0), 30 + std::sqrt(405.0)};
  for (std::size_t k = 0; k < poles.size(); ++k) {
    const double residue = (2970 - 129 * poles[k]) / (21 * (poles[1 - k] - poles[k]));
    elements[k] = {3 * classical_drag * residue / poles[k],
                   3 * mu0 * skin_mu_r * classical_drag / poles[k]};
  }
}

std::complex<double> Ladder::H_per_B(const double frequency) const {
  const std::complex<double> j_omega(0, 2 * pi * frequency);
  std::complex<double> drag = direct;
  for (const Element &element : elements)
    drag += element.drag / (1.0 + j_omega * element.lag);
  return j_omega * drag;
}

Skin usual_skin(const std::shared_ptr<const Law> &law) {
  constexpr double weakest_field = 1e-3; // A/m; the last is 1e7, which saturates anything
  constexpr int n_decades = 10, steps_in_decade = 50;
  double largest = 0, last_slope = 0;
  try {
    auto [point, n_components] = with_most_components(law);
    const Vector<3> along = easiest_direction(point, n_components);
    const double at_rest = dot(along, Vector<3>{point.B()});
    double last_H = 0, last_B = 0;
    for (int step = 0; step <= n_decades * steps_in_decade; ++step) {
      const double H = weakest_field * std::pow(10.0, static_cast<double>(step) / steps_in_decade),
                   B = dot(along, Vector<3>{point.apply_h((H * along).entries)}) - at_rest;
      largest = std::max(largest, B / H);
      last_slope = (B - last_B) / (H - last_H);
      last_H = H;
      last_B = B;
    }
  } catch (const ConvergenceError &) { // a user's law may end sooner
  }
  return {largest / mu0, last_slope > largest / 2 ? 1 : saturating_skin_share};
}

} // namespace remanence::internal
