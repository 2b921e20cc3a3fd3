// Finite volumes for the diffusion of flux into a sheet. With phi(z) the flux between the mid-plane
// and z, for a unit width,
//
//   dH/dz = (1 / resistivity) dphi/dt            B = dphi/dz
//
// phi is on the layers' faces, 0 in the mid-plane and given at the surface. Time steps are BDF2.

#include "benchmarks/sheets/resolved_sheet.h"

#include "benchmarks/laws/points.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <numeric>
#include <utility>

namespace remanence::benchmarks {
namespace {

using Faces = std::vector<double>;

/// phi is divided by a layer's width, so that B is its difference.
class Diffusion {
public:
  Diffusion(const ResolvedSheet &sheet, const double time_step)
      : law(*sheet.law), n(sheet.n_layers), layers(law, 1, n),
        drag(std::pow(sheet.thickness / 2 / static_cast<double>(n), 2) / sheet.resistivity /
             time_step),
        phi(n + 1), old(phi), older(phi), residual(phi) {}

  /// Returns the step's loss in J/m^3.
  double advance(const double mean_B) {
    for (std::size_t face = 1; face < n; ++face)
      phi[face] = 2 * old[face] - older[face];
    phi[n] = mean_B * static_cast<double>(n);
    solve();
    double loss = -drag * change(n) * change(n) / 2; // the surface has half a layer
    for (std::size_t face = 1; face <= n; ++face)
      loss += layers.loss[face - 1] + drag * change(face) * change(face);
    layers.commit();
    older = std::exchange(old, phi);
    return loss / static_cast<double>(n);
  }

private:
  /// dphi/dt times the time step.
  double change(const std::size_t face) const {
    return 1.5 * phi[face] - 2 * old[face] + 0.5 * older[face];
  }

  void evaluate() {
    for (std::size_t layer = 0; layer < n; ++layer)
      layers.field[layer] = phi[layer + 1] - phi[layer];
    law.h_from_b(layers.batch());
    for (std::size_t face = 1; face < n; ++face)
      residual[face] = drag * change(face) - (layers.conjugate[face] - layers.conjugate[face - 1]);
  }

  /// By Thomas's algorithm.
  Faces newton_step() const {
    const std::vector<double> &slope = layers.tangent;
    Faces step(n + 1), carried(n + 1);
    for (std::size_t face = 1; face < n; ++face) {
      const double pivot = 1.5 * drag + slope[face] + slope[face - 1] * (1 - carried[face - 1]);
      carried[face] = slope[face] / pivot;
      step[face] = (slope[face - 1] * step[face - 1] - residual[face]) / pivot;
    }
    for (std::size_t face = n - 1; face > 0; --face)
      step[face] += carried[face] * step[face + 1];
    return step;
  }

  void solve() {
    constexpr int max_iterations = 100, max_evaluations = 30;
    constexpr double tolerance = 1e-7; // T
    evaluate();
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
      const Faces from = phi, step = newton_step();
      const auto along = [&](const Faces &x) {
        return std::inner_product(x.begin(), x.end(), step.begin(), 0.0);
      };
      if (along(step) < tolerance * tolerance)
        return;
      internal::search_on_slope(along(residual), max_evaluations, [&](const double length) {
        for (std::size_t face = 1; face < n; ++face)
          phi[face] = from[face] + length * step[face];
        evaluate();
        return along(residual);
      });
    }
    throw ConvergenceError("the resolved sheet did not converge");
  }

  const Law &law;
  std::size_t n;
  Points layers;
  double drag;
  Faces phi, old, older, residual;
};

} // namespace

double ResolvedSheet::loss(const double peak, const double frequency) const {
  Diffusion diffusion(*this, 1 / (frequency * n_steps));
  const int first_tip = n_steps / 4;
  double loss = 0;
  for (int step = 1; step <= first_tip + 3 * n_steps; ++step) {
    const double lost = diffusion.advance(peak * std::sin(2 * pi * step / n_steps));
    loss += step > first_tip + 2 * n_steps ? lost : 0;
  }
  return loss;
}

} // namespace remanence::benchmarks
