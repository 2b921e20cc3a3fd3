#include "benchmarks/thin_film/fourier/kernels.h"

#include "material/core/bessel.h"

namespace remanence::film {
namespace {

/// I(k inner) K(k outer), from the scaled functions, so that nothing overflows.
double bessel_product(const int i_order, const int k_order, const double k, const double inner,
                      const double outer) {
  return internal::scaled_bessel_i(i_order, k * inner) *
         internal::scaled_bessel_k(k_order, k * outer) * std::exp(k * (inner - outer));
}

/// The paper's (16a) and (16b).
double free_kernel(const Problem &problem, const double k, const double level,
                   const double source) {
  if (k == 0)
    return 0;
  if (!problem.is_cylindrical)
    return k / 2 * std::exp(-k * std::abs(level - source));
  return source * k * k * bessel_product(0, 0, k, std::min(level, source), std::max(level, source));
}

/// How much of a mode's field at the keeper its poles cancel at `level`.
double screening(const Problem &problem, const double k, const double level) {
  return k == 0 ? 1
                : free_kernel(problem, k, level, *problem.keeper) /
                      free_kernel(problem, k, *problem.keeper, *problem.keeper);
}

double free_field(const Problem &problem, const double k, const double level,
                  const Conductor &conductor) {
  if (!conductor.is_loop) {
    const double height = conductor.level - (problem.is_cylindrical ? 0 : level);
    return height == 0 ? 0 : std::copysign(std::exp(-k * std::abs(height)), height) / 2;
  }
  // The paper's series for a loop is half of this, the true field.
  const double radius = conductor.level;
  if (level < radius)
    return k == 0 ? 1 : k * radius * bessel_product(0, 1, k, level, radius);
  return k == 0 ? 0 : -k * radius * bessel_product(1, 0, k, radius, level);
}

} // namespace

double sheet_kernel(const Problem &problem, const double k, const double level,
                    const double source) {
  return free_kernel(problem, k, level, source) -
         (problem.keeper
              ? screening(problem, k, level) * free_kernel(problem, k, *problem.keeper, source)
              : 0);
}

std::complex<double> conductor_field(const Problem &problem, const double k, const double level,
                                     const std::vector<Conductor> &conductors) {
  std::complex<double> sum = 0;
  for (const Conductor &conductor : conductors) {
    const double field = free_field(problem, k, level, conductor) -
                         (problem.keeper ? screening(problem, k, level) *
                                               free_field(problem, k, *problem.keeper, conductor)
                                         : 0);
    const double half_phase = k * conductor.width / 2;
    sum += conductor.turns / problem.period * field *
           (half_phase == 0 ? 1 : std::sin(half_phase) / half_phase) *
           std::polar(1.0, -k * conductor.x);
  }
  return sum;
}

} // namespace remanence::film
