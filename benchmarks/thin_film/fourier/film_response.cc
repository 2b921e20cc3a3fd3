// Coherent rotation, the paper's (6) and (28), with m = M / Ms = sin(theta):
//
//   H = Hk m + bias m / sqrt(1 - m^2),   or |m| = 1 where no m solves that.

#include "benchmarks/thin_film/fourier/film_response.h"

#include "benchmarks/thin_film/fourier/sampling.h"
#include "material/core/root.h"

#include <remanence/constants.h>
#include <remanence/internal/dual.h>

namespace remanence::film {
namespace {

/// Under an opposing bias dH/dm falls to zero at the critical field. From this share of Hk on it
/// is held, so that the solve can finish and say where the film is unstable.
constexpr double least_stiffness = 0.01;

double field_at(const double m, const double Hk, const double bias) {
  return m * (Hk + bias / std::sqrt(1 - m * m));
}

double last_stable_m(const double Hk, const double bias) {
  return std::sqrt(std::max(0.0, 1 - std::cbrt(std::pow(bias / ((1 - least_stiffness) * Hk), 2))));
}

/// m and dm/dH for H >= 0.
internal::Sample rotation(const double H, const double Hk, const double bias) {
  if (bias == 0)
    return H < Hk ? internal::Sample{H / Hk, 1 / Hk} : internal::Sample{1, 0};
  const double last = bias > 0 ? 1 - 1e-15 : last_stable_m(Hk, bias);
  if (const double beyond = H - field_at(last, Hk, bias); beyond >= 0) {
    const double m = last + beyond / (least_stiffness * Hk);
    return m < 1 ? internal::Sample{m, 1 / (least_stiffness * Hk)} : internal::Sample{1, 0};
  }
  const double m =
      internal::root_between([&](double x) { return field_at(x, Hk, bias) - H; }, 0, last, 1e-15);
  return {m, 1 / (Hk + bias / std::pow(1 - m * m, 1.5))};
}

} // namespace

FilmResponse::FilmResponse(const Problem &problem, const Film &film)
    : thickness(with_zones(problem, film, &Zone::thickness,
                           film.thickness_table.empty()
                               ? Profile(problem.n_points(), film.thickness)
                               : sample(problem, film.thickness_table))),
      easy_sign(problem.n_points(), 1), Ms(film.Ms),
      Hk(with_zones(problem, film, &Zone::Hk, Profile(problem.n_points(), film.Hk))),
      bias(problem.n_points()), law(film.law) {
  for (std::size_t p = 0; p < bias.size(); ++p) {
    if (film.reversed)
      easy_sign[p] = 1 - 2 * coverage(problem, p, *film.reversed);
    bias[p] = easy_sign[p] * film.bias;
  }
  if (!law)
    return;
  law->check_components(1);
  state.resize(law->state_names(1).size() * problem.n_points());
  trial_state = state;
  loss.resize(problem.n_points());
  status.resize(problem.n_points());
}

bool FilmResponse::evaluate(const double *H, double *M, double *chi) {
  const std::size_t n = thickness.size();
  if (!law) {
    for (std::size_t p = 0; p < n; ++p) {
      const internal::Sample m = rotation(std::abs(H[p]), Hk[p], bias[p]);
      M[p] = std::copysign(Ms * m.value, H[p]);
      chi[p] = Ms * m.slope;
    }
    return true;
  }
  law->b_from_h({n,
                 1,
                 quasi_static,
                 {H, n},
                 {state.data(), n},
                 {M, n},
                 {chi, n},
                 {trial_state.data(), n},
                 loss.data(),
                 status.data()});
  for (std::size_t p = 0; p < n; ++p) {
    M[p] = M[p] / mu0 - H[p];
    chi[p] = std::max(0.0, chi[p] / mu0 - 1);
  }
  return std::count(status.begin(), status.end(), Status::failed) == 0;
}

double FilmResponse::critical_field(const std::size_t point) const {
  if (law || thickness[point] == 0 || bias[point] > 0)
    return HUGE_VAL;
  return bias[point] == 0 ? Hk[point]
                          : field_at(last_stable_m(Hk[point], bias[point]), Hk[point], bias[point]);
}

} // namespace remanence::film
